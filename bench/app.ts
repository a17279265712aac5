import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import type { Page } from '@playwright/test';

import { launchApp } from '../tests/support/electron.ts';
import { fillLibrary } from './library.ts';
import { median, row } from './measure.ts';

export const APP_COLUMNS = ['app', 'measured', 'compared with', 'ratio'];

function homeWith(scratch: string, name: string, settings = ''): string {
  const home = path.join(scratch, name);
  fs.mkdirSync(home);
  fs.writeFileSync(path.join(home, 'settings.toml'), `welcomed = true\n${settings}`);
  return home;
}

async function startOnce(home: string): Promise<{ seconds: number; elements: number }> {
  const began = performance.now();
  const app = await launchApp({ home });
  try {
    const page = await app.firstWindow();
    while ((await page.locator('[data-index] .name').count()) === 0) await page.waitForTimeout(10);
    const seconds = (performance.now() - began) / 1000;
    await page.getByRole('region', { name: 'Games' }).evaluate((grid) => grid.scrollTo(0, grid.scrollHeight / 2));
    await page.waitForTimeout(700);
    return { seconds, elements: await page.locator('[data-index]').count() };
  } finally {
    await app.close();
  }
}

async function start(scratch: string): Promise<void> {
  const homes = [500_000, 500].map((entries) => {
    const home = homeWith(scratch, `start-${entries}`);
    fillLibrary(home, entries);
    return home;
  });
  const runs: Awaited<ReturnType<typeof startOnce>>[][] = [[], []];
  for (let round = 0; round < 5; round++)
    for (const [at, home] of homes.entries()) runs[at]!.push(await startOnce(home));
  const [large, small] = runs.map((some) => median(some.map(({ seconds }) => seconds))) as [number, number];
  row(
    'start to first tiles, 500,000 entries',
    `${large.toFixed(2)} s`,
    `500 entries: ${small.toFixed(2)} s`,
    `${(large / small).toFixed(2)}×`,
  );
  const [many, few] = runs.map((some) => some[0]!.elements) as [number, number];
  row('tiles in the page, 500,000 entries', `${many}`, `500 entries: ${few}`, `${(many / few).toFixed(2)}×`);
}

/** The longest that a trivial call, which passes through both the window and the main process, has to wait. */
async function longestWait(page: Page, work: () => Promise<unknown>): Promise<{ longest: number; seconds: number }> {
  const began = performance.now();
  let longest = 0;
  let isDone = false;
  const working = work().finally(() => (isDone = true));
  while (!isDone) {
    const asked = performance.now();
    await page.evaluate("window.cartwright.call('coreLicences').then(() => 0)");
    longest = Math.max(longest, performance.now() - asked);
    await page.waitForTimeout(20);
  }
  await working;
  return { longest, seconds: (performance.now() - began) / 1000 };
}

async function responsiveness(scratch: string): Promise<void> {
  const maker = path.resolve(import.meta.dirname, '../../shared/sorter/make-collection.mjs');
  if (!fs.existsSync(maker)) return row('sorting in the window', 'skipped: ../shared is absent', '', '');
  const folder = path.join(scratch, 'window-many');
  execFileSync(process.execPath, [maker, folder, '--share', '1']);
  const at = (name: string): string => JSON.stringify(path.join(folder, name));
  const options = `{ verbs = ["copy", "extract"], input = [${at('roms')}], dat = [${at('dats')}] }`;
  const app = await launchApp({
    home: homeWith(
      scratch,
      'window-home',
      `[[profiles]]\nname = "Many"\nfolder = ${at('out')}\ntemplate = "{mister}"\noptions = ${options}`,
    ),
  });
  try {
    const page = await app.firstWindow();
    await page.getByRole('button', { name: 'Sort', exact: true }).click();
    for (const [button, sign] of [
      ['Preview', 'Nothing has been written yet.'],
      ['Apply', 'Open the library'],
    ] as const) {
      const { longest, seconds } = await longestWait(page, async () => {
        await page.getByRole('button', { name: button, exact: true }).click();
        await page.getByText(sign).waitFor({ timeout: 300_000 });
      });
      row(
        `longest pause of the window: ${button}, many`,
        `${longest.toFixed(0)} ms`,
        `the job: ${seconds.toFixed(1)} s`,
        `${(longest / 10 / seconds).toFixed(1)}%`,
      );
    }
  } finally {
    await app.close();
  }
}

export const APP: Record<string, (scratch: string) => Promise<void>> = {
  'app-start': start,
  'app-sorting': responsiveness,
};
