#include "board.h"

void plot(uint8_t x, uint8_t y, uint8_t colour) {
  if (x < WIDTH && y < HEIGHT) *pixel_at(x, y) = colour;
}

void fill(uint8_t x, uint8_t y, uint8_t width, uint8_t height, uint8_t colour) {
  if (x >= WIDTH || y >= HEIGHT) return;
  if (width > (uint8_t)(WIDTH - x)) width = WIDTH - x;
  if (height > (uint8_t)(HEIGHT - y)) height = HEIGHT - y;
  for (uint8_t *row = pixel_at(x, y); height; height--, row += WIDTH) fill_run(row, width, colour);
}
