#include "board.h"

void start_page(const char *lesson, const char *title) {
  fill(0, 0, WIDTH, TITLE_HEIGHT, paper = SLATE);
  fill(0, TITLE_HEIGHT, WIDTH, HEIGHT, BLACK);
  print_at(4, 2, YELLOW, lesson);
  print_at(text_x + LETTER_WIDTH * 2, 2, WHITE, title);
  paper = BLACK;
  print_at(4, TITLE_HEIGHT + 4, WHITE, "");
}
