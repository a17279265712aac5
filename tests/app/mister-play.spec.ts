import { execFileSync } from 'node:child_process';
import fs from 'node:fs';

import { listFiles, rom, writeFiles } from '../support/collection.ts';
import { hasSshd, startMister } from '../support/mister.ts';
import { root } from '../support/shared.ts';
import { expect, test } from './fixture.ts';
import { Pad } from './pad.ts';

test('a pad sends a missing game to the MiSTer, starts and stops it, and fills the card', async ({ ui }, info) => {
  test.skip(!hasSshd, 'needs sshd');
  writeFiles(ui.folder, {
    'games/SNES/Café Racer (USA).sfc': rom('racer'),
    'games/SNES/Tidepool (Europe).sfc': rom('tide'),
    'games/GBA/Deep Thaw (USA).gba': rom('thaw'),
    'games/NES/Iron Orchard (USA).nes': rom('no header'),
    'home/settings.toml': 'welcomed = true\n[api]\nenabled = false\n[readers]\npcsc = false\n',
  });
  const mister = await startMister({ home: ui.home, files: { '_Console/SNES_20240101.rbf': 'core' } });
  try {
    const env = { ...process.env, CARTWRIGHT_HOME: ui.home };
    execFileSync(process.execPath, [`${root}/out/main/cli.js`, 'library', 'add', ui.at('games')], { env });
    const page = await ui.start();
    const pad = new Pad(ui, 0);
    await pad.plug();
    await pad.choose(ui.button(/Café Racer/));
    await pad.goTo(ui.button('Play on MiSTer'));
    await page.screenshot({ path: info.outputPath('game.png') });
    await pad.press('south');
    await pad.goTo(ui.button('Send and play'));
    await page.screenshot({ path: info.outputPath('offer.png') });
    await pad.press('south');
    await expect.poll(() => mister.commands).toEqual([`load_core ${mister.at('tmp/cartwright.mgl')}`]);
    expect(fs.readFileSync(mister.at('tmp/cartwright.mgl'), 'utf8')).toContain('SNES/Café Racer (USA).sfc');
    mister.setCore('SNES');
    await expect(page.getByLabel('On the MiSTer')).toContainText('Café Racer');
    await pad.choose(ui.button(/Café Racer/));
    await pad.goTo(ui.button('Stop the MiSTer'));
    await page.screenshot({ path: info.outputPath('playing.png') });
    await pad.press('south');
    await expect.poll(() => mister.commands.at(-1)).toBe(`load_core ${mister.card}/menu.rbf`);

    await pad.choose(ui.button('Send to MiSTer'));
    await ui.checkScreen('mister-games');
    await pad.choose(ui.button('Everything'));
    await pad.choose(ui.button('Preview'));
    await expect(page.getByLabel('Totals')).toContainText(/4\s*games\s*3\s*files to send.*1\s*there already/);
    await ui.button(/games\/SNES/).click();
    await ui.checkScreen('mister-preview');
    await ui.button(/Left out/).click();
    await expect(page.getByText('it has no iNES header')).toBeVisible();
    await pad.choose(ui.button('Send'));
    await expect(page.getByRole('heading', { name: 'Sent' })).toBeVisible();
    expect(listFiles(`${mister.card}/games`)).toEqual([
      'GBA/Deep Thaw (USA).gba',
      'Gameboy/Cartwheel (World).gbc',
      'SNES/Café Racer (USA).sfc',
      'SNES/Tidepool (Europe).sfc',
    ]);
    await ui.button('Shortcuts').click();
    await ui.button('Make shortcuts').click();
    await expect(page.getByText('You have no favourites yet')).toBeVisible();
    await ui.checkScreen('mister-shortcuts');
  } finally {
    await mister.close();
  }
});
