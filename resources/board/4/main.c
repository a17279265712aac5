// Tests the 32K of RAM, and shows each page of 256 bytes as a cell. All pages are written before any is read, so
// that two addresses which share a byte are found out.

#include "board.h"

// The first page holds the variables, and the last the stack.
#define VARIABLES 0x80
#define FIRST_FREE 0x81
#define STACK 0xff
#define PAGE(number) ((volatile uint8_t *)((uint16_t)(number) << 8))

typedef struct {
  const char *name;
  // A page's first byte is `first` plus its number times `by_page`; each next one adds `step`.
  uint8_t first, by_page, step, written, passed;
} Pattern;

static const Pattern PATTERNS[] = {
  {"Addresses  ", 0x00, 1, 0x01, RGB(0, 2, 2), RGB(1, 6, 1)},
  {"Bits 0101  ", 0x55, 0, 0x00, RGB(3, 1, 2), RGB(1, 6, 3)},
  {"Bits 1010  ", 0xaa, 0, 0x00, RGB(4, 2, 0), RGB(5, 7, 1)},
  {"Wide steps ", 0xff, 37, 0x65, RGB(1, 1, 2), RGB(2, 7, 2)},
};

static bool is_bad[128];
static uint8_t bad_pages;

static void show(uint8_t page, uint8_t colour) {
  fill(24 + (page & 15) * 8, 22 + (page >> 4 & 7) * 7, 7, 6, is_bad[page & 127] ? RED : colour);
}

static void condemn(uint8_t page) {
  is_bad[page & 127] = true;
  bad_pages++;
}

// Tries a byte that neither the variables nor the stack reach.
static bool is_same(uint8_t page, uint8_t other) {
  PAGE(other)[0xa0] = 0;
  PAGE(page)[0xa0] = 1;
  return PAGE(other)[0xa0];
}

static void write_page(volatile uint8_t *byte, uint8_t value, uint8_t step) {
  do *byte++ = value, value += step;
  while ((uint8_t)(uint16_t)byte);
}

static bool holds(volatile uint8_t *byte, uint8_t value, uint8_t step) {
  do {
    if (*byte++ != value) return false;
    value += step;
  } while ((uint8_t)(uint16_t)byte);
  return true;
}

static void try_pattern(const Pattern *pattern) {
  print_at(24, 13, CYAN, pattern->name);
  for (uint8_t page = FIRST_FREE; page < STACK; page++) {
    if (!is_bad[page & 127]) write_page(PAGE(page), pattern->first + page * pattern->by_page, pattern->step);
    show(page, pattern->written);
  }
  for (uint8_t page = FIRST_FREE; page < STACK; page++) {
    if (!is_bad[page & 127] && !holds(PAGE(page), pattern->first + page * pattern->by_page, pattern->step))
      condemn(page);
    show(page, pattern->passed);
  }
}

void main(void) {
  start_page("4", "SDRAM test");
  for (uint8_t row = 0; row < 8; row++) {
    print_at(4, 22 + row * 7, GREY, "");
    print_hex(0x8000 + row * 0x1000u, 4);
  }
  print_at(24, 90, GREY, "Grey: the variables and stack");
  show(VARIABLES, GREY);
  show(STACK, GREY);
  // Where RAM is mirrored, filling these would end the program.
  for (uint8_t page = FIRST_FREE; page < STACK; page++)
    if (is_same(page, VARIABLES) || is_same(page, STACK)) condemn(page);

  for (uint16_t pass = 1;; pass++) {
    print_at(108, 13, WHITE, "Pass ");
    print_number(pass, 6);
    try_pattern(&PATTERNS[(pass - 1) & 3]);
    print_at(24, 82, bad_pages ? RED : GREEN, "");
    print_number(126 - bad_pages, 0);
    print(" pages good, ");
    print_number(bad_pages, 0);
    print(" bad  ");
  }
}
