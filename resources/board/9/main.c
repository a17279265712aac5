// Paint. The cursor is the hardware's, since a cursor in video memory could not put back what it had covered.

#include "board.h"

#define CANVAS_TOP TITLE_HEIGHT
#define CANVAS_END 90
#define CANVAS RGB(7, 7, 3)
#define COLOUR_COUNT 14
#define SWATCH 10
#define MAX_SIZE 4

static const uint8_t COLOURS[COLOUR_COUNT] = {
  BLACK,        GREY,         RGB(4, 2, 0), RGB(7, 0, 0), ORANGE,       RGB(7, 7, 0), RGB(3, 7, 0),
  RGB(0, 4, 0), RGB(0, 6, 3), RGB(0, 2, 3), RGB(4, 0, 3), RGB(7, 3, 3), RGB(7, 6, 2), CANVAS,
};
// An arrow in the brush's colour, with an outline and a shadow.
static const uint8_t SHAPE[8] = {0x00, 0x40, 0x60, 0x70, 0x78, 0x61, 0x0e, 0x30};
static const uint8_t MASK[8] = {0xc0, 0xe0, 0xf0, 0xf8, 0xfc, 0xfe, 0xf0, 0xc0};

static uint8_t x = WIDTH / 2, y = HEIGHT / 2, chosen = 3, size = 2;

static void show_tools(void) {
  for (uint8_t index = 0; index < COLOUR_COUNT; index++) {
    fill(2 + index * SWATCH, 91, SWATCH, 8, index == chosen ? WHITE : SLATE);
    fill(3 + index * SWATCH, 92, SWATCH - 2, 6, COLOURS[index]);
  }
  uint8_t width = size * 2 - 1;
  fill(146, 91, 11, 8, SLATE);
  fill(152 - size, 95 - size, width, width, WHITE);
  CURSOR_COLOURS[0] = chosen ? BLACK : GREY;
  CURSOR_COLOURS[1] = COLOURS[chosen];
}

static void dab(uint8_t centre_x, uint8_t centre_y, uint8_t radius, uint8_t colour) {
  int16_t left = centre_x - radius, top = centre_y - radius, end = centre_y + radius + 1;
  if (left < 0) left = 0;
  if (top < CANVAS_TOP) top = CANVAS_TOP;
  if (end > CANVAS_END) end = CANVAS_END;
  if (top < end) fill(left, top, centre_x + radius + 1 - left, end - top, colour);
}

// A quick mouse moves many pixels between two looks at it.
static void stroke(uint8_t from_x, uint8_t from_y, uint8_t radius, uint8_t colour) {
  int16_t across = x - from_x, down = y - from_y;
  int16_t steps = across < 0 ? -across : across;
  if (steps < down) steps = down;
  if (steps < -down) steps = -down;
  for (int16_t step = 0; step < steps; step++)
    dab(from_x + across * step / steps, from_y + down * step / steps, radius, colour);
  dab(x, y, radius, colour);
}

static uint8_t within(int16_t place, uint8_t limit) {
  return place < 0 ? 0 : place >= limit ? limit - 1 : place;
}

static void clear_canvas(void) {
  fill(0, CANVAS_TOP, WIDTH, CANVAS_END - CANVAS_TOP, CANVAS);
}

void main(void) {
  start_page("9", "Paint");
  paper = SLATE;
  print_at(41, 2, CYAN, "Space colour  S size  C clear");
  fill(0, CANVAS_END, WIDTH, HEIGHT, SLATE);
  clear_canvas();
  show_tools();
  for (uint8_t row = 0; row < 8; row++) CURSOR_SHAPE[row] = SHAPE[row], CURSOR_MASK[row] = MASK[row];
  CURSOR_HOT_SPOT = 0;

  for (uint8_t held_keys = 0, held_buttons = 0;;) {
    uint8_t from_x = x, from_y = y, keys = KEYS, buttons = MOUSE_BUTTONS;
    CURSOR_X = x = within(x + (int8_t)MOUSE_X, WIDTH);
    CURSOR_Y = y = within(y - (int8_t)MOUSE_Y, HEIGHT);
    uint8_t pressed = keys & ~held_keys;
    bool is_tool_clicked = buttons & ~held_buttons & BUTTON_LEFT && y >= CANVAS_END;
    bool is_on_swatch = x < 2 + COLOUR_COUNT * SWATCH;

    if (is_tool_clicked && is_on_swatch) chosen = x < 2 ? 0 : (x - 2) / SWATCH;
    if (pressed & KEY_SPACE) chosen = (chosen + 1) % COLOUR_COUNT;
    if (pressed & KEY_S || is_tool_clicked && !is_on_swatch) size = size % MAX_SIZE + 1;
    if (pressed & KEY_C) clear_canvas();
    if (pressed || is_tool_clicked) show_tools();

    if (!held_buttons) from_x = x, from_y = y;
    if (from_y < CANVAS_END || y < CANVAS_END) {
      if (buttons & BUTTON_RIGHT) stroke(from_x, from_y, size + 1, CANVAS);
      else if (buttons & BUTTON_LEFT) stroke(from_x, from_y, size - 1, COLOURS[chosen]);
    }
    held_keys = keys;
    held_buttons = buttons;
  }
}
