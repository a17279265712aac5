import fs from 'node:fs';

import { snapshot, writeFiles } from '../support/collection.ts';
import { expect, test } from './fixture.ts';

const SCRIPT = `<VERSION> "131"
<COLOR> "GREEN"
<PRINT> "<b>Back up the saves?</b>"
<PAUSE>
$BTN_VOL+$ {
    <MKDIR> "sd:/backup"
    <COPY-R> "sd:/saves" "sd:/backup"
    <COLOR> "VIOLET" <PRINT> "Copied."
}
<PAUSE>
$BTN_VOL-$ { <MNT_MMC> "USER" <COPY> "emmc:/u" "sd:/u" <COPY> "sd:/none" "sd:/x" <ERRPRINT> }
<PAUSE>
$BTN_POWER$ { <PRINT> "Waiting." <WAIT> "600" }
`;

test('a card script is read, answered by pad, keys and mouse, cancelled and undone', async ({ ui }) => {
  writeFiles(ui.folder, {
    'card/scripts/Back up.tegrascript': SCRIPT,
    'card/Faulty.tegrascript': '<COPPY>',
    'card/saves/a.sav': 'a',
    'user/u': 'u',
  });
  const before = snapshot(ui.at('card'));
  ui.writeSettings();
  const page = await ui.start();
  await ui.go('MiSTer');
  await ui.button('Scripts').click();
  await ui.checkScreen('card-scripts-empty');
  await ui.answerDialog(ui.at('card'));
  await ui.button('Choose a card…').click();
  await ui.button('MMC folders').click();
  await ui.answerDialog(ui.at('user'));
  await ui.button('Choose SYSMMC USER').click();
  await expect(ui.button('Forget SYSMMC USER')).toBeVisible();
  await ui.checkScreen('card-scripts-mmc');
  await ui.button('Done').click();

  await ui.button('Faulty').click();
  await expect(page.getByRole('alert')).toContainText('Line 1, column 1: Unknown command <COPPY>');
  await expect(ui.button('Run')).toBeDisabled();
  await ui.button('scripts/Back up').click();
  await expect(page.getByRole('region', { name: 'Its text' })).toContainText('<COPY-R> "sd:/saves"');
  await ui.checkScreen('card-scripts-text');
  await ui.button('Run').click();

  const output = page.getByRole('log');
  await expect(output.getByText('<b>Back up the saves?</b>')).toHaveCSS('color', 'rgb(116, 212, 155)');
  await expect(ui.button('Power')).toBeEnabled();
  await ui.pad.plug();
  await ui.pad.press('up');
  await expect(output).toContainText('Copied.');
  await expect(ui.button('Power')).toBeEnabled();
  await page.keyboard.press('-');
  await expect(output).toContainText('Errorcode: 4');
  await expect(ui.button('Power')).toBeEnabled();
  await ui.checkScreen('card-scripts-paused');
  await ui.button('Power').click();
  await expect(output).toContainText('Waiting.');
  await ui.pad.press('east');
  await expect(page.getByRole('dialog')).toContainText('Cancelled.');
  await ui.checkScreen('card-scripts-ended');
  expect(['backup/saves/a.sav', 'u'].map((file) => fs.readFileSync(ui.at('card', file), 'utf8'))).toEqual(['a', 'u']);

  await ui.pad.choose(ui.button('Undo'));
  await expect(page.getByText('The run is undone.')).toBeVisible();
  expect(snapshot(ui.at('card'))).toEqual(before);
});
