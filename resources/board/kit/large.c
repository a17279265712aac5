#include "board.h"

void print_large(uint8_t x, uint8_t y, uint8_t size, uint8_t colour, const char *text) {
  for (; *text && x < WIDTH; x += size * LETTER_WIDTH) {
    uint16_t shape = letter_shape(*text++);
    for (uint8_t top = y; shape & 077777; top += size)
      for (uint8_t dot = 0, left = x; dot < 3; dot++, left += size, shape <<= 1)
        if (shape & 040000) fill(left, top, size, size, colour);
  }
}
