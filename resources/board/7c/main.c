#include "listing.h"

void main(void) {
  show_card("7c", "SD card by block I/O", &BY_BLOCKS);
}
