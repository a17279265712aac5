import fs from 'node:fs';
import path from 'node:path';

import type { Page } from '@playwright/test';

import type { Bridge, Inspection } from '../src-preload/contract.ts';
import { launchApp } from '../tests/support/electron.ts';
import { median, row } from './measure.ts';

// prettier-ignore
export const BOARD_APP_COLUMNS = [
  'lesson', 'frames a second', 'nominal', 'worst gap', 'sound underruns', 'input to picture (median, worst)',
];

const SECONDS = 10;
const MOVES = 40;
const LESSONS = ['6', '8', '9', 'test'];
/** The lesson for measuring latency. Only its cursor moves, in the frame that gets the mouse's report. */
const WITH_CURSOR = '9';

interface Canvas {
  getContext(kind: '2d'): { putImageData(...given: unknown[]): void };
  dispatchEvent(event: unknown): void;
}
/** As much of the window as is used here, where there are no types for a browser. */
declare const window: {
  cartwright: Bridge;
  document: { querySelector(selector: 'canvas'): Canvas };
  MouseEvent: new (type: string, init: object) => unknown;
};

async function launch(page: Page, text: string): Promise<void> {
  for (let id; id === undefined; await page.waitForTimeout(100)) {
    id = await page.evaluate(async (text) => {
      const tiles = await window.cartwright.call('tiles', { query: { text }, offset: 0, limit: 1 });
      const id = 'value' in tiles ? tiles.value[0]?.id : undefined;
      const started = id === undefined ? undefined : await window.cartwright.call('launch', { id });
      if (started && 'error' in started) throw new Error(started.error.message);
      return id;
    }, text);
  }
}

async function takePace(run: number): Promise<Inspection['pace']> {
  const seen = await window.cartwright.call('boardInspect', { run, address: 0 });
  if ('error' in seen) throw new Error(seen.error.message);
  return seen.value.pace;
}

/** Milliseconds from each move of the mouse until the canvas is drawn on. */
async function delays(moves: number): Promise<number[]> {
  const canvas = window.document.querySelector('canvas');
  const context = canvas.getContext('2d');
  const draw = context.putImageData.bind(context);
  const found: number[] = [];
  while (found.length < moves) {
    await new Promise((next) => setTimeout(next, 50 + Math.random() * 15));
    const began = performance.now();
    canvas.dispatchEvent(new window.MouseEvent('mousemove', { bubbles: true, movementX: found.length % 2 ? 8 : -8 }));
    await new Promise<void>((drawn) => (context.putImageData = (...given) => (draw(...given), drawn())));
    found.push(performance.now() - began);
  }
  return found;
}

async function boardApp(scratch: string): Promise<void> {
  const home = path.join(scratch, 'board-home');
  const folder = path.join(home, 'games/MiST Board');
  fs.mkdirSync(folder, { recursive: true });
  for (const id of LESSONS) fs.writeFileSync(path.join(folder, `Bench${id}.lesson`), `lesson = "${id}"\n`);
  fs.writeFileSync(path.join(home, 'settings.toml'), 'welcomed = true\n[api]\nport = 0\n');

  const app = await launchApp({ home });
  try {
    const page = await app.firstWindow();
    await page.getByRole('navigation').first().waitFor();
    const underruns = async (): Promise<number> =>
      Number(await page.locator('[data-underruns]').getAttribute('data-underruns'));
    for (const [at, id] of LESSONS.entries()) {
      await launch(page, `Bench${id}`);
      await page.waitForTimeout(2000);
      const before = await underruns();
      await page.evaluate(takePace, at + 1);
      await page.waitForTimeout(SECONDS * 1000);
      const { frames, seconds, boardSeconds, worstGapMs } = await page.evaluate(takePace, at + 1);
      const gaps = (await underruns()) - before;
      const lags = id === WITH_CURSOR ? await page.evaluate(delays, MOVES) : undefined;
      const inFrames = (ms: number): string => (((ms / 1000) * frames) / boardSeconds).toFixed(1);
      // Sound that never reached the speakers would have no underruns either. Sound that did runs dry in a pause.
      await page.evaluate((run) => window.cartwright.call('boardAct', { run, action: 'pause' }), at + 1);
      await page.waitForTimeout(500);
      const wasHeard = (await underruns()) > before + gaps;
      row(
        id,
        (frames / seconds).toFixed(2),
        (frames / boardSeconds).toFixed(2),
        `${worstGapMs.toFixed(1)} ms`,
        wasHeard ? String(gaps) : 'no sound',
        lags ? `${inFrames(median(lags))}, ${inFrames(Math.max(...lags))} frames` : '',
      );
    }
  } finally {
    await app.close();
  }
}

export const BOARD_APP: Record<string, (scratch: string) => Promise<void>> = { 'board-app': boardApp };
