import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';

import { root } from './shared.ts';

const NO_WAITS = { MBC_CORE_WAIT: '0', MBC_KEY_WAIT: '0', MBC_SEQUENCE_WAIT: '0' };

/** Starts `cartwright mbc`. Its `text` and `errors` grow as it prints, and `ended` gives it back with its `code`. */
export function startMbc(home, words, variables = {}) {
  const env = { ...process.env, FORCE_COLOR: undefined, CARTWRIGHT_HOME: home, ...NO_WAITS, ...variables };
  const child = spawn(process.execPath, [path.join(root, 'bin/cartwright.js'), 'mbc', ...words], { env });
  const run = { child, text: '', errors: '' };
  child.stdout.setEncoding('utf8').on('data', (data) => (run.text += data));
  child.stderr.setEncoding('utf8').on('data', (data) => (run.errors += data));
  child.stdin.on('error', () => {});
  run.ended = once(child, 'close').then(([code]) => Object.assign(run, { code }));
  return run;
}

export const mbc = (home, words, variables) => startMbc(home, words, variables).ended;

export function mbcStream(home, lines, variables) {
  const run = startMbc(home, ['stream'], variables);
  run.child.stdin.end(`${lines.join('\n')}\n`);
  return run.ended;
}
