// The test core's two still pictures. Each is drawn in the four layers that `gfx_en` switches.

import type { Canvas } from '../debug/canvas.ts';
import { LETTER_WIDTH } from '../debug/canvas.ts';

export const WIDTH = 320;
export const HEIGHT = 240;

export const LAYER = { background: 1, shapes: 2, text: 4, motion: 8 };
export const INK = {
  background: 0x14161c,
  panel: 0x22252e,
  line: 0x434855,
  dim: 0x9298a6,
  text: 0xf0f0f0,
  accent: 0xffb040,
  good: 0x60d080,
  bad: 0xff6050,
};

/** White, yellow, cyan, green, magenta, red, blue and black, as factors of a level. */
const BARS = [0x010101, 0x010100, 0x000101, 0x000100, 0x010001, 0x010000, 0x000001, 0];

export function centred(canvas: Canvas, y: number, text: string, colour: number, scale = 1): void {
  canvas.text((WIDTH - text.length * LETTER_WIDTH * scale + scale) >> 1, y, text, colour, scale);
}

/** The colour of the round card at a place in its 208 by 208 square. */
function cardColour(x: number, y: number): number {
  if (y < 28 || y >= 180) return y < 28 ? INK.text : INK.accent;
  if (y < 84) return BARS[Math.floor(x / 26)]! * 0xbf;
  if (y < 124) return 0;
  // Gratings of 4, 3, 2 and 1 pixels, which show how evenly the picture is scaled.
  if (y < 150) return Math.floor(x / (4 - Math.floor(x / 52))) % 2 ? 0xe0e0e0 : 0x101010;
  return Math.round((Math.floor(x / 26) * 255) / 7) * 0x010101;
}

export function drawCard(canvas: Canvas, layers: number): void {
  if (layers & LAYER.background) {
    canvas.box(0, 0, WIDTH, HEIGHT, INK.panel);
    for (let x = 20; x < WIDTH; x += 20) canvas.box(x, 0, 1, HEIGHT, INK.line);
    for (let y = 20; y < HEIGHT; y += 20) canvas.box(0, y, WIDTH, 1, INK.line);
    // A broken border shows whether the edges are cut off.
    for (let at = 0; at < WIDTH; at += 20) {
      for (const y of [0, HEIGHT - 2]) canvas.box(at + 5, y, 11, 2, INK.text);
      for (const x of [0, WIDTH - 2]) canvas.box(x, at + 5, 2, 11, INK.text);
    }
  }
  if (layers & LAYER.shapes) {
    for (let y = -2; y < 210; y++) {
      for (let x = -2; x < 210; x++) {
        const distance = Math.hypot(x - 103.5, y - 103.5);
        if (distance < 106) canvas.box(56 + x, 16 + y, 1, 1, distance < 104 ? cardColour(x, y) : INK.text);
      }
    }
    // Four different corners show which way the picture is turned, and the order of its colours.
    [0xff0000, 0x00ff00, 0x0000ff, 0xffffff].forEach((colour, corner) =>
      canvas.box(corner & 1 ? 281 : 21, corner & 2 ? 201 : 21, 19, 19, colour),
    );
  }
  if (layers & LAYER.text) {
    centred(canvas, 28, 'Top', INK.background);
    centred(canvas, 106, 'Cartwright', INK.text, 2);
    centred(canvas, 201, 'Tab: next screen', INK.background);
  }
}

export function drawRamps(canvas: Canvas, layers: number): void {
  if (layers & LAYER.shapes) {
    for (let level = 0; level < 256; level++) {
      canvas.box(32 + level, 38, 1, 26, level * 0x010101);
      [0x010000, 0x000100, 0x000001].forEach((hue, row) => canvas.box(32 + level, 66 + row * 16, 1, 14, level * hue));
      canvas.box(32 + level, 130, 1, 22, (level >> 4) * 0x111111);
    }
    // Black and white lines give half the light, whatever the gamma; so does one of the greys between them.
    for (let y = 0; y < 36; y++) canvas.box(32, 172 + y, 256, 1, y & 1 ? 0xffffff : 0);
  }
  if (layers & LAYER.text) {
    canvas.text(32, 28, 'Every level', INK.dim);
    canvas.text(32, 120, 'Sixteen steps', INK.dim);
    canvas.text(32, 162, 'Gamma: the grey that matches the lines', INK.dim);
  }
  for (let patch = 0; patch < 8; patch++) {
    const gamma = 1.4 + patch / 5;
    const grey = Math.round(255 * 0.5 ** (1 / gamma)) * 0x010101;
    if (layers & LAYER.shapes) canvas.box(39 + patch * 32, 180, 18, 20, grey);
    if (layers & LAYER.text) canvas.text(39 + patch * 32, 212, gamma.toFixed(1), INK.text);
  }
}
