// An evening by a lake. It is worked out in 8 bits a colour, then dithered down to the board's 3, 3 and 2.

#include "board.h"

#define SHORE 64
#define SUN_X 104
#define SUN_Y 40
#define WHEEL_X 30
#define WHEEL_Y 70

static const uint8_t THRESHOLDS[4][4] = {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
// At every 16th line.
static const uint8_t SKY[][3] = {{10, 20, 85}, {73, 36, 125}, {200, 73, 110}, {255, 150, 85}, {255, 219, 85}};
static const uint8_t SUN[] = {255, 255, 170}, FAR[] = {109, 36, 85}, NEAR[] = {36, 0, 85}, DEEP[] = {50, 10, 95};

static uint8_t colour[3];

// `share` is out of 16.
static void blend(const uint8_t *other, uint8_t share) {
  for (uint8_t part = 0; part < 3; part++) colour[part] += (other[part] - colour[part]) * share / 16;
}

static uint8_t dithered(uint8_t x, uint8_t y) {
  uint8_t threshold = THRESHOLDS[y & 3][x & 3] * 16 + 8;
  return RGB((colour[0] * 7 + threshold) >> 8, (colour[1] * 7 + threshold) >> 8, (colour[2] * 3 + threshold) >> 8);
}

// Pixels are shown a fifth higher than wide.
static uint16_t distance_squared(int16_t across, int16_t down) {
  across = across * 5 / 6;
  return across * across + down * down;
}

static uint8_t far_ridge[WIDTH], near_ridge[WIDTH];

static void look_at(uint8_t x, uint8_t y) {
  if (y >= near_ridge[x]) {
    blend(NEAR, 16);
    return;
  }
  blend(SKY[y / 16], 16);
  blend(SKY[y / 16 + 1], y & 15);
  uint16_t distance = distance_squared(x - SUN_X, y - SUN_Y);
  if (y >= far_ridge[x]) blend(FAR, 16 - (y - far_ridge[x]) / 4);
  else if (distance < 125) blend(SUN, 16);
  else if (distance < 700) blend(SUN, 1100 / distance - 1);
}

static void draw_water(uint8_t y) {
  uint8_t depth = y - SHORE;
  int8_t ripple = sine(depth * 83) * (depth + 6) / 1024;
  for (uint8_t x = 0; x < WIDTH; x++) {
    uint8_t from = x + ripple;
    look_at(from < WIDTH ? from : x, SHORE - 1 - depth - depth / 4);
    blend(DEEP, 4 + depth / 6 + (depth & 1) * 2);
    plot(x, y, dithered(x, y));
  }
}

static void draw_wheel(void) {
  for (uint8_t y = WHEEL_Y - 21; y <= WHEEL_Y + 21; y++)
    for (uint8_t x = WHEEL_X - 26; x <= WHEEL_X + 26; x++) {
      uint16_t distance = distance_squared(x - WHEEL_X, y - WHEEL_Y);
      if (distance < 14 || distance > 300 && distance < 420) plot(x, y, BLACK);
    }
  for (uint8_t spoke = 0; spoke < 12; spoke++) {
    uint8_t angle = spoke * 64 / 3;
    line(WHEEL_X, WHEEL_Y, WHEEL_X + sine(angle + 64) * 23 / 127, WHEEL_Y + sine(angle) * 19 / 127, BLACK);
  }
}

void main(void) {
  for (uint8_t x = 0; x < WIDTH; x++) {
    far_ridge[x] = 44 + (sine(x * 2 + 120) * 8 + sine(x * 7) * 3 + sine(x * 19)) / 128;
    near_ridge[x] = 59 + (sine(x * 2 + 170) * 4 + sine(x * 9 + 40) * 2 + sine(x * 31)) / 128;
  }
  for (uint8_t y = 0; y < SHORE; y++)
    for (uint8_t x = 0; x < WIDTH; x++) {
      look_at(x, y);
      plot(x, y, dithered(x, y));
    }
  for (uint8_t y = SHORE; y < HEIGHT; y++) draw_water(y);
  for (uint8_t star = 0; star < 40; star++) plot(random_byte(), random_byte() % 17, star & 3 ? RGB(4, 4, 3) : WHITE);

  for (uint8_t x = 0; x < 100; x++) {
    uint8_t grass = random_byte();
    fill(x, 88 + x * x / 700 - (grass < 70 ? grass & 3 : 0), 1, HEIGHT, BLACK);
  }
  draw_wheel();
  print_at(4, 93, RGB(7, 5, 1), "Cartwright");
}
