#include "board.h"

uint16_t random_seed = 1;

// A xorshift generator, with a period of 65,535.
uint8_t random_byte(void) {
  uint16_t bits = random_seed;
  bits ^= bits << 7;
  bits ^= bits >> 9;
  bits ^= bits << 8;
  return random_seed = bits;
}
