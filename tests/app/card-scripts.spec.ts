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

test('a card script is read, answered by pad, keys and mouse, cancelled and undone', async ({ desk }) => {
  writeFiles(desk.folder, {
    'card/scripts/Back up.tegrascript': SCRIPT,
    'card/Faulty.tegrascript': '<COPPY>',
    'card/saves/a.sav': 'a',
    'user/u': 'u',
  });
  const before = snapshot(desk.at('card'));
  desk.settle();
  const page = await desk.start();
  await desk.go('MiSTer');
  await desk.button('Scripts').click();
  await desk.look('card-scripts-empty');
  await desk.answerDialog(desk.at('card'));
  await desk.button('Choose a card…').click();
  await desk.button('MMC folders').click();
  await desk.answerDialog(desk.at('user'));
  await desk.button('Choose SYSMMC USER').click();
  await expect(desk.button('Forget SYSMMC USER')).toBeVisible();
  await desk.look('card-scripts-mmc');
  await desk.button('Done').click();

  await desk.button('Faulty').click();
  await expect(page.getByRole('alert')).toContainText('Line 1, column 1: Unknown command <COPPY>');
  await expect(desk.button('Run')).toBeDisabled();
  await desk.button('scripts/Back up').click();
  await expect(page.getByRole('region', { name: 'Its text' })).toContainText('<COPY-R> "sd:/saves"');
  await desk.look('card-scripts-text');
  await desk.button('Run').click();

  const output = page.getByRole('log');
  await expect(output.getByText('<b>Back up the saves?</b>')).toHaveCSS('color', 'rgb(116, 212, 155)');
  await expect(desk.button('Power')).toBeEnabled();
  await desk.pad.plug();
  await desk.pad.press('up');
  await expect(output).toContainText('Copied.');
  await expect(desk.button('Power')).toBeEnabled();
  await page.keyboard.press('-');
  await expect(output).toContainText('Errorcode: 4');
  await expect(desk.button('Power')).toBeEnabled();
  await desk.look('card-scripts-paused');
  await desk.button('Power').click();
  await expect(output).toContainText('Waiting.');
  await desk.pad.press('east');
  await expect(page.getByRole('dialog')).toContainText('Cancelled.');
  await desk.look('card-scripts-ended');
  expect(['backup/saves/a.sav', 'u'].map((file) => fs.readFileSync(desk.at('card', file), 'utf8'))).toEqual(['a', 'u']);

  await desk.pad.choose(desk.button('Undo'));
  await expect(page.getByText('The run is undone.')).toBeVisible();
  expect(snapshot(desk.at('card'))).toEqual(before);
});
