import fs from 'node:fs';
import path from 'node:path';

import { DEMOS } from '../../scripts/demos/index.ts';

/** The kit's letters, by their shapes. */
const LETTERS = new Map(
  [...fs.readFileSync(path.join(DEMOS, 'kit', 'font.c'), 'utf8').matchAll(/\b0[0-7]{5}\b/g)].map(([shape], at) => [
    parseInt(shape, 8),
    String.fromCharCode(at + (at > 64 ? 58 : 32)),
  ]),
);

/** The colour of one of the board's 160 by 100 pixels, from the first line that shows it. */
export function pixelOf(machine) {
  const { pixels, width, height } = machine.present().picture;
  return (x, y) => pixels[((y * height) / 100) * width + (x * width) / 160] & 0xffffff;
}

/** Reads the text on the screen in the kit's font, from each place where a line could start. */
export function textOn(machine) {
  const pixel = pixelOf(machine);
  const letterAt = (x, y) => {
    let shape = 0;
    for (let dot = 0; dot < 15; dot++)
      shape = shape * 2 + Number(pixel(x + (dot % 3), y + Math.floor(dot / 3)) !== pixel(x + 3, y));
    return LETTERS.get(shape) ?? '·';
  };
  const lines = [];
  for (let y = 0; y < 95; y++) {
    for (let left = 0; left < 4; left++) {
      const line = Array.from({ length: left ? 39 : 40 }, (_, column) => letterAt(left + column * 4, y)).join('');
      if (/[A-Z]{3}/.test(line)) lines.push(line.replace(/ +/g, ' ').trim());
    }
  }
  return lines.join('\n');
}
