// Lays bright tiles, on which scanlines show well. A reset starts again in other colours, and is counted.

#include "board.h"

#define TILE 8
#define COLUMNS 20
#define ROWS 10
#define TOP TITLE_HEIGHT

// The start-up code clears only ordinary variables, and a reset leaves RAM alone. After power-up it holds anything.
#define MARK 0xc0ffee42
static __at(0x9000) uint32_t mark;
static __at(0x9004) uint16_t resets;

static const uint8_t COLOURS[4][2] = {
  {RGB(7, 7, 2), RGB(7, 3, 0)},
  {RGB(5, 7, 3), RGB(0, 3, 3)},
  {RGB(7, 6, 3), RGB(6, 0, 2)},
  {RGB(6, 7, 1), RGB(0, 5, 1)},
};
// Quarter circles round two opposite corners. Either way round, a tile's edges meet its neighbours'.
static const uint8_t CORNERS[TILE] = {0xf0, 0xf0, 0xe0, 0xc0, 0x03, 0x07, 0x0f, 0x0f};

static void lay(uint8_t column, uint8_t row) {
  bool is_turned = random_byte() & 16;
  const uint8_t *colours = COLOURS[resets & 3];
  uint8_t swap = (column ^ row ^ is_turned) & 1, corner = colours[swap], band = colours[!swap];
  uint8_t *pixel = pixel_at(column * TILE, TOP + row * TILE);
  for (uint8_t y = 0; y < TILE; y++, pixel += WIDTH - TILE)
    for (uint8_t bits = CORNERS[is_turned ? TILE - 1 - y : y], x = TILE; x; x--, bits <<= 1)
      *pixel++ = bits & 0x80 ? corner : band;
}

void main(void) {
  resets = mark == MARK ? resets + 1 : 0;
  mark = MARK;
  random_seed = resets * 2 + 77;

  start_page("5", "Scanlines and reset");
  print_at(4, 92, GREY, "Both are in the OSD");
  print_at(112, 92, YELLOW, "Resets ");
  print_number(resets, 0);
  for (uint8_t diagonal = 0; diagonal < COLUMNS + ROWS; diagonal++)
    for (uint8_t row = 0; row < ROWS; row++)
      if ((uint8_t)(diagonal - row) < COLUMNS) lay(diagonal - row, row);
  for (;;) {
    // This lesson has no interrupt to wait for.
    for (volatile uint16_t pause = 1500; pause; pause--) continue;
    lay(random_byte() % COLUMNS, random_byte() % ROWS);
  }
}
