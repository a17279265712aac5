import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import type { Page } from '@playwright/test';

import type { Bridge } from '../src-preload/contract.ts';
import { launchApp } from '../tests/support/electron.ts';
import { TEST_SYSTEMS, testRom } from '../tests/support/test-roms/index.ts';
import { row } from './measure.ts';

export const PLAYER_COLUMNS = ['console', 'core', 'emulation alone', 'on screen, 1280×720', 'on screen, 3840×2160'];

const SIZES = [
  [1280, 720],
  [3840, 2160],
] as const;
const SECONDS = 3;

/** As much of the window as is used here, where there are no types for a browser. */
declare const window: {
  cartwright: Bridge;
  0?: { core?: { frames: number; step(): void } };
  requestAnimationFrame(next: () => void): void;
};

/** Measures the core's speed with the game paused and nothing painted, so that the display has no part in it. */
function emulation(seconds: number): string {
  const core = window[0]!.core!;
  const began = performance.now();
  const before = core.frames;
  while (performance.now() - began < seconds * 1000) core.step();
  const each = (performance.now() - began) / (core.frames - before);
  return `${(1000 / each).toFixed(0)} fps (${each.toFixed(2)} ms)`;
}

/** Measures the frames run and shown. A display that falls behind is shown fewer frames than were run, while the game keeps its speed. */
async function onScreen(seconds: number): Promise<string> {
  const core = window[0]!.core!;
  const began = performance.now();
  const before = core.frames;
  let shown = 0;
  for (let last = before; performance.now() - began < seconds * 1000; last = core.frames) {
    await new Promise<void>((next) => window.requestAnimationFrame(next));
    if (core.frames > last) shown++;
  }
  const rate = (frames: number): string => ((frames * 1000) / (performance.now() - began)).toFixed(1);
  return `${rate(core.frames - before)} run, ${rate(shown)} shown`;
}

/** Gives the core's name, or nothing if this build has none for the console. */
function launch(page: Page, system: string): Promise<string | undefined> {
  return page.evaluate(async (system) => {
    const tiles = await window.cartwright.call('tiles', {
      query: { system, text: 'Colour Test' },
      offset: 0,
      limit: 1,
    });
    if ('error' in tiles) throw new Error(tiles.error.message);
    await window.cartwright.call('launch', { id: tiles.value[0]!.id });
    const game = await window.cartwright.call('playerGame');
    return 'value' in game ? game.value.coreName : undefined;
  }, system);
}

async function player(scratch: string): Promise<void> {
  const home = path.join(scratch, 'player-home');
  const roms = path.join(scratch, 'player-roms');
  for (const folder of [home, roms]) fs.mkdirSync(folder);
  for (const { name, bytes } of TEST_SYSTEMS.map(testRom)) fs.writeFileSync(path.join(roms, name), bytes);
  fs.writeFileSync(path.join(home, 'settings.toml'), 'welcomed = true\n');
  const cli = path.resolve(import.meta.dirname, '../bin/cartwright.js');
  execFileSync(process.execPath, [cli, 'library', 'add', roms], {
    env: { ...process.env, CARTWRIGHT_HOME: home },
    stdio: 'pipe',
  });

  const app = await launchApp({ home });
  try {
    const page = await app.firstWindow();
    await page.getByRole('navigation').first().waitFor();
    for (const system of TEST_SYSTEMS) {
      const core = await launch(page, system);
      if (!core) continue;
      await page.waitForFunction(() => (window[0]?.core?.frames ?? 0) > 60);
      const shown: string[] = [];
      for (const size of SIZES.toReversed()) {
        await app.evaluate(({ BrowserWindow }, [x, y]) => BrowserWindow.getAllWindows()[0]!.setContentSize(x, y), size);
        await page.waitForTimeout(1000);
        shown.unshift(await page.evaluate(onScreen, SECONDS));
      }
      await page.keyboard.press('F12');
      row(system, core, await page.evaluate(emulation, 1), ...shown);
      await page.getByRole('menuitem', { name: 'Quit' }).click();
      await page.locator('iframe').waitFor({ state: 'detached' });
    }
    const { gpu_compositing: compositing } = await app.evaluate(({ app }) => app.getGPUFeatureStatus());
    console.log(`\nFull speed is 60 frames a second. GPU compositing: ${compositing}.`);
  } finally {
    await app.close();
  }
}

export const PLAYER: Record<string, (scratch: string) => Promise<void>> = { player };
