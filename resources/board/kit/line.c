#include "board.h"

void line(uint8_t x, uint8_t y, uint8_t to_x, uint8_t to_y, uint8_t colour) {
  uint8_t across = to_x > x ? to_x - x : x - to_x;
  uint8_t down = to_y > y ? to_y - y : y - to_y;
  int8_t step_x = to_x > x ? 1 : -1;
  int8_t step_y = to_y > y ? 1 : -1;
  int16_t error = across - down;
  for (;;) {
    plot(x, y, colour);
    if (x == to_x && y == to_y) return;
    int16_t twice = error * 2;
    if (twice + down > 0) error -= down, x += step_x;
    if (twice < across) error += across, y += step_y;
  }
}
