// The board as a C program sees it. Needs sdcc 4.2 or later.
//
// 0x0000-0x7fff  reads ROM (4K, mirrored, in lessons 3 to 5), but writes video memory
// 0x8000-0xffff  RAM (4K, mirrored, in lesson 3), with the variables at the bottom and the stack at the top

#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stdint.h>

// Interrupts: 70 a second in lessons 6, 7 and 10, 50 in lesson 8, and none in the others.

extern volatile uint16_t ticks;
// If set, this is called by each interrupt.
extern void (*volatile on_tick)(void);
#define wait_for_tick() __asm__("halt")

// The screen. A byte is a pixel, RRRGGGBB.

#define WIDTH 160
#define HEIGHT 100
// The second copy of video memory, since the first starts at C's null pointer. A read gives ROM, so memset, which
// sdcc turns into a copy from each byte to the next, does not work here: use fill. memcpy to the screen does.
#define SCREEN ((uint8_t *)0x4000)

// Red and green from 0 to 7, blue from 0 to 3.
#define RGB(red, green, blue) ((uint8_t)((red) << 5 | (green) << 2 | (blue)))
#define BLACK RGB(0, 0, 0)
#define NAVY RGB(0, 0, 1)
#define SLATE RGB(1, 2, 1)
#define GREY RGB(4, 4, 2)
#define WHITE RGB(7, 7, 3)
#define RED RGB(7, 1, 1)
#define ORANGE RGB(7, 4, 0)
#define YELLOW RGB(7, 6, 1)
#define GREEN RGB(2, 7, 1)
#define CYAN RGB(2, 6, 3)
#define BLUE RGB(1, 3, 3)
#define PINK RGB(7, 3, 3)

// The address of a pixel, which must be on the screen.
uint8_t *pixel_at(uint8_t x, uint8_t y);
// Sets `count` pixels from this address on.
void fill_run(uint8_t *start, uint8_t count, uint8_t colour);
// These leave out what lies beyond the screen.
void plot(uint8_t x, uint8_t y, uint8_t colour);
void fill(uint8_t x, uint8_t y, uint8_t width, uint8_t height, uint8_t colour);
void line(uint8_t x, uint8_t y, uint8_t to_x, uint8_t to_y, uint8_t colour);
#define clear(colour) fill(0, 0, WIDTH, HEIGHT, colour)

// Text: 40 columns and 16 lines of capitals. Small letters are drawn as capitals.

#define LETTER_WIDTH 4
#define LETTER_HEIGHT 6

// Where the next letter goes, in pixels, and its colours. Nothing wraps or scrolls: what does not fit is left out.
extern uint8_t text_x, text_y, ink, paper;

// A letter's five rows, one octal digit each.
uint16_t letter_shape(char letter);
// '\n' goes to the next line, below the start of the last print_at.
void print_letter(char letter);
void print(const char *text);
void print_at(uint8_t x, uint8_t y, uint8_t colour, const char *text);
// With spaces in front, up to `width`.
void print_number(uint32_t number, uint8_t width);
void print_hex(uint16_t number, uint8_t digits);
// Each dot is `size` pixels wide, and the paper is not drawn.
void print_large(uint8_t x, uint8_t y, uint8_t size, uint8_t colour, const char *text);
// Clears the screen to black below a title bar, which is TITLE_HEIGHT high.
void start_page(const char *lesson, const char *title);
#define TITLE_HEIGHT 9

// From -127 to 127. A full turn is 256.
int8_t sine(uint8_t angle);
// The same series after every start, unless you set the seed, to anything but 0.
uint8_t random_byte(void);
extern uint16_t random_seed;

// Lesson 7a: the SD card's pins. card.h reads sectors and files through these ports and the next.
__sfr __at(0x00) CARD_PINS;
#define PIN_DESELECT 1
#define PIN_CLOCK 2
#define PIN_TO_CARD 4
#define PIN_FROM_CARD 8

// Lessons 7b and 8: a write to SPI_DATA exchanges a byte with the card, which takes 16 clocks.
__sfr __at(0x00) SPI_DATA;
__sfr __at(0x01) SPI_DESELECT;

// Lesson 7c: set the sector's number and write 1 to BLOCK_CONTROL. When that reads 0, BLOCK_DATA gives 512 bytes.
__sfr __at(0x00) BLOCK_SECTOR_3;
__sfr __at(0x01) BLOCK_SECTOR_2;
__sfr __at(0x02) BLOCK_SECTOR_1;
__sfr __at(0x03) BLOCK_SECTOR_0;
__sfr __at(0x04) BLOCK_CONTROL;
__sfr __at(0x05) BLOCK_DATA;

// Lesson 8: the YM2149.
__sfr __at(0x10) YM_REGISTER;
__sfr __at(0x11) YM_VALUE;

// Lesson 9: the keys that are held, and the mouse's signed movement since the last read. Up is positive.
__sfr __at(0x20) KEYS;
#define KEY_SPACE 1
#define KEY_S 2
#define KEY_C 4
__sfr __at(0x30) MOUSE_X;
__sfr __at(0x31) MOUSE_Y;
__sfr __at(0x32) MOUSE_BUTTONS;
#define BUTTON_LEFT 1
#define BUTTON_RIGHT 2

// Lesson 9: the 8x8 cursor. Where its mask is 1, its shape picks one of two colours. Elsewhere a 1 casts a shadow.
#define CURSOR_COLOURS ((volatile uint8_t *)0x3efb)
// X in the high four bits, Y in the low four.
#define CURSOR_HOT_SPOT (*(volatile uint8_t *)0x3efd)
#define CURSOR_X (*(volatile uint8_t *)0x3efe)
#define CURSOR_Y (*(volatile uint8_t *)0x3eff)
#define CURSOR_SHAPE ((volatile uint8_t *)0x3f00)
#define CURSOR_MASK ((volatile uint8_t *)0x3f08)

#endif
