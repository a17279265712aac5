// Lessons 7b and 8: hardware shifts the bits, and the Z80 handles whole bytes.

#include "sd.h"

// There is no flag to say that a byte is through, so its 16 clocks are waited out.
#define wait_for_byte() __asm__("nop\nnop\nnop")

static void select(bool is_selected) {
  SPI_DESELECT = !is_selected;
}

static uint8_t exchange(uint8_t byte) {
  SPI_DATA = byte;
  wait_for_byte();
  return SPI_DATA;
}

static void receive_sector(uint8_t *bytes) {
  for (uint16_t count = SECTOR_SIZE; count; count--) {
    SPI_DATA = 0xff;
    wait_for_byte();
    *bytes++ = SPI_DATA;
  }
}

static const Wires WIRES = {select, exchange, receive_sector};

static bool start(void) {
  return sd_start(&WIRES);
}

const Driver BY_SPI = {start, sd_read};
