// Reads song.ym: YM5 or YM6, not packed, with the 16 registers of each frame side by side.

#include "card.h"

#define FRAME_SIZE 16
#define TEXT_LENGTH 38

extern char song_title[TEXT_LENGTH + 1], song_author[TEXT_LENGTH + 1];
extern uint32_t song_frames;
// The number of the frame that read_frame gives next.
extern uint32_t next_frame;

// Both return what is wrong, or 0. After the last frame, the song goes on from its loop.
const char *open_song(void);
const char *read_frame(uint8_t *registers);
