import { spawn } from 'node:child_process';
import { once } from 'node:events';

import { expect, test } from 'vitest';

import { CLI, sandbox } from '../support/sandbox.ts';

const ASKING = '<COLOR> "GREEN" <PAUSE> $BTN_VOL+$ { <PRINT> "up" } $BTN_VOL-$ { <PRINT> "down" } <PAUSE>';
const RUN = 'script run s --sd sd';

test('PAUSE takes --press or standard input, and stops the run if it needs an answer and has none', () => {
  const box = sandbox({ s: ASKING, 'sd/a': 'a' });
  expect(box.cli(`${RUN} --press vol-,power`)).toMatchObject({ status: 0, stdout: 'down\n' });
  expect(box.cli(RUN, { input: 'VOL+\r\n' })).toMatchObject({ status: 0, stdout: 'up\n' });
  expect(box.cli(RUN)).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(/s:1: .*--press/) });
});

test('a last PAUSE does not hang on a pipe that stays open', async () => {
  const box = sandbox({ s: '<PRINT> "hello" <PAUSE>', 'sd/a': 'a' });
  expect(await box.cliAsync(RUN.split(' '))).toMatchObject({ status: 0, stdout: 'hello\n' });
});

test('a failure that the script ignores fails the command, and --json tells all', () => {
  const script = '<MKDIR> "sd:/" <MNT_MMC> "USER" <COPY> "emmc:/u" "sd:/u" <PRINT> "hi"\n<COPY> "sd:/x" "sd:/y"';
  const box = sandbox({ s: script, 'sd/a': 'a', 'user/u': 'u' });
  const { status, stdout, stderr } = box.cli(`${RUN} --json --sysmmc-user user`);
  expect(JSON.parse(stdout)).toMatchObject({
    ending: 'finished',
    output: [{ text: 'hi', colour: 'white' }],
    failures: [
      { code: 8, isHandled: true },
      { line: 2, code: 4, isHandled: false },
    ],
    run: { id: 1 },
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining('s:2: <COPY> failed: there is no sd:/x')]);
});

test('a faulty script does not begin', () => {
  const box = sandbox({ s: '<DEL> "sd:/a"\n<OOPS>', 'sd/a': 'a' });
  for (const call of [RUN, 'script check s'])
    expect(box.cli(call)).toMatchObject({ status: 1, stderr: expect.stringContaining('s:2:1: Unknown command') });
  expect(box.list('sd')).toEqual(['a']);
});

test('a script that is killed can be undone', async () => {
  const box = sandbox({
    s: '<DEL-R> "sd:/d" <MOVE> "sd:/a" "sd:/d" <PRINT> "now" <WAIT> "60"',
    'sd/a': 'a',
    'sd/d/b': 'b',
  });
  const before = box.snapshot();
  const env = { ...process.env, CARTWRIGHT_HOME: box.home };
  const child = spawn(process.execPath, [CLI, ...RUN.split(' ')], { cwd: box.top, env });
  await once(child.stdout, 'data');
  child.kill('SIGKILL');
  await once(child, 'exit');
  expect(box.snapshot()).not.toEqual(before);
  expect(box.cli('history').stderr).toContain('Nothing is lost: "cartwright undo 1" will undo it');
  expect(box.cli('undo').status).toBe(0);
  expect(box.snapshot()).toEqual(before);
});
