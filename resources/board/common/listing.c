#include "listing.h"

#define ROWS 9
#define NAME_COLUMNS 27
#define TICKS_A_SECOND 70

// The last takes all the entries that there is no room to show.
static Entry entries[ROWS + 1];
static uint8_t sector[SECTOR_SIZE];

static void show_entry(Entry *entry, uint8_t y) {
  print_at(4, y, entry->is_folder ? YELLOW : WHITE, "");
  for (uint8_t at = 0; at < NAME_COLUMNS && entry->name[at]; at++)
    print_letter(at == NAME_COLUMNS - 1 && entry->name[NAME_COLUMNS] ? '>' : entry->name[at]);
  print_at(116, y, GREY, "");
  if (entry->is_folder) print("    Folder");
  else print_number(entry->size, 10);
}

static bool list(const Driver *driver) {
  uint16_t start = ticks, count = 0;
  if (!open_card(driver)) return false;
  open_root();
  while (next_entry(&entries[count < ROWS ? count : ROWS])) count++;
  uint16_t taken = ticks - start;
  if (card_problem) return false;

  fill(0, TITLE_HEIGHT, WIDTH, HEIGHT, BLACK);
  print_at(4, 12, CYAN, "FAT");
  print_number(fat_bits, 0);
  print(", ");
  print_number((volume_sectors + 1024) / 2048, 0);
  print(" MB, ");
  print_number(count, 0);
  print(count == 1 ? " entry" : " entries");
  if (count > ROWS) print(", first 9");
  for (uint8_t row = 0; row < ROWS && row < count; row++) show_entry(&entries[row], 21 + row * LETTER_HEIGHT);

  fill(4, 77, 152, 1, SLATE);
  print_at(4, 80, GREY, "Listed in ");
  print_number((uint32_t)taken * 1000 / TICKS_A_SECOND, 0);
  print(" ms, from ");
  print_number(sectors_read, 0);
  print(" sectors");
  return true;
}

static void measure(const Driver *driver) {
  fill(4, 94, 152, 3, SLATE);
  wait_for_tick();
  uint16_t start = ticks, count = 0;
  while (ticks - start < TICKS_A_SECOND && driver->read(count & 15, sector)) count++;
  uint16_t speed = (uint32_t)count * (TICKS_A_SECOND / 2) / (ticks - start);
  print_at(4, 87, GREEN, "Reads ");
  print_number(speed, 0);
  print(" KB a second");
  fill(4, 94, speed < 152 ? speed : 152, 3, GREEN);
}

void show_card(const char *lesson, const char *title, const Driver *driver) {
  start_page(lesson, title);
  print_at(4, 12, GREY, "Reading the card...");
  for (const char *shown = 0; !list(driver); shown = card_problem) {
    if (card_problem != shown) {
      fill(0, TITLE_HEIGHT, WIDTH, HEIGHT, BLACK);
      print_at(16, 45, ORANGE, card_problem);
    }
    for (uint8_t pause = TICKS_A_SECOND / 2; pause; pause--) wait_for_tick();
  }
  measure(driver);
}
