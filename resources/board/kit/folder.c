// A folder's entries. A long name comes in pieces of 13 letters, last piece first, before the entry that it names.

#include <ctype.h>
#include "card.h"

#define DELETED 0xe5
#define LABEL 0x08
#define FOLDER 0x10
#define LONG_NAME 0x0f
#define LAST_PIECE 0x40

static const uint8_t LETTER_PLACES[13] = {1, 3, 5, 7, 9, 14, 16, 18, 20, 22, 24, 28, 30};
static uint8_t record[32];

static void take_piece(char *name) {
  uint16_t at = (uint8_t)((record[0] & 0x1f) - 1) * 13;
  for (uint8_t index = 0; index < 13 && at < NAME_LENGTH; index++) {
    uint16_t letter = *(uint16_t *)(record + LETTER_PLACES[index]);
    name[at++] = letter < 127 ? letter : '?';
  }
  if (record[0] & LAST_PIECE) name[at < NAME_LENGTH ? at : NAME_LENGTH] = 0;
}

static void take_short_name(char *name) {
  for (uint8_t index = 0; index < 11; index++) {
    uint8_t letter = record[index];
    if (letter == ' ') continue;
    if (index == 8) *name++ = '.';
    *name++ = letter > ' ' && letter < 127 ? letter : '?';
  }
  *name = 0;
}

static uint8_t short_name_checksum(void) {
  uint8_t sum = 0;
  for (uint8_t index = 0; index < 11; index++) sum = (uint8_t)(sum >> 1 | sum << 7) + record[index];
  return sum;
}

bool next_entry(Entry *entry) {
  bool has_long_name = false;
  uint8_t checksum = 0;
  entry->name[NAME_LENGTH] = 0;
  while (read_bytes(record, sizeof record) && record[0]) {
    uint8_t attributes = record[11];
    if (record[0] != DELETED && attributes == LONG_NAME) {
      take_piece(entry->name);
      has_long_name = (record[0] & 0x1f) == 1;
      checksum = record[13];
    } else if (record[0] == DELETED || attributes & LABEL) {
      has_long_name = false;
    } else {
      if (!has_long_name || checksum != short_name_checksum()) take_short_name(entry->name);
      entry->is_folder = attributes & FOLDER;
      entry->size = *(uint32_t *)(record + 28);
      entry->cluster = *(uint16_t *)(record + 26);
      if (fat_bits == 32) entry->cluster |= (uint32_t)*(uint16_t *)(record + 20) << 16;
      return true;
    }
  }
  return false;
}

bool find_file(const char *name, Entry *entry) {
  open_root();
  while (next_entry(entry)) {
    const char *wanted = name, *found = entry->name;
    while (*wanted && toupper(*wanted) == toupper(*found)) wanted++, found++;
    if (!*wanted && !*found && !entry->is_folder) return true;
  }
  return false;
}
