// `node scripts/package/smoke.ts APP COMMAND` tries an installed release, in a home of its own. Its fuses keep a
// debugger out of the main process, so it is the page that is asked.
import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chromium, expect } from '@playwright/test';

const START_TIMEOUT_MS = 60_000;
const [program, command] = process.argv.slice(2);
if (!program || !command) throw new Error("Name the app's program and the command line's.");

const home = fs.mkdtempSync(path.join(os.tmpdir(), 'cartwright-smoke-'));
fs.writeFileSync(path.join(home, 'settings.toml'), 'welcomed = true\n[api]\nport = 0\n[readers]\npcsc = false\n');
const env = { ...process.env, CARTWRIGHT_HOME: home };
const flags = ['--remote-debugging-port=0', '--disable-background-networking', '--disable-component-update'];
const app = spawn(program, flags, { env, stdio: ['ignore', 'inherit', 'pipe'] });
const ended = once(app, 'exit');
let said = '';
app.stderr.on('data', (text) => (said += text));

try {
  const address = (): string | undefined => /DevTools listening on (\S+)\s/.exec(said)?.[1];
  await expect.poll(address, { timeout: START_TIMEOUT_MS }).toBeDefined();
  const context = (await chromium.connectOverCDP(address()!)).contexts()[0]!;
  const page = context.pages()[0] ?? (await context.waitForEvent('page'));
  // A tile with its cover takes the archive, a worker thread, SQLite and the image library.
  const cover = page.getByRole('button', { name: /Cartwheel/ }).locator('img.picture');
  await expect(cover).toBeVisible({ timeout: START_TIMEOUT_MS });
  await expect(cover).not.toHaveJSProperty('naturalWidth', 0, { timeout: START_TIMEOUT_MS });
  // Through a shell, as on Windows it is a .cmd file.
  expect(execSync(`${command} library search cartwheel`, { env, encoding: 'utf8' })).toContain('Cartwheel');
  console.log('The window and the command line both show the game that comes with the app.');
} catch (error) {
  console.error(said, error);
  process.exitCode = 1;
} finally {
  app.kill('SIGKILL');
  await ended;
  fs.rmSync(home, { recursive: true, force: true, maxRetries: 10 });
}
