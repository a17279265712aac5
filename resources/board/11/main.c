// A test card. Its circle is round in NTSC, where a pixel is a ninth higher than wide.

#include "board.h"

#define DARK RGB(2, 2, 1)

static const uint8_t BARS[] = {
  WHITE, RGB(7, 7, 0), RGB(0, 7, 3), RGB(0, 7, 0), RGB(7, 0, 3), RGB(7, 0, 0), RGB(0, 0, 3), BLACK,
};
static const uint8_t GREYS[] = {BLACK, DARK, RGB(5, 5, 2), WHITE};

// `x` runs from 0 to 95, across the circle.
static uint8_t inside(uint8_t x, uint8_t y) {
  if (y < 19) return WHITE;
  if (y < 40) return BARS[x / 12];
  if (y < 60) return BLACK;
  if (y < 70) return x / (4 - x / 24) & 1 ? WHITE : BLACK;
  if (y < 81) return GREYS[x / 24];
  return x >= 42 && x < 54 ? RGB(7, 0, 0) : RGB(7, 7, 0);
}

static uint8_t outside(uint8_t x, uint8_t y) {
  if (x < 2 || x >= WIDTH - 2) return y / 10 & 1 ? BLACK : WHITE;
  if (y < 2 || y >= HEIGHT - 2) return (x + 4) / 12 & 1 ? BLACK : WHITE;
  return (x + 4) % 12 == 0 || y % 10 == 0 ? RGB(5, 5, 2) : DARK;
}

void main(void) {
  for (uint8_t y = 0; y < HEIGHT; y++)
    for (uint8_t x = 0; x < WIDTH; x++) {
      // In half pixels, from the centre.
      int16_t across = (2 * x + 1 - WIDTH) * 9 / 10, down = 2 * y + 1 - HEIGHT;
      plot(x, y, across * across + down * down < 86 * 86 ? inside(x - 32, y) : outside(x, y));
    }
  for (uint8_t step = 0; step < 8; step++) {
    fill(9, 11 + step * 5, 11, 5, RGB(7 - step, 0, 0));
    fill(9, 50 + step * 5, 11, 5, RGB(0, step, 0));
    fill(141, 11 + step * 5, 11, 5, RGB(0, 0, 3 - step / 2));
    fill(141, 50 + step * 5, 11, 5, RGB(step, step, step / 2));
  }
  print_large(41, 42, 2, WHITE, "Cartwright");
  print_at(51, 54, YELLOW, "PAL/NTSC 15 kHz");
  paper = WHITE;
  print_at(76, 11, BLACK, "11");
}
