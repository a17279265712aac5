import { hex } from '../bytes.ts';
import type { Picture } from '../host/model.ts';
import { Canvas, LETTER_WIDTH } from './canvas.ts';
import type { Display } from './model.ts';

const COLOURS: Record<Display, number> = { view: 0xffffff, system: 0xff6050, target: 0x60a0ff };
const BUS_COLOUR = 0xa0a0a0;
const LABELS: Record<Display, string> = { view: 'view', system: 'sys', target: 'tgt' };

/** Draws the debug bus and the chosen byte, in binary and hex, over the bottom left of a picture. */
export class Overlay {
  /** A copy, since the host may show its own picture again, in a pause or a freeze. */
  #pixels = new Uint32Array(0);

  over(picture: Picture, debugBus: number, display: Display, value: number): Picture {
    const rows: [string, number, number][] = [];
    if (debugBus !== 0 || display === 'system') rows.push(['bus', debugBus, BUS_COLOUR]);
    if (value !== 0 || display !== 'view') rows.push([LABELS[display], value, COLOURS[display]]);
    if (rows.length === 0) return picture;

    const { width, height } = picture;
    if (this.#pixels.length !== width * height) this.#pixels = new Uint32Array(width * height);
    this.#pixels.set(picture.pixels.subarray(0, width * height));
    const canvas = new Canvas(width, height, this.#pixels);
    const scale = Math.max(1, Math.floor(Math.min(width / 320, height / 200)));
    const top = height - (rows.length * 10 + 7) * scale;
    canvas.box(4 * scale, top, (17 * LETTER_WIDTH + 5) * scale, (rows.length * 10 + 3) * scale, 0);
    rows.forEach(([label, byte, colour], row) => {
      const bits = byte.toString(2).padStart(8, '0');
      const text = `${label.padEnd(4)} ${bits.slice(0, 4)} ${bits.slice(4)} ${hex(byte, 2)}`;
      canvas.text(7 * scale, top + (row * 10 + 3) * scale, text, colour, scale);
    });
    return { ...picture, pixels: this.#pixels };
  }
}
