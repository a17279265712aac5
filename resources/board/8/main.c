// Plays song.ym. The interrupt takes frames from a queue, which main fills from the card between drawing.

#include "song.h"

#define TICKS_A_SECOND 50
#define MIXER 7
#define LEVELS 8
#define ENVELOPE_SHAPE 13
#define USES_ENVELOPE 16

#define ROLL_LEFT 32
#define ROLL_WIDTH 124
#define ROLL_TOP 27
#define ROLL_HEIGHT 60

static const uint8_t COLOURS[3] = {YELLOW, CYAN, PINK};
// The periods that lie between the twelve lowest notes of the roll, which starts at C2.
static const uint16_t BOUNDS[12] = {1857, 1753, 1654, 1561, 1474, 1391, 1313, 1239, 1170, 1104, 1042, 984};

// 256 frames, so that the two places wrap by themselves.
static uint8_t queue[256][FRAME_SIZE];
static uint16_t seconds_at[256];
static volatile uint8_t played, queued;
static uint8_t shown_levels[3];

static void set(uint8_t number, uint8_t value) {
  YM_REGISTER = number;
  YM_VALUE = value;
}

static void play(void) {
  if (played == queued) return;
  const uint8_t *registers = queue[played];
  for (uint8_t number = 0; number < ENVELOPE_SHAPE; number++) set(number, *registers++);
  // Any write here starts the envelope again, so the format has 255 for none.
  if (*registers != 0xff) set(ENVELOPE_SHAPE, *registers);
  played++;
}

static void show_level(uint8_t channel, uint8_t level) {
  uint8_t shown = shown_levels[channel];
  while (shown != level) {
    bool is_lit = shown < level;
    uint8_t step = is_lit ? shown++ : --shown;
    fill(4 + channel * 8, ROLL_TOP + ROLL_HEIGHT - 3 - step * 4, 6, 3, is_lit ? COLOURS[channel] : RGB(1, 1, 1));
  }
  shown_levels[channel] = level;
}

static void show_note(uint8_t x, uint16_t period, uint8_t colour) {
  uint8_t note = 0;
  for (; period <= BOUNDS[11] && note < ROLL_HEIGHT; period *= 2) note += 12;
  for (const uint16_t *bound = BOUNDS; note < ROLL_HEIGHT && period <= *bound; bound++) note++;
  if (note < ROLL_HEIGHT) plot(x, ROLL_TOP + ROLL_HEIGHT - 1 - note, colour);
}

static void show_frame(const uint8_t *registers, uint8_t column) {
  for (uint8_t channel = 0; channel < 3; channel++) {
    uint8_t level = registers[LEVELS + channel];
    level = level & USES_ENVELOPE ? 15 : level & 15;
    show_level(channel, level);
    uint16_t period = ((const uint16_t *)registers)[channel] & 0xfff;
    if (level && !(registers[MIXER] >> channel & 1)) show_note(ROLL_LEFT + column, period, COLOURS[channel]);
  }
}

// The picture cannot be read back to scroll it, so a line sweeps over the roll.
static void paint_column(uint8_t column, uint8_t colour) {
  uint8_t *pixel = pixel_at(ROLL_LEFT + column, ROLL_TOP);
  for (uint8_t count = ROLL_HEIGHT; count; count--, pixel += WIDTH) *pixel = colour;
}

static void print_time(uint8_t x, uint8_t colour, uint16_t seconds) {
  print_at(x, 91, colour, "");
  print_number(seconds / 60, 2);
  print(seconds % 60 < 10 ? ":0" : ":");
  print_number(seconds % 60, 0);
}

static void show_song(void) {
  fill(0, TITLE_HEIGHT, WIDTH, HEIGHT, BLACK);
  print_at(4, 12, WHITE, song_title);
  print_at(4, 19, GREY, song_author);
  fill(ROLL_LEFT, ROLL_TOP, ROLL_WIDTH, ROLL_HEIGHT, NAVY);
  for (uint8_t channel = 0; channel < 3; channel++) {
    print_at(5 + channel * 8, 91, COLOURS[channel], "");
    print_letter('A' + channel);
    shown_levels[channel] = 15;
    show_level(channel, 0);
  }
  print_time(136, GREY, song_frames / TICKS_A_SECOND);
}

// Returns only with a problem.
static const char *play_song(void) {
  const char *problem = open_song();
  if (problem) return problem;
  show_song();
  uint16_t length = song_frames / TICKS_A_SECOND + 1, shown_seconds = 0xffff;
  uint8_t column = 0, swept = played = queued = 0;
  on_tick = play;
  for (;;) {
    wait_for_tick();
    // One place stays free, for the frame that is being shown.
    for (uint8_t count = 3; count && (uint8_t)(queued - played) < 254; count--) {
      if ((problem = read_frame(queue[queued]))) return problem;
      seconds_at[queued] = (next_frame - 1) / TICKS_A_SECOND;
      queued++;
    }
    uint8_t sounding = played - 1;
    if (shown_seconds == 0xffff && !played) continue;
    if ((uint8_t)(played - swept) >= 3) {
      swept += 3;
      if (++column == ROLL_WIDTH) column = 0;
      paint_column(column, NAVY);
      if (column < ROLL_WIDTH - 1) paint_column(column + 1, GREY);
    }
    show_frame(queue[sounding], column);
    if (seconds_at[sounding] == shown_seconds) continue;
    print_time(28, WHITE, shown_seconds = seconds_at[sounding]);
    uint8_t done = (uint32_t)(shown_seconds + 1) * 84 / length;
    fill(52, 93, done, 1, WHITE);
    fill(52 + done, 93, 84 - done, 1, SLATE);
  }
}

void main(void) {
  start_page("8", "YM2149 sound");
  const char *problem = play_song();
  on_tick = 0;
  for (uint8_t channel = 0; channel < 3; channel++) set(LEVELS + channel, 0);
  fill(0, TITLE_HEIGHT, WIDTH, HEIGHT, BLACK);
  print_at(12, 42, ORANGE, problem);
  print_at(12, 58, GREY, "Then choose Reset in the OSD.");
}
