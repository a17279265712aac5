#include "listing.h"

void main(void) {
  show_card("7b", "SD card by hardware SPI", &BY_SPI);
}
