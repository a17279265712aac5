import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { parse } from 'smol-toml';

import { hasSshd, startMister } from '../support/mister.ts';
import { root } from '../support/shared.ts';
import { expect, test } from './fixture.ts';

test('the app keeps what the command line adds, and keeps its secrets from the programs it starts', async ({ ui }) => {
  test.skip(!hasSshd || process.getuid() !== 0, 'It needs sshd, and root for a password of its own.');
  ui.writeSettings({ top: '[api]\nport = 0' });
  const mister = await startMister({ home: ui.home, password: 'hush-hush', files: { 'saves/NES/A.sav': 'a' } });
  const saved = () => parse(fs.readFileSync(path.join(ui.home, 'settings.toml'), 'utf8'));
  try {
    const secrets = { CARTWRIGHT_MISTER_PASSWORD: 'hush-hush', CARTWRIGHT_GITHUB_TOKEN: 'hush-hush' };
    const page = await ui.start({ env: { ...secrets, SSH_AUTH_SOCK: '' } });
    const call = (...words) => page.evaluate((given) => window.cartwright.call(...given), words);
    await ui.go('Settings');
    await ui.button('Emulators').click();
    execFileSync('node', [path.join(root, 'bin/cartwright.js'), 'mister', 'add', 'Spare', '--card', mister.card], {
      env: { ...process.env, CARTWRIGHT_HOME: ui.home },
      stdio: 'ignore',
    });
    // The second is made on a page that was open when the news of the other device came.
    for (const count of [1, 2]) {
      await ui.button('Add a command').click();
      await expect.poll(() => saved().emulators.commands.length).toBe(count);
    }
    expect(saved().mister.devices.map(({ name }) => name)).toEqual(['Den', 'Spare']);
    await ui.go('MiSTer');
    await expect(page.getByText('Spare')).toBeVisible();

    // A backup logs in from a worker.
    expect((await call('backUpSaves', 'den')).value.stored).toHaveLength(1);
    fs.writeFileSync(ui.at('spy'), '#!/bin/sh\nenv > "$0.env"\n', { mode: 0o755 });
    const running = call('runScript', `**execute:${ui.at('spy')}`);
    await ui.button('Allow once').click();
    await running;
    const inherited = fs.readFileSync(ui.at('spy.env'), 'utf8');
    expect([inherited.includes('CARTWRIGHT_HOME='), inherited.includes('hush')]).toEqual([true, false]);
  } finally {
    await mister.close();
  }
});
