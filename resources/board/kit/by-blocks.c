// Lesson 7c: the I/O controller fetches whole sectors, and the card's protocol is not the Z80's concern.

#include "card.h"

#define PATIENCE 70

static bool fetch(uint32_t sector) {
  BLOCK_SECTOR_3 = sector >> 24;
  BLOCK_SECTOR_2 = sector >> 16;
  BLOCK_SECTOR_1 = sector >> 8;
  BLOCK_SECTOR_0 = sector;
  BLOCK_CONTROL = 1;
  for (uint16_t start = ticks; BLOCK_CONTROL & 1;)
    if (ticks - start > PATIENCE) return false;
  return true;
}

// Each inir reads 256 bytes from BLOCK_DATA to hl, where sdcc passes the pointer.
static void take(uint8_t *bytes) __naked {
  (void)bytes;
  __asm__("ld bc, #_BLOCK_DATA\ninir\ninir\nret");
}

static bool start(void) {
  return fetch(0);
}

static bool read(uint32_t sector, uint8_t *bytes) {
  if (!fetch(sector)) return false;
  take(bytes);
  return true;
}

const Driver BY_BLOCKS = {start, read};
