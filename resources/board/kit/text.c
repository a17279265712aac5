#include "board.h"

uint8_t text_x, text_y, ink = WHITE, paper;
static uint8_t margin;

// The first row of the shape is in bits 14 to 12. In C, this takes four times as long.
static void draw(uint16_t shape, uint8_t *pixel) __naked {
  (void)shape, (void)pixel;
  __asm__(
    "  add hl, hl\n"
    "  ld a, (_ink)\n"
    "  ld c, a\n"
    "  ld b, #6\n"
    "1$:\n"
    "  .rept 3\n"
    "  ld a, (_paper)\n"
    "  add hl, hl\n"
    "  jr nc, .+3\n"
    "  ld a, c\n"
    "  ld (de), a\n"
    "  inc de\n"
    "  .endm\n"
    "  ld a, (_paper)\n"
    "  ld (de), a\n"
    "  ld a, e\n"
    "  add a, #157\n"
    "  ld e, a\n"
    "  jr nc, .+3\n"
    "  inc d\n"
    "  djnz 1$\n"
    "  ret\n");
}

void print_letter(char letter) {
  if (letter == '\n') {
    text_x = margin;
    if (text_y < HEIGHT) text_y += LETTER_HEIGHT;
  } else if (text_x <= WIDTH - LETTER_WIDTH && text_y <= HEIGHT - LETTER_HEIGHT) {
    draw(letter_shape(letter), pixel_at(text_x, text_y));
    text_x += LETTER_WIDTH;
  }
}

void print(const char *text) {
  while (*text) print_letter(*text++);
}

void print_at(uint8_t x, uint8_t y, uint8_t colour, const char *text) {
  text_x = margin = x;
  text_y = y;
  ink = colour;
  print(text);
}
