// Shows 256 bytes from each 4K of the address space as a tile. Only one of the tiles in RAM is ever written.

#include <string.h>
#include "board.h"

#define TILE 16
#define PATTERN ((uint8_t *)0x8800)
#define ROM_TOP 21
#define RAM_TOP 62

static const uint8_t RAINBOW[16] = {
  RGB(7, 0, 1), RGB(7, 2, 0), RGB(7, 4, 0), RGB(7, 6, 0), RGB(7, 7, 1), RGB(5, 7, 0), RGB(2, 7, 1), RGB(0, 7, 2),
  RGB(0, 6, 3), RGB(0, 4, 3), RGB(0, 2, 3), RGB(2, 1, 3), RGB(3, 0, 3), RGB(5, 0, 3), RGB(6, 0, 2), RGB(7, 0, 2),
};
static uint8_t rings[TILE * TILE];

static uint8_t left_of(uint8_t tile) {
  return 5 + tile * 19;
}

static void show_tiles(const uint8_t *first, uint8_t top) {
  for (uint8_t tile = 0; tile < 8; tile++, first += 0x1000 - TILE * TILE) {
    uint8_t *to = pixel_at(left_of(tile), top);
    for (uint8_t row = TILE; row; row--, first += TILE, to += WIDTH) memcpy(to, first, TILE);
  }
}

static uint8_t label_tiles(const uint8_t *first, uint8_t top, const char *name) {
  uint8_t copies = 0;
  for (uint8_t tile = 0; tile < 8; tile++) {
    const uint8_t *bytes = first + tile * 0x1000u;
    if (memcmp(first, bytes, TILE * TILE) == 0) copies++;
    print_at(left_of(tile), top + TILE + 2, GREY, "");
    print_hex((uint16_t)bytes, 4);
  }
  print_at(5, top - 8, WHITE, name);
  print_number(copies, 0);
  print(copies == 1 ? " place" : " places");
  return copies;
}

static void paint(uint8_t phase) {
  uint8_t at = 0;
  do PATTERN[at] = RAINBOW[(uint8_t)(rings[at] - phase) / 4 & 15];
  while (++at);
}

void main(void) {
  start_page("3", "Z80, 4K ROM and 4K RAM");
  uint8_t at = 0;
  do {
    int8_t across = (at & 15) * 2 - 15, down = (at >> 4) * 2 - 15;
    rings[at] = (uint16_t)(across * across + down * down) / 8;
  } while (++at);
  paint(0);

  show_tiles((uint8_t *)0x0100, ROM_TOP);
  label_tiles((uint8_t *)0x0100, ROM_TOP, "ROM: this code is seen in ");
  if (label_tiles(PATTERN, RAM_TOP, "RAM: written once, seen in ") == 8)
    print_at(5, 91, CYAN, "Address lines 12 to 14 lead nowhere");
  for (uint8_t phase = 0;; phase++) {
    paint(phase);
    show_tiles(PATTERN, RAM_TOP);
  }
}
