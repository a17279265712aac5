#include "listing.h"

void main(void) {
  show_card("7a", "SD card, bit by bit", &BY_PINS);
}
