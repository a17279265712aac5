import fs from 'node:fs';
import path from 'node:path';

import { writeFiles } from '../support/collection.ts';
import { hasSshd, startMister } from '../support/mister.ts';
import { expect, test } from './fixture.ts';

const SAVE = `saves/GBA/Café <b>& "Co's" $(x).sav`;

test('saves are backed up, a conflict keeps both, and History undoes the restore', async ({ ui }) => {
  test.skip(!hasSshd, 'needs sshd');
  ui.writeSettings({ top: '[api]\nport = 0' });
  const files = { [SAVE]: 'one', 'saves/NES/Cartwheel.sav': 'a', 'savestates/NES/Cartwheel_1.ss': 'b' };
  const mister = await startMister({ home: ui.home, files });
  const onCard = () => fs.readFileSync(path.join(mister.card, SAVE), 'utf8');
  try {
    const page = await ui.start();
    const { pad } = ui;
    const tab = page.getByRole('region', { name: 'Saves' });
    await ui.go('MiSTer');
    await ui.button('Saves').click();
    await expect(tab).toContainText('Keep your progress safe');
    await ui.checkScreen('saves-empty');
    await ui.button('Back up now').click();
    await expect(tab.getByRole('status')).toHaveText('3 saves backed up, 0 unchanged.');

    writeFiles(mister.card, { [SAVE]: 'two' });
    await pad.plug();
    await pad.choose(ui.button(/^Café <b>/));
    await pad.choose(ui.button('Restore version 1'));
    await expect(tab.getByRole('status')).toContainText('both are kept');
    expect(onCard()).toBe('one');
    await ui.checkScreen('saves-conflict');
    await ui.button(/^Café <b>/).click();
    await expect(page.getByRole('dialog')).toContainText('kept from a conflict');
    await ui.checkScreen('saves-versions');
    await page.keyboard.press('Escape');

    mister.link.isStalled = true;
    await ui.button('Back up now').click();
    await expect(tab.getByRole('progressbar')).toBeVisible();
    await ui.checkScreen('saves-busy');
    Object.assign(mister.link, { isStalled: false, isOff: true });
    mister.cut();
    await expect(tab.getByRole('alert')).toContainText('Den');
    await expect(page.getByText('Offline')).toBeVisible();
    await ui.checkScreen('saves-failed');

    mister.link.isOff = false;
    await ui.go('History');
    await ui.button(/^Undo/).click();
    await page.getByRole('dialog').getByRole('button', { name: /^Undo/ }).click();
    await expect.poll(() => fs.existsSync(path.join(mister.card, SAVE)) && onCard()).toBe('two');
  } finally {
    await mister.close();
  }
});
