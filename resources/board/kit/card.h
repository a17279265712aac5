// Reads the root folder of a FAT16 or FAT32 card, and its files. Timeouts count ticks, so leave interrupts on.

#ifndef CARD_H
#define CARD_H

#include "board.h"

#define SECTOR_SIZE 512

// A way to the card. Both functions return false when it does not answer.
typedef struct {
  bool (*start)(void);
  bool (*read)(uint32_t sector, uint8_t *bytes);
} Driver;

extern const Driver BY_PINS;    // lesson 7a
extern const Driver BY_SPI;     // lessons 7b and 8
extern const Driver BY_BLOCKS;  // lesson 7c

#define NAME_LENGTH 39

typedef struct {
  // The long name if there is one, cut to this length, with '?' for what is not ASCII.
  char name[NAME_LENGTH + 1];
  bool is_folder;
  uint32_t size;
  uint32_t cluster;
} Entry;

// Why the last call failed, in a line or two for the screen; 0 if all is well or a folder or file simply ended.
extern const char *card_problem;
// 16 or 32.
extern uint8_t fat_bits;
extern uint32_t volume_sectors;
extern uint16_t sectors_read;

// Finds the volume, in the first FAT partition or at the start of the card.
bool open_card(const Driver *driver);

// There is one place of reading: opening the folder or a file leaves the last one.
void open_root(void);
bool next_entry(Entry *entry);
// Capitals and small letters count as the same.
bool find_file(const char *name, Entry *entry);
void open_file(const Entry *entry);
// Returns false unless it gave all `count` bytes. Skips them if `bytes` is 0.
bool read_bytes(void *bytes, uint16_t count);

#endif
