import { execFileSync } from 'node:child_process';
import fs from 'node:fs';

import { rom, writeFiles } from '../support/collection.ts';
import { hasSshd, startMister } from '../support/mister.ts';
import { root } from '../support/shared.ts';
import { expect, test } from './fixture.ts';
import { Pad } from './pad.ts';

test('a pad starts a game on the MiSTer, and stops it', async ({ desk }, info) => {
  test.skip(!hasSshd, 'needs sshd');
  writeFiles(desk.folder, {
    'games/SNES/Café Racer (USA).sfc': rom('racer'),
    'home/settings.toml': 'welcomed = true\n[api]\nenabled = false\n[readers]\npcsc = false\n',
  });
  const mister = await startMister({
    home: desk.home,
    files: { '_Console/SNES_20240101.rbf': 'core', 'games/SNES/Café Racer (USA).sfc': rom('racer') },
  });
  try {
    const env = { ...process.env, CARTWRIGHT_HOME: desk.home };
    execFileSync(process.execPath, [`${root}/out/main/cli.js`, 'library', 'add', desk.at('games')], { env });
    const page = await desk.start();
    const pad = new Pad(desk, 0);
    await pad.plug();
    await pad.choose(desk.button(/Café Racer/));
    await pad.goTo(desk.button('Play on MiSTer'));
    await page.screenshot({ path: info.outputPath('game.png') });
    await pad.press('south');
    await expect.poll(() => mister.commands).toEqual([`load_core ${mister.at('tmp/cartwright.mgl')}`]);
    expect(fs.readFileSync(mister.at('tmp/cartwright.mgl'), 'utf8')).toContain('SNES/Café Racer (USA).sfc');
    mister.setCore('SNES');
    await expect(page.getByLabel('On the MiSTer')).toContainText('Café Racer');
    await pad.choose(desk.button(/Café Racer/));
    await pad.goTo(desk.button('Stop the MiSTer'));
    await page.screenshot({ path: info.outputPath('playing.png') });
    await pad.press('south');
    await expect.poll(() => mister.commands.at(-1)).toBe(`load_core ${mister.card}/menu.rbf`);
  } finally {
    await mister.close();
  }
});
