import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';

import { expect, onTestFinished, test } from 'vitest';

import { indexed, roms } from '../library/games.ts';
import { CLI } from '../support/sandbox.ts';

test.skipIf(process.platform === 'win32')('an emulator that "serve" starts inherits no secret', async () => {
  const box = await indexed(roms('roms/nes/Game (USA).nes'));
  const spy = {
    name: 'Spy',
    program: 'sh',
    arguments: ['-c', 'env > "$0~" && mv "$0~" "$0"', box.at('env'), '{path}'],
  };
  box.changeSettings({ emulators: { commands: [spy], systems: { NES: 'command:Spy' } }, readers: { pcsc: false } });
  const secrets = { CARTWRIGHT_MISTER_PASSWORD: 'hush-hush', CARTWRIGHT_GITHUB_TOKEN: 'hush-hush' };
  const env = { ...process.env, ...secrets, CARTWRIGHT_HOME: box.home };
  const server = spawn(process.execPath, [CLI, 'serve', '--port', '0'], { env });
  const exited = once(server, 'exit');
  onTestFinished(() => (server.kill('SIGKILL'), exited));
  await once(server.stdout, 'data');

  expect(await box.cliAsync(['zap', 'run', box.at('roms/nes/Game (USA).nes')])).toMatchObject({ status: 0 });
  await expect.poll(() => fs.existsSync(box.at('env'))).toBe(true);
  const lines = fs.readFileSync(box.at('env'), 'utf8').split('\n');
  expect(lines.filter((line) => line.includes(box.home) || line.includes('hush'))).toEqual([
    `CARTWRIGHT_HOME=${box.home}`,
  ]);
});
