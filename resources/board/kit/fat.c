// The volume, and reading along a chain of clusters.

#include <string.h>
#include "card.h"

#define NO_SECTOR 0xffffffff
// The most that FAT allows, which also ends a damaged folder whose chain is a ring.
#define MAX_FOLDER_SIZE (65536 * 32)
#define WORD_AT(offset) (*(uint16_t *)(buffer + (offset)))
#define LONG_AT(offset) (*(uint32_t *)(buffer + (offset)))

const char *card_problem;
uint8_t fat_bits;
uint32_t volume_sectors;
uint16_t sectors_read;

static const Driver *card;
static uint8_t buffer[SECTOR_SIZE];
static uint32_t buffered;

static uint32_t table_start, root_start, data_start, clusters, root_cluster;
static uint16_t root_sectors;
static uint8_t cluster_sectors;

// Where reading goes on. Cluster 0 is FAT16's root folder, which lies before the clusters.
static uint32_t cluster, next_sector, bytes_left;
static uint16_t sectors_left, offset;
static bool is_file;

static bool fail(const char *problem) {
  card_problem = problem;
  return false;
}

static bool load(uint32_t sector) {
  if (sector == buffered) return true;
  buffered = NO_SECTOR;
  if (!card->read(sector, buffer)) return fail("The card cannot be read.\nIs its image cut short?");
  buffered = sector;
  sectors_read++;
  return true;
}

static bool is_boot_sector(void) {
  return (buffer[0] == 0xeb || buffer[0] == 0xe9) && WORD_AT(11) == SECTOR_SIZE && buffer[13] && buffer[16];
}

static uint32_t first_fat_partition(void) {
  if (WORD_AT(510) != 0xaa55) return 0;
  for (uint16_t row = 446; row < 510; row += 16)
    if (memchr("\x01\x04\x06\x0b\x0c\x0e", buffer[row + 4], 6)) return LONG_AT(row + 8);
  return 0;
}

bool open_card(const Driver *driver) {
  card = driver;
  card_problem = 0;
  buffered = NO_SECTOR;
  sectors_read = 0;
  if (!card->start() || !load(0)) return fail("There is no card.\nInsert one, or start with --sd.");
  uint32_t start = is_boot_sector() ? 0 : first_fat_partition();
  if (!load(start)) return false;
  if (!is_boot_sector()) return fail("The card has no FAT volume.\nFormat it as FAT16 or FAT32.");

  uint32_t table_sectors = WORD_AT(22) ? WORD_AT(22) : LONG_AT(36);
  volume_sectors = WORD_AT(19) ? WORD_AT(19) : LONG_AT(32);
  cluster_sectors = buffer[13];
  root_sectors = (WORD_AT(17) + 15) / 16;
  table_start = start + WORD_AT(14);
  root_start = table_start + table_sectors * buffer[16];
  data_start = root_start + root_sectors;
  clusters = (volume_sectors - (data_start - start)) / cluster_sectors;
  // The count of clusters should decide, but mkfs.fat makes FAT32 with too few if asked to.
  fat_bits = WORD_AT(22) ? 16 : 32;
  root_cluster = LONG_AT(44);
  if (fat_bits == 16 && clusters < 4085) return fail("The card is FAT12.\nFormat it as FAT16 or FAT32.");
  return true;
}

static bool enter(uint32_t next) {
  if (next - 2 >= clusters) return fail("The card's FAT is damaged.\nRepair it with fsck or chkdsk.");
  cluster = next;
  next_sector = data_start + (next - 2) * cluster_sectors;
  sectors_left = cluster_sectors;
  return true;
}

static bool enter_next(void) {
  if (!cluster) return false;
  bool is_wide = fat_bits == 32;
  if (!load(table_start + (is_wide ? cluster >> 7 : cluster >> 8))) return false;
  uint8_t place = cluster;
  uint32_t next = is_wide ? LONG_AT((place & 127) * 4) & 0x0fffffff : WORD_AT(place * 2);
  // Only a folder may end here: a file ends with its size.
  if (!is_file && next >= (is_wide ? 0x0ffffff8 : 0xfff8)) return false;
  return enter(next);
}

static void begin(uint32_t size) {
  card_problem = 0;
  cluster = sectors_left = 0;
  bytes_left = size;
  offset = SECTOR_SIZE;
}

void open_root(void) {
  is_file = false;
  begin(MAX_FOLDER_SIZE);
  if (fat_bits == 32) enter(root_cluster);
  else next_sector = root_start, sectors_left = root_sectors;
}

void open_file(const Entry *entry) {
  is_file = true;
  begin(entry->size);
  if (entry->size) enter(entry->cluster);
}

bool read_bytes(void *bytes, uint16_t count) {
  uint8_t *to = bytes;
  if (count > bytes_left) return false;
  bytes_left -= count;
  while (count) {
    if (offset == SECTOR_SIZE) {
      if (!sectors_left && !enter_next() || !load(next_sector)) return false;
      next_sector++;
      sectors_left--;
      offset = 0;
    }
    uint16_t part = SECTOR_SIZE - offset;
    if (part > count) part = count;
    if (to) {
      memcpy(to, buffer + offset, part);
      to += part;
    }
    offset += part;
    count -= part;
  }
  return true;
}
