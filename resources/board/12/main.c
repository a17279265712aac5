// Colour bars, and below each the three signals that carry it on a component cable.

#include "board.h"

#define LEFT 16
#define BARS_WIDTH 136
#define BAR_WIDTH (BARS_WIDTH / 8)
#define TRACE_HEIGHT 16

// Bit 2 is red, bit 1 green and bit 0 blue. In this order, each bar is darker than the last.
static const uint8_t BARS[] = {7, 6, 3, 2, 5, 4, 1, 0};

typedef struct {
  const char *name;
  uint8_t colour;
  // ITU-R BT.601, in thousandths of the signal's range.
  int16_t red, green, blue, rest;
} Signal;

static const Signal SIGNALS[] = {
  {"Y", GREEN, 299, 587, 114, 0},
  {"Pb", BLUE, -169, -331, 500, 500},
  {"Pr", RED, 500, -419, -81, 500},
};

static void trace(const Signal *signal, uint8_t top) {
  print_at(4, top + 6, signal->colour, signal->name);
  fill(LEFT, top, BARS_WIDTH, TRACE_HEIGHT + 1, RGB(1, 1, 1));
  for (uint8_t x = 0; x < BARS_WIDTH; x += 2) plot(LEFT + x, top + TRACE_HEIGHT / (signal->rest ? 2 : 1), GREY);
  for (uint8_t bar = 0, last = 0; bar < 8; bar++) {
    uint8_t bits = BARS[bar], x = LEFT + bar * BAR_WIDTH;
    int16_t level = signal->rest + (bits >> 2) * signal->red + (bits >> 1 & 1) * signal->green;
    level += (bits & 1) * signal->blue;
    uint8_t y = top + TRACE_HEIGHT - (level * TRACE_HEIGHT + 500) / 1000;
    if (bar) line(x, last, x, y, signal->colour);
    fill(x, last = y, BAR_WIDTH, 1, signal->colour);
  }
}

void main(void) {
  start_page("12", "Component video");
  fill(LEFT - 1, 11, (uint8_t)(BARS_WIDTH + 2), 28, GREY);
  for (uint8_t bar = 0; bar < 8; bar++) {
    uint8_t bits = BARS[bar];
    fill(LEFT + bar * BAR_WIDTH, 12, BAR_WIDTH, 26, RGB(bits & 4 ? 7 : 0, bits & 2 ? 7 : 0, bits & 1 ? 3 : 0));
  }
  for (uint8_t index = 0; index < 3; index++) trace(&SIGNALS[index], 42 + index * 19);
}
