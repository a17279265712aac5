import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';

import { distance } from 'fastest-levenshtein';

import type { Launcher } from '../src-main/launch/index.ts';
import { sharedTitle } from '../src-main/library/index.ts';
import { repage } from '../src-main/library/database/repage.ts';
import { statementsOf } from '../src-main/library/database/statements.ts';
import { Services } from '../src-main/services.ts';
import { Runtime } from '../src-main/runtime/index.ts';
import { type Database, openCache } from '../src-main/store/index.ts';
import { fillLibrary } from './library.ts';
import { median, row } from './measure.ts';

export const ZAPSCRIPT_COLUMNS = ['from script to launcher', 'median', 'slowest', 'a linear scan', 'ratio'];

const ENTRIES = 500_000;
const ROUNDS = 41;
const SCANS = 5;
/** The runtime takes fifty tokens a second. */
const PAUSE_MS = 25;

/** What a script came to, and how long that took. */
interface Outcome {
  ms: number;
  started?: string;
}

/** Gives some of the made-up titles a file, on a drive that is connected, so that they can be started. */
async function realTitles(home: string, index: Database): Promise<string[]> {
  const names = index
    .prepare(`SELECT name FROM games WHERE system = 'SNES' AND id % 997 = 0`)
    .pluck()
    .all() as string[];
  const titles = names
    .map(sharedTitle)
    .filter((title) => title.length >= 12)
    .slice(0, ROUNDS);
  const folder = `${home}-games`;
  fs.mkdirSync(folder);
  for (const title of titles) fs.writeFileSync(path.join(folder, `${title} (USA).sfc`), title.padEnd(1 << 20));
  const services = new Services(home);
  await services.library.scan({}, [services.library.add(folder)]);
  await services.close();
  return titles;
}

async function withStation(
  home: string,
  use: (run: (text: string) => Promise<Outcome>) => Promise<void>,
): Promise<void> {
  let reached: { at: number; started?: string } | undefined;
  const launcher: Launcher = {
    id: 'bench',
    name: 'Bench',
    kind: 'external',
    canPlay: () => true,
    async start({ title }) {
      reached = { at: performance.now(), started: title };
      return { ended: Promise.resolve(), stop: () => {} };
    },
  };
  const notice = (): void => void (reached ??= { at: performance.now() });
  const runtime = new Runtime(home, { hasWindow: false, launchers: [launcher], notice, show() {}, async openUrl() {} });
  try {
    // Its thread is running long before the first token, in the app too.
    await runtime.tokens.run({ text: '**echo:ready' });
    await use(async (text) => {
      await pause(PAUSE_MS);
      reached = undefined;
      const began = performance.now();
      await runtime.tokens.run({ text });
      return { ms: reached!.at - began, started: reached!.started };
    });
  } finally {
    await runtime.close();
  }
}

function timed(work: () => unknown): number {
  const began = performance.now();
  work();
  return performance.now() - began;
}

/** Swaps two different letters in the middle of the longest word. */
function mistyped(title: string): string {
  const word = title.split(' ').sort((a, b) => b.length - a.length)[0]!;
  return title.replace(word, word.replace(/(?<=..)(.)(?!\1)(.)/, '$2$1'));
}

async function measureOn(home: string, where: string, titles: string[], index: Database): Promise<void> {
  const byName = index.prepare(`SELECT id FROM games NOT INDEXED WHERE system = 'SNES' AND name LIKE ?`).pluck();
  const names = index.prepare(`SELECT name FROM games NOT INDEXED WHERE system = 'SNES'`).pluck();
  const exactScan = (title: string): unknown => byName.all(`${title} (%`);
  const fuzzyScan = (title: string): unknown =>
    (names.all() as string[]).reduce(
      (best, name) => Math.min(best, distance(title, name.slice(0, name.indexOf(' (')))),
      Infinity,
    );
  const scanning = (scan: (title: string) => unknown): number =>
    median(titles.slice(0, SCANS).map((title) => timed(() => scan(title))));
  const exact = scanning(exactScan);
  const fuzzy = scanning(fuzzyScan);
  const show = (what: string, times: number[], scan: number): void =>
    row(
      `${what}, ${where}`,
      ...[median(times), Math.max(...times), scan].map((ms) => `${ms.toFixed(1)} ms`),
      `${(median(times) / scan).toPrecision(2)}×`,
    );

  const cases: [what: string, script: (title: string) => string, scan: number, starts: 'it' | 'nothing' | 'any'][] = [
    ['an exact title', (title) => `@SNES/${title}`, exact, 'it'],
    ['a mistyped title', (title) => `@SNES/${mistyped(title)}`, fuzzy, 'it'],
    ['a sequel that is not there', (title) => `@SNES/${title} 7`, fuzzy, 'nothing'],
    ['a title like no other', (title) => `@SNES/Wrathful ${title.split(' ')[0]}: Plumbing Crypt`, fuzzy, 'nothing'],
    ["a MiSTer's path", (title) => `/media/fat/games/SNES/USA/${title} (USA).sfc`, exact, 'it'],
    ['a search', (title) => `**launch.search:SNES/*${title}*`, exact, 'any'],
  ];
  const measured = async (
    run: (text: string) => Promise<Outcome>,
    [, script, , starts]: (typeof cases)[number],
    title: string,
  ): Promise<number> => {
    const { ms, started } = await run(script(title));
    const isRight = starts === 'any' ? started : started === (starts === 'it' ? title : undefined);
    if (!isRight) throw new Error(`${script(title)} started ${started ?? 'nothing'}.`);
    return ms;
  };

  await withStation(home, async (run) => {
    for (const one of cases) {
      const times: number[] = [];
      await measured(run, one, titles[0]!);
      for (const title of titles) times.push(await measured(run, one, title));
      show(one[0], times, one[2]);
    }
  });
  for (const one of cases.slice(0, 2)) {
    const times: number[] = [];
    for (const title of titles.slice(0, SCANS))
      await withStation(home, async (run) => void times.push(await measured(run, one, title)));
    show(`${one[0]} as the first token`, times, one[2]);
  }
}

async function zapscript(scratch: string): Promise<void> {
  const home = path.join(scratch, 'zapscript');
  fillLibrary(home, ENTRIES);
  const index = openCache(home);
  const titles = await realTitles(home, index);
  await measureOn(home, 'ten systems', titles, index);

  index.transaction(() => {
    index.exec(`UPDATE games SET system = 'SNES'`);
    const sql = statementsOf(index);
    repage(sql, sql('SELECT first FROM title_pages').pluck().all() as string[]);
  })();
  index.pragma('wal_checkpoint(TRUNCATE)');
  await measureOn(home, 'one system', titles, index);
  index.close();
}

export const ZAPSCRIPT: Record<string, (scratch: string) => Promise<void>> = { zapscript };
