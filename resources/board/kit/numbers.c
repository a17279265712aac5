#include "board.h"

// Taking these away is far quicker on a Z80 than dividing by ten.
static const uint32_t POWERS[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000};

void print_number(uint32_t number, uint8_t width) {
  uint8_t digits = 1;
  while (digits < 10 && number >= POWERS[digits]) digits++;
  for (; width > digits; width--) print_letter(' ');
  while (digits--) {
    uint32_t power = POWERS[digits];
    char digit = '0';
    for (; number >= power; number -= power) digit++;
    print_letter(digit);
  }
}

void print_hex(uint16_t number, uint8_t digits) {
  while (digits--) print_letter("0123456789ABCDEF"[(number >> (digits * 4)) & 15]);
}
