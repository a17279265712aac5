#include "sd.h"

enum { GO_IDLE = 0, CHECK_VOLTAGE = 8, SET_LENGTH = 16, READ_BLOCK = 17, WAKE = 41, APPLICATION = 55, READ_OCR = 58 };
#define IDLE 1
#define DATA_TOKEN 0xfe
#define HIGH_CAPACITY 0x40
#define PATIENCE 70

static const Wires *card;
static bool counts_sectors;

static uint8_t receive(void) {
  return card->exchange(0xff);
}

static uint8_t command(uint8_t number, uint32_t argument) {
  receive();
  card->exchange(0x40 | number);
  for (uint8_t place = 4; place--;) card->exchange(((uint8_t *)&argument)[place]);
  // In SPI mode, only these two commands have their checksum looked at.
  card->exchange(number == CHECK_VOLTAGE ? 0x87 : 0x95);
  uint8_t reply, tries = 10;
  do reply = receive();
  while (reply & 0x80 && --tries);
  return reply;
}

static uint8_t first_of_four(void) {
  uint8_t first = receive();
  for (uint8_t count = 3; count; count--) receive();
  return first;
}

bool sd_start(const Wires *wires) {
  card = wires;
  card->select(false);
  for (uint8_t count = 10; count; count--) receive();
  card->select(true);
  if (command(GO_IDLE, 0) != IDLE) {
    // A reset of the Z80 can leave the card in the middle of a sector, deaf until that has been taken.
    for (uint16_t count = SECTOR_SIZE + 2; count; count--) receive();
    if (command(GO_IDLE, 0) != IDLE) return false;
  }

  bool is_version_2 = command(CHECK_VOLTAGE, 0x1aa) == IDLE;
  if (is_version_2) first_of_four();
  for (uint16_t start = ticks;;) {
    command(APPLICATION, 0);
    if (command(WAKE, is_version_2 ? (uint32_t)HIGH_CAPACITY << 24 : 0) == 0) break;
    if (ticks - start > PATIENCE) return false;
  }
  counts_sectors = is_version_2 && command(READ_OCR, 0) == 0 && first_of_four() & HIGH_CAPACITY;
  return counts_sectors || command(SET_LENGTH, SECTOR_SIZE) == 0;
}

bool sd_read(uint32_t sector, uint8_t *bytes) {
  if (command(READ_BLOCK, counts_sectors ? sector : sector * SECTOR_SIZE) != 0) return false;
  uint8_t token;
  for (uint16_t start = ticks; (token = receive()) == 0xff;)
    if (ticks - start > PATIENCE) return false;
  if (token != DATA_TOKEN) return false;
  card->receive_sector(bytes);
  // The checksum, which the board's card does not fill in.
  receive();
  receive();
  return true;
}
