import fs from 'node:fs';
import path from 'node:path';

import { Machine } from '../src-main/board/host/machine.ts';
import type { Setup } from '../src-main/board/host/model.ts';
import { LESSONS } from '../src-main/board/lessons/index.ts';
import { median, row } from './measure.ts';

export const BOARD_COLUMNS = ['the board, with video and sound', 'a frame', 'slowest frame', 'times real time'];

const DEMOS = path.resolve(import.meta.dirname, '../resources/board');
const ROUNDS = 5;
const FRAMES = 350;

/** Changes pixels as fast as a Z80 can: LD SP,3E80; INC H; INC L; LD B,80; 100 times PUSH HL; DJNZ; JP 0. */
const FLOOD = Uint8Array.of(0x31, 0x80, 0x3e, 0x24, 0x2c, 0x06, 80, ...Array<number>(100).fill(0xe5), 0x10, 0x9a, 0xc3, 0, 0); // prettier-ignore

function measureBoard(what: string, setup: Omit<Setup, 'demos'>): void {
  const machine = new Machine({ ...setup, demos: DEMOS });
  const times: number[] = [];
  const round = (): number => {
    let emulated = 0;
    let spent = 0;
    for (let left = FRAMES; left > 0; left--) {
      const began = performance.now();
      emulated += machine.runFrame().seconds;
      times.push(performance.now() - began);
      spent += times.at(-1)! / 1000;
    }
    return emulated / spent;
  };
  try {
    const ratio = median(Array.from({ length: ROUNDS }, round));
    // The first round's frames wait for the compiler.
    const settled = times.slice(FRAMES);
    row(what, ...[median(settled), Math.max(...settled)].map((ms) => `${ms.toFixed(2)} ms`), `${ratio.toFixed(0)}×`);
  } finally {
    machine.close();
  }
}

async function board(scratch: string): Promise<void> {
  const rom = path.join(scratch, 'flood.rom');
  const ini = path.join(scratch, 'mist.ini');
  fs.writeFileSync(rom, FLOOD);
  fs.writeFileSync(ini, '[mist]\nypbpr=1\n');
  for (const { id } of LESSONS) measureBoard(`lesson ${id}'s demo`, { core: id });
  measureBoard("lesson 12's demo in YPbPr", { core: '12', ini });
  measureBoard('lesson 8, redrawing the screen without a pause', { core: '8', rom });
}

export const BOARD: Record<string, (scratch: string) => Promise<void>> = { board };
