// The SD card's SPI protocol, for the two drivers that speak it.

#include "card.h"

typedef struct {
  void (*select)(bool is_selected);
  uint8_t (*exchange)(uint8_t byte);
  void (*receive_sector)(uint8_t *bytes);
} Wires;

bool sd_start(const Wires *wires);
bool sd_read(uint32_t sector, uint8_t *bytes);
