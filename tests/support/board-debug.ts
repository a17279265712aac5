import fs from 'node:fs';
import path from 'node:path';
import { crc32 } from 'node:zlib';

import { onTestFinished } from 'vitest';

import { Debugger, Machine } from '../../src-main/board/index.ts';
import { temporaryFolder } from './collection.ts';
import { root } from './shared.ts';

const bytesOf = (array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
export const frameChecksum = ({ picture, sound }) => `${crc32(bytesOf(picture.pixels))} ${crc32(bytesOf(sound))}`;

/** Returns a pixel's colour as 0xRRGGBB. */
export function colourAt({ width, pixels }, x, y) {
  const pixel = pixels[y * width + x];
  return ((pixel & 0xff) << 16) | (pixel & 0xff00) | ((pixel >> 16) & 0xff);
}

export function scratchFile(name, bytes) {
  const folder = temporaryFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  fs.writeFileSync(path.join(folder, name), Buffer.from(bytes));
  return path.join(folder, name);
}

/** Starts a core under the debugger, with its demo or else `program`. */
export function startDebugger(core, { isRelease = false, program, ...setup } = {}) {
  const rom = program && scratchFile('program.rom', program);
  const machine = new Machine({ core, rom, demos: path.join(root, 'resources/board'), ...setup });
  const debug = new Debugger(machine, { isRelease });
  onTestFinished(() => {
    debug.close();
    machine.close();
  });
  return {
    machine,
    debug,
    rom,
    run(frames = 1) {
      while (--frames > 0) debug.runFrame();
      return debug.runFrame();
    },
    sums: (frames) => Array.from({ length: frames }, () => frameChecksum(debug.runFrame())),
    /** Presses keys. `ShiftLeft+F7` holds the first while it taps the second. */
    press(...chords) {
      for (const codes of chords.map((chord) => chord.split('+'))) {
        for (const code of codes) debug.input({ kind: 'key', code, isDown: true });
        for (const code of codes.reverse()) debug.input({ kind: 'key', code, isDown: false });
      }
    },
    registers: () => debug.view().processor.registers,
  };
}
