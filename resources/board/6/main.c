// A pendulum wave. Each interrupt moves every ball, top first, which keeps the drawing ahead of the beam.

#include "board.h"

#define BALLS 15
#define TOP 13
#define RAIL RGB(1, 1, 1)
#define DIGITS 6
#define TICKS_A_SECOND 70

static const uint8_t COLOURS[BALLS] = {
  RGB(7, 0, 1), RGB(7, 2, 0), RGB(7, 4, 0), RGB(7, 5, 0), RGB(7, 7, 0), RGB(5, 7, 0), RGB(2, 7, 0), RGB(0, 7, 2),
  RGB(0, 7, 3), RGB(0, 5, 3), RGB(1, 3, 3), RGB(3, 2, 3), RGB(5, 2, 3), RGB(7, 1, 3), RGB(7, 1, 2),
};

static uint16_t phases[BALLS];
static uint8_t places[BALLS];
static uint8_t x_at_angle[256];
static uint8_t interrupts[DIGITS], seconds[DIGITS];

static void draw_ball(uint8_t *at, uint8_t colour, uint8_t middle, uint8_t shine) {
  at[1] = at[2] = at[3] = colour;
  at += WIDTH;
  at[0] = at[2] = at[3] = at[4] = colour;
  at[1] = shine;
  at += WIDTH;
  at[0] = at[1] = at[2] = at[3] = at[4] = middle;
  at += WIDTH;
  at[1] = at[2] = at[3] = colour;
}

static void swing(void) {
  uint8_t *row = pixel_at(0, TOP);
  // Each is a little quicker than the last, so that all meet again after 4,096 interrupts.
  uint16_t speed = 320;
  for (uint8_t ball = 0; ball < BALLS; ball++, row += 5 * WIDTH, speed += 16) {
    uint8_t x = x_at_angle[(phases[ball] += speed) >> 8], colour = COLOURS[ball];
    draw_ball(row + places[ball], BLACK, RAIL, BLACK);
    draw_ball(row + x, colour, colour, WHITE);
    places[ball] = x;
  }
}

// The balls leave no time to print a whole number, so only the digits that change are drawn, from the right.
static void count(uint8_t *digits, uint8_t x) {
  for (uint8_t place = 0; place < DIGITS; place++, x -= LETTER_WIDTH) {
    if (++digits[place] == 10) digits[place] = 0;
    text_x = x;
    print_letter('0' + digits[place]);
    if (digits[place]) return;
  }
}

void main(void) {
  start_page("6", "The vsync interrupt");
  for (uint16_t angle = 0; angle < 256; angle++) x_at_angle[angle] = 77 + sine(angle - 64) * 73 / 127;
  for (uint8_t ball = 0; ball < BALLS; ball++) {
    places[ball] = 4;
    fill(4, TOP + 2 + ball * 5, 151, 1, RAIL);
  }
  print_at(4, 92, GREY, "Interrupts");
  print_at(100, 92, GREY, "Seconds");
  print_at(152, 92, WHITE, "0");
  on_tick = swing;
  for (uint8_t counted = 0, part = 0;; counted++) {
    while (counted == (uint8_t)ticks) continue;
    count(interrupts, 68);
    if (++part == TICKS_A_SECOND) part = 0, count(seconds, 152);
  }
}
