import fs from 'node:fs';
import path from 'node:path';

import { writeFiles } from '../support/collection.ts';
import { hasSshd, startMister } from '../support/mister.ts';
import { expect, test } from './fixture.ts';

const SAVE = `saves/GBA/Café <b>& "Co's" $(x).sav`;

test('saves are backed up, a conflict keeps both, and History undoes the restore', async ({ desk }) => {
  test.skip(!hasSshd, 'needs sshd');
  desk.settle({ top: '[api]\nport = 0' });
  const files = { [SAVE]: 'one', 'saves/NES/Cartwheel.sav': 'a', 'savestates/NES/Cartwheel_1.ss': 'b' };
  const mister = await startMister({ home: desk.home, files });
  const onCard = () => fs.readFileSync(path.join(mister.card, SAVE), 'utf8');
  try {
    const page = await desk.start();
    const { pad } = desk;
    const tab = page.getByRole('region', { name: 'Saves' });
    await desk.go('MiSTer');
    await desk.button('Saves').click();
    await expect(tab).toContainText('Keep your progress safe');
    await desk.look('saves-empty');
    await desk.button('Back up now').click();
    await expect(tab.getByRole('status')).toHaveText('3 saves backed up, 0 unchanged.');

    writeFiles(mister.card, { [SAVE]: 'two' });
    await pad.plug();
    await pad.choose(desk.button(/^Café <b>/));
    await pad.choose(desk.button('Restore version 1'));
    await expect(tab.getByRole('status')).toContainText('both are kept');
    expect(onCard()).toBe('one');
    await desk.look('saves-conflict');
    await desk.button(/^Café <b>/).click();
    await expect(page.getByRole('dialog')).toContainText('kept from a conflict');
    await desk.look('saves-versions');
    await page.keyboard.press('Escape');

    mister.link.isStalled = true;
    await desk.button('Back up now').click();
    await expect(tab.getByRole('progressbar')).toBeVisible();
    await desk.look('saves-busy');
    Object.assign(mister.link, { isStalled: false, isOff: true });
    mister.cut();
    await expect(tab.getByRole('alert')).toContainText('Den');
    await expect(page.getByText('Offline')).toBeVisible();
    await desk.look('saves-failed');

    mister.link.isOff = false;
    await desk.go('History');
    await desk.button(/^Undo/).click();
    await page.getByRole('dialog').getByRole('button', { name: /^Undo/ }).click();
    await expect.poll(() => fs.existsSync(path.join(mister.card, SAVE)) && onCard()).toBe('two');
  } finally {
    await mister.close();
  }
});
