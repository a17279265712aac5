import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { chromium } from '@playwright/test';

import { LINUX_EXECUTABLE, LINUX_FOLDER } from '../scripts/package/index.ts';
import { type AppCommand, runtime } from '../scripts/runtime/index.ts';
import { NO_BACKGROUND_NETWORKING } from '../tests/support/electron.ts';
import { processTree, whyCannotInstall, TestInstall } from '../tests/support/installed.ts';
import { median, row } from './measure.ts';

export const INSTALLED_COLUMNS = ['installed app', 'measured', 'an empty Electron window', 'ratio'];

const ROUNDS = 5;
const GAMES = 500;
const IDLE_AFTER_MS = 12_000;

const EMPTY_APP = {
  'package.json': JSON.stringify({ name: 'empty', main: 'main.js' }),
  'main.js': `const { app, BrowserWindow, session } = require('electron');
app.whenReady().then(() => {
  session.defaultSession.setSpellCheckerLanguages([]);
  new BrowserWindow({ width: 1280, height: 800, webPreferences: { spellcheck: false } }).loadFile('index.html');
});`,
  'index.html': '<!doctype html><p elementtiming="title">Empty</p>',
};

/** When the page was first painted, and when the first element marked with `elementtiming` was, by the wall clock. */
const PAINT_TIMES = `new Promise((resolve) => new PerformanceObserver((list) => resolve(
  [performance.getEntriesByName('first-contentful-paint')[0], list.getEntries()[0]]
    .map(({ startTime }) => performance.timeOrigin + startTime),
)).observe({ type: 'element', buffered: true }))`;

type Start = Record<'painted' | 'ready' | 'megabytes', number>;

/** Reads a process's memory use. Pages that processes share are divided among them, so that the sum counts each once. */
const megabytesOf = (pid: number): number =>
  Number(/^Pss:\s*(\d+)/m.exec(fs.readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))?.[1] ?? 0) / 1024;

/** Measures one start of the app. The debugger attaches only after all is measured, and reads the times that the page has kept. */
async function startOnce({ executable, env }: AppCommand): Promise<Start> {
  const began = Date.now();
  const flags = ['--remote-debugging-port=0', ...NO_BACKGROUND_NETWORKING];
  const app = spawn(executable, flags, { env, stdio: ['ignore', 'ignore', 'pipe'] });
  const ended = once(app, 'close');
  let said = '';
  app.stderr.on('data', (text) => (said += text));
  try {
    await sleep(IDLE_AFTER_MS);
    const megabytes = processTree(app.pid!).reduce((sum, pid) => sum + megabytesOf(pid), 0);
    const address = /DevTools listening on (\S+)/.exec(said)?.[1];
    if (!address) throw new Error(`The window did not open:\n${said}`);
    const page = (await chromium.connectOverCDP(address)).contexts()[0]!.pages()[0]!;
    const times = await page.waitForFunction(PAINT_TIMES);
    const [painted, ready] = (await times.jsonValue()) as [number, number];
    return { painted: (painted - began) / 1000, ready: (ready - began) / 1000, megabytes };
  } finally {
    app.kill();
    await ended;
  }
}

function write(folder: string, files: Record<string, string>): void {
  fs.mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
}

/** Prepares an empty app on the same Electron, for the same user. */
function emptyApp(trial: TestInstall): AppCommand {
  const folder = path.join(trial.folder, 'empty');
  fs.cpSync(runtime().folder, folder, { recursive: true });
  write(path.join(folder, 'resources/app'), EMPTY_APP);
  return trial.onDisplay(path.join(folder, 'electron'));
}

async function installed(): Promise<void> {
  const reason = whyCannotInstall();
  if (reason) return row('start and idle memory', `skipped: ${reason}`, '', '');
  const trial = new TestInstall();
  try {
    await trial.install();
    const games = Array.from({ length: GAMES }, (_, at) => [`Game ${at} (USA).sfc`, `${at}`.repeat(500)]);
    write(path.join(trial.folder, 'games/SNES'), Object.fromEntries(games));
    write(path.join(trial.folder, '.local/share/cartwright'), {
      'settings.toml': 'welcomed = true\n[api]\nport = 0\n',
    });
    const commands = [trial.onDisplay(path.join(LINUX_FOLDER, LINUX_EXECUTABLE)), emptyApp(trial)];
    await trial.chownToUser();
    await trial.cartwright('library', 'add', 'games');

    const runs: Start[][] = [[], []];
    const loads: number[] = [];
    for (let round = 0; round <= ROUNDS; round++) {
      for (const [at, command] of commands.entries()) runs[at]!.push(await startOnce(command));
      loads.push(os.loadavg()[0]!);
    }
    const compare = (what: string, figure: keyof Start, digits: number, unit: string): void => {
      // The first round fills the caches.
      const [ours, empty] = runs.map((some) => median(some.slice(1).map((run) => run[figure]))) as [number, number];
      row(what, `${ours.toFixed(digits)} ${unit}`, `${empty.toFixed(digits)} ${unit}`, `${(ours / empty).toFixed(2)}×`);
    };
    compare('start to first paint', 'painted', 2, 's');
    compare(`start to first tiles, ${GAMES} games`, 'ready', 2, 's');
    compare('idle memory', 'megabytes', 0, 'MB');
    row("the machine's load meanwhile", median(loads).toFixed(1), '', '');
  } finally {
    await trial.close();
  }
}

export const INSTALLED: Record<string, () => Promise<void>> = { installed };
