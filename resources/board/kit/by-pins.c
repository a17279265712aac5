// Lesson 7a: the Z80 makes every edge of the card's clock itself.

#include "sd.h"

static uint8_t resting;

static void select(bool is_selected) {
  CARD_PINS = resting = is_selected ? 0 : PIN_DESELECT;
}

static uint8_t exchange(uint8_t byte) {
  for (uint8_t count = 8; count; count--) {
    uint8_t pins = byte & 0x80 ? resting | PIN_TO_CARD : resting;
    CARD_PINS = pins;
    CARD_PINS = pins | PIN_CLOCK;
    byte <<= 1;
    if (CARD_PINS & PIN_FROM_CARD) byte |= 1;
  }
  CARD_PINS = resting;
  return byte;
}

static void receive_sector(uint8_t *bytes) {
  for (uint16_t count = SECTOR_SIZE; count; count--) *bytes++ = exchange(0xff);
}

static const Wires WIRES = {select, exchange, receive_sector};

static bool start(void) {
  return sd_start(&WIRES);
}

const Driver BY_PINS = {start, sd_read};
