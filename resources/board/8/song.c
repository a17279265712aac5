#include <string.h>
#include "song.h"

#define INTERLEAVED 1

char song_title[TEXT_LENGTH + 1], song_author[TEXT_LENGTH + 1];
uint32_t song_frames, next_frame;

static Entry file;
static uint32_t loop_frame;

static const char *why_it_ended(void) {
  return card_problem ? card_problem : "song.ym is cut short.\nCopy it to the card again.";
}

// The high byte comes first.
static uint32_t number_at(const uint8_t *bytes, uint8_t count) {
  uint32_t number = 0;
  while (count--) number = number << 8 | *bytes++;
  return number;
}

static bool skip(uint32_t count) {
  for (; count > 0x8000; count -= 0x8000)
    if (!read_bytes(0, 0x8000)) return false;
  return read_bytes(0, count);
}

static bool read_text(char *text, uint8_t room) {
  for (char letter; read_bytes(&letter, 1);) {
    if (!letter) return true;
    if (room) *text++ = letter, *text = 0, room--;
  }
  return false;
}

static const char *go_to(uint32_t frame) {
  uint8_t header[34];
  open_file(&file);
  if (!read_bytes(header, sizeof header)) return why_it_ended();
  if (memcmp(header, "YM5!", 4) && memcmp(header, "YM6!", 4) || header[19] & INTERLEAVED)
    return "song.ym is not linear YM5 or YM6.\nUnpack and de-interleave it.";
  song_frames = number_at(header + 12, 4);
  loop_frame = number_at(header + 28, 4);
  if (loop_frame >= song_frames) loop_frame = 0;
  if (!song_frames || !skip(number_at(header + 32, 2))) return why_it_ended();
  // Sampled drums need a timer that this board lacks.
  for (uint16_t drums = number_at(header + 20, 2); drums; drums--)
    if (!read_bytes(header, 4) || !skip(number_at(header, 4))) return why_it_ended();
  if (!read_text(song_title, TEXT_LENGTH) || !read_text(song_author, TEXT_LENGTH) || !read_text(0, 0))
    return why_it_ended();
  next_frame = frame;
  return skip(frame * FRAME_SIZE) ? 0 : why_it_ended();
}

const char *open_song(void) {
  if (!open_card(&BY_SPI)) return card_problem;
  if (find_file("song.ym", &file)) return go_to(0);
  return card_problem ? card_problem : "The card has no song.ym.\nPut one in its root folder.";
}

const char *read_frame(uint8_t *registers) {
  if (next_frame == song_frames) {
    const char *problem = go_to(loop_frame);
    if (problem) return problem;
  }
  next_frame++;
  return read_bytes(registers, FRAME_SIZE) ? 0 : why_it_ended();
}
