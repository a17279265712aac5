// Lesson 10: a web server, with its address and its counters on the screen.

#include "net.h"

#define VALUE_X 36
#define HITS_Y 46
#define HITS_SIZE 4
#define COUNTERS_Y 88

static void show_addresses(void) {
  print_at(4, 14, GREY, "Address\nMAC");
  print_at(VALUE_X, 14, GREEN, "");
  for (uint8_t at = 0; at < 4; at++) {
    if (at) print_letter('.');
    print_number(board.address[at], 0);
  }
  print("    ");
  print_at(VALUE_X, 14 + LETTER_HEIGHT, WHITE, "");
  for (uint8_t at = 0; at < 6; at++) {
    if (at) print_letter(':');
    print_hex(board.mac[at], 2);
  }
}

static void show_hits(void) {
  char text[] = "00000";
  uint16_t rest = hits;
  for (char *digit = text + 4; rest; rest /= 10) *digit-- += rest % 10;
  fill(42, HITS_Y, 5 * LETTER_WIDTH * HITS_SIZE, 5 * HITS_SIZE, NAVY);
  print_large(42, HITS_Y, HITS_SIZE, YELLOW, text);
}

static void show_counter(uint8_t x, uint16_t count) {
  print_at(x, COUNTERS_Y, CYAN, "");
  print_number(count, 5);
}

void main(void) {
  uint16_t shown_hits = 0, shown_frames = 0xffff;
  start_page("10", "Ethernet");
  print_at(VALUE_X, 14, ORANGE, "No adapter");
  start_link();
  show_addresses();
  fill(30, 32, 100, 41, paper = NAVY);
  print_at(63, 36, WHITE, "Page hits");
  paper = BLACK;
  show_hits();
  print_at(10, COUNTERS_Y - 8, GREY, "Frames in    Frames out       Pings");
  for (;;) {
    // Drawing is slow, so it waits until the network is quiet.
    if (poll_link()) continue;
    poll_tcp();
    if (shown_hits != hits) {
      shown_hits = hits;
      show_hits();
    } else if (shown_frames != frames_in + frames_out) {
      shown_frames = frames_in + frames_out;
      show_counter(26, frames_in);
      show_counter(82, frames_out);
      show_counter(130, pings);
    } else {
      wait_for_tick();
    }
  }
}
