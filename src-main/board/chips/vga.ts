// The VGA controller: 160 by 100 pixels of RGB332, each 4 by 4 dots of the mode 640x400 at 70 Hz.
//
// Pins:       a write port with 14 address lines; scanlines; red, green, blue and the syncs.
// Registers:  16,000 bytes of write-only video memory, row by row from the top left. Those of cursor.ts may follow.
// Timing:     25.175 MHz. A line is 640 dots, then 16, 96 of sync and 48. A frame is 400 lines, then 12, 2 of sync and 35.
// Not:        a write that lands within the four dots of its own pixel, which shows here in all four or in none.

import { PLAIN_VIDEO, type Timing, type Video } from '../core/index.ts';
import { type Cursor, DARK } from './cursor.ts';
import { type Expansion, halved, padded, toPixel } from './dac.ts';

export const COLUMNS = 160;
export const ROWS = 100;
export const VIDEO_BYTES = COLUMNS * ROWS;

/** The bits of `Signals.layers`. */
export const LAYERS = { bitmap: 1, cursor: 2, scanlines: 4, shadow: 8 } as const;

const WIDTH = 640;
const HEIGHT = 400;
const TIMING: Timing = { clock: 25_175_000, columns: 800, lines: 449 };
const LINE = TIMING.columns;

// The beam's place is counted in dots from the start of the vertical blank, not from the top left. So what a program
// draws in answer to input and to the vsync interrupt is in the picture of the same frame.
export const VSYNC_DOT = 12 * LINE + WIDTH + 16;
export const PICTURE_DOT = (TIMING.lines - HEIGHT) * LINE;
export const FRAME_DOTS = TIMING.lines * LINE;

/** Draws late: only when a write would alter what the beam has passed, or when the picture is asked for. */
export class Vga {
  readonly memory = new Uint8Array(VIDEO_BYTES);
  /** What the beam last showed for each pixel of each line: a colour, perhaps with `DARK`. */
  readonly shown = new Uint16Array(COLUMNS * HEIGHT);
  /** The dot up to which `shown` is of this frame. */
  drawn = PICTURE_DOT;
  layers = 0x0f;
  hasScanlines = false;

  readonly #video: Video = {
    timing: TIMING,
    width: WIDTH,
    height: HEIGHT,
    pixels: new Uint32Array(WIDTH * HEIGHT),
    ...PLAIN_VIDEO,
  };
  /** Signed, because numbers above 2^31 are slow. */
  readonly #pixels = new Int32Array(this.#video.pixels.buffer);
  readonly #palette: Int32Array;
  readonly #cursor: Cursor | undefined;
  /** For each line: 2 if it has changed since the beam last entered it, 1 while the beam is redrawing it, else 0. */
  readonly #stale = new Uint8Array(HEIGHT);

  constructor(expand: Expansion = padded, cursor?: Cursor) {
    this.#cursor = cursor;
    this.#palette = Int32Array.from({ length: 2 * DARK }, (_, colour) =>
      toPixel(colour & DARK ? halved(expand(colour & 0xff)) : expand(colour)),
    );
    this.refresh();
  }

  get video(): Video {
    return this.#video;
  }

  /** After the fields, or the cursor's, have been set from outside. */
  refresh(): void {
    this.#stale.fill(2);
    this.shown.forEach((colour, place) => this.#paint(place, colour));
  }

  /** A whole picture at once. What it leaves out is black. */
  load(bytes: Uint8Array): void {
    this.memory.fill(0).set(bytes.subarray(0, VIDEO_BYTES));
    this.#stale.fill(2);
  }

  beginFrame(hasScanlines: boolean, layers: number): void {
    if (hasScanlines !== this.hasScanlines || layers !== this.layers) this.#stale.fill(2);
    this.hasScanlines = hasScanlines;
    this.layers = layers;
    this.drawn = PICTURE_DOT;
  }

  reset(): void {
    if (!this.#cursor) return;
    this.#cursor.reset();
    this.#touchCursor(this.#cursor);
  }

  /** `dot` is where the beam is. */
  write(address: number, value: number, dot: number): void {
    if (address >= VIDEO_BYTES) return this.#writeCursor(address, value, dot);
    if (this.memory[address] === value) return;
    const row = (address / COLUMNS) | 0;
    const top = PICTURE_DOT + row * 4 * LINE;
    if (dot > top && this.drawn < top + 4 * LINE) this.drawTo(dot);
    this.memory[address] = value;
    this.#touch(row);
  }

  drawTo(dot: number): void {
    const end = Math.min(dot, FRAME_DOTS) - PICTURE_DOT;
    const stale = this.#stale;
    let at = this.drawn - PICTURE_DOT;
    while (at < end) {
      const line = (at / LINE) | 0;
      const start = line * LINE;
      const stop = Math.min(end, start + LINE);
      if (at === start) stale[line]! >>= 1;
      if (stale[line]) this.#draw(line, (at - start + 3) >> 2, Math.min(COLUMNS, (stop - start + 3) >> 2));
      at = stop;
    }
    this.drawn = at + PICTURE_DOT;
  }

  #writeCursor(address: number, value: number, dot: number): void {
    const cursor = this.#cursor;
    if (!cursor?.isChangedBy(address, value)) return;
    this.drawTo(dot);
    this.#touchCursor(cursor);
    cursor.write(address, value);
    this.#touchCursor(cursor);
  }

  #touchCursor({ top }: Cursor): void {
    for (let row = top; row < top + 8; row++) if ((row & 0xff) < ROWS) this.#touch(row & 0xff);
  }

  #touch(row: number): void {
    const stale = this.#stale;
    stale[row * 4] = stale[row * 4 + 1] = stale[row * 4 + 2] = stale[row * 4 + 3] = 2;
  }

  #draw(line: number, from: number, to: number): void {
    const { memory, shown, layers } = this;
    const row = line >> 2;
    const source = row * COLUMNS;
    const target = line * COLUMNS;
    const visible = layers & LAYERS.bitmap ? 0xff : 0;
    const dark = this.hasScanlines && layers & LAYERS.scanlines && line & 1 ? DARK : 0;
    const cursor = layers & LAYERS.cursor && this.#cursor?.covers(row) ? this.#cursor : undefined;
    for (let column = from; column < to; column++) {
      let colour = memory[source + column]! & visible;
      if (cursor) colour = cursor.over(colour, column, row, (layers & LAYERS.shadow) !== 0);
      colour |= dark;
      if (shown[target + column] === colour) continue;
      shown[target + column] = colour;
      this.#paint(target + column, colour);
    }
  }

  #paint(place: number, colour: number): void {
    const pixels = this.#pixels;
    const at = place * 4;
    pixels[at] = pixels[at + 1] = pixels[at + 2] = pixels[at + 3] = this.#palette[colour]!;
  }
}
