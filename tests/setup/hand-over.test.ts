import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { root } from '../support/shared.ts';
import { folderWith, machineNodeIsOld, shellEnv } from './machine.ts';

// A signal that the parent passed on a second time would arrive before SIGHUP has been through it twice.
const REPORT_SIGNALS = `
  const seen = [];
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {
    seen.push(signal);
    process.kill(process.ppid, 'SIGHUP');
  });
  let echoes = 0;
  process.on('SIGHUP', () => {
    if (++echoes < 2) return process.kill(process.ppid, 'SIGHUP');
    console.log('[' + seen + ']');
    process.exit(3);
  });
  setTimeout(() => {}, 30_000);
  console.log('ready');`;

/** The real bin/cartwright.js in front of a stand-in command line. */
function packageWith(cli: string | undefined, { hasNode = true } = {}): string {
  const folder = folderWith({
    'package.json': '{ "type": "module" }',
    'bin/cartwright.js': fs.readFileSync(path.join(root, 'bin/cartwright.js'), 'utf8'),
    ...(cli && { 'out/main/cli.js': cli }),
  });
  if (hasNode) fs.symlinkSync(path.join(root, 'node_modules'), path.join(folder, 'node_modules'), 'junction');
  return folder;
}

function runToEnd(cwd: string, args: string[] = [], input = '') {
  return spawnSync('node', ['bin/cartwright.js', ...args], { cwd, env: shellEnv, input, encoding: 'utf8' });
}

async function startUntilReady(cli: string, command = ['node', 'bin/cartwright.js']) {
  const child = spawn(command[0]!, command.slice(1), { cwd: packageWith(cli), env: shellEnv, detached: true });
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  // 'close' waits for every process that holds the output pipe.
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal, output }));
  await expect.poll(() => output, { timeout: 30_000 }).toContain('ready');
  return { child, ended };
}

test('arguments, input and the exit code pass through, on a Node that can load SQLite', () => {
  const cli = `
    import fs from 'node:fs';
    console.log(JSON.stringify([process.versions.napi >= 10, process.argv.slice(2), fs.readFileSync(0, 'utf8')]));
    process.exitCode = 5;`;
  const { status, stdout } = runToEnd(packageWith(cli), ['a b', '--version'], 'typed');

  expect(JSON.parse(stdout)).toEqual([true, ['a b', '--version'], 'typed']);
  expect(status).toBe(5);
});

test('a missing build is named with its remedy', () => {
  expect(runToEnd(packageWith(undefined))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('npm run build'),
  });
});

describe.skipIf(!machineNodeIsOld || process.platform !== 'linux')('under an old Node', () => {
  test('a missing Node 24 is named with its remedy', () => {
    const result = runToEnd(packageWith('0', { hasNode: false }));

    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('Use Node 22.14') });
  });

  test.each([
    ['SIGINT', 'process'],
    ['SIGINT', 'group'],
    ['SIGTERM', 'process'],
  ])('%s sent to the %s arrives once', async (signal, target) => {
    const { child, ended } = await startUntilReady(REPORT_SIGNALS);
    process.kill(target === 'group' ? -child.pid! : child.pid!, signal);

    expect(await ended).toMatchObject({ code: 3, output: `ready\n[${signal}]\n` });
  });

  test('Ctrl-C in a terminal arrives once', async () => {
    const inTerminal = ['script', '--quiet', '--return', '--command', 'exec node bin/cartwright.js', '/dev/null'];
    const { child, ended } = await startUntilReady(REPORT_SIGNALS, inTerminal);
    child.stdin.write('\x03');

    expect(await ended).toMatchObject({ code: 3, output: expect.stringContaining('[SIGINT]') });
  });

  test('death by a signal is reported as that signal', () => {
    expect(runToEnd(packageWith("process.kill(process.pid, 'SIGTERM')")).signal).toBe('SIGTERM');
  });

  test('SIGKILL stops the work, even while its main thread is busy', async () => {
    const { child, ended } = await startUntilReady(`
      console.log('ready');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10_000);
      console.log('went on');`);
    child.kill('SIGKILL');

    expect((await ended).output).toBe('ready\n');
  });
});
