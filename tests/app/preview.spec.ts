import fs from 'node:fs';

import { dat, listFiles, rom, untidyCollection, writeFiles } from '../support/collection.ts';
import { expect, test } from './fixture.ts';

const ONE_PER_TITLE = 'onePerTitle = true\npreferRegion = ["USA", "EUR"]';

async function preview(ui) {
  const page = await ui.start();
  await ui.go('Sort');
  await ui.button('Preview').click();
  await expect(ui.button('Apply')).toBeEnabled();
  return page;
}

test('a preview is searched and overruled, and the profile remembers', async ({ ui }) => {
  untidyCollection(ui.folder);
  writeFiles(ui.at('out/Gameboy'), {
    'Cafe hack [T+Eng].gb': rom('hack'),
    'stray.gb': rom('stray'),
    'Tidepool (USA).gb': rom('wrong'),
  });
  ui.writeSettings({ verbs: ['copy', 'extract', 'clean'], options: `${ONE_PER_TITLE}\noverwrite = true` });
  let page = await preview(ui);
  const totals = page.getByRole('list', { name: 'Totals' });
  await expect(totals).toContainText(/^36 games.*1 to replace2 to remove$/);
  await expect(page.getByTestId('preview-facts')).toContainText(/.B free on the destination, [\d.]+ .B afterwards/);

  await page.keyboard.press('/');
  await page.keyboard.type('cafe');
  const tabs = page.getByRole('group', { name: 'Parts of the preview' }).getByRole('button');
  await expect(tabs).toHaveText(['Destination 3', 'Left out 3', 'To replace 0', 'To remove 1']);
  await ui.button('Left out 3').click();
  await ui.checkScreen('sort-search');
  await ui.button('Keep this version: Café Racer (Europe)').first().click();
  await expect(ui.button(/^Keep this version: Café Racer \(Europe\)/)).toHaveCount(0);
  await ui.button('To remove 1').click();
  await ui.button('Keep this file: Cafe hack [T+Eng].gb').click();
  await expect(totals).toContainText('1 to remove');
  await expect(page.getByRole('searchbox')).toHaveValue('cafe');

  await ui.stop();
  page = await preview(ui);
  const exceptions = page.getByRole('region', { name: 'Your exceptions' });
  await expect(exceptions.getByRole('listitem')).toHaveText([
    'Café Racer (Europe)',
    ui.at('out/Gameboy/Cafe hack [T+Eng].gb'),
  ]);
  await ui.button('Apply').click();
  await expect(page.getByRole('heading', { name: 'Sorted' })).toBeVisible();
  const sorted = listFiles(ui.at('out/Gameboy'));
  expect(sorted).toEqual(expect.arrayContaining(['Cafe hack [T+Eng].gb', 'Café Racer (Europe).gb']));
  expect(sorted).not.toContain('stray.gb');

  await ui.button('Preview').click();
  await expect(page.getByText('There is nothing to do.')).toBeVisible();
  await ui.button(`Remove ${ui.at('out/Gameboy/Cafe hack [T+Eng].gb')}`).click();
  await expect(ui.button('To remove 1')).toBeVisible();
});

test('the place in a preview lasts, and one that is out of date cannot be applied', async ({ ui }) => {
  untidyCollection(ui.folder);
  const strays = Array.from({ length: 40 }, (_, at) => [`stray ${at}.gb`, rom(`stray ${at}`)]);
  writeFiles(ui.at('out/Gameboy'), Object.fromEntries(strays));
  ui.writeSettings({ verbs: ['copy', 'extract', 'clean'] });
  const page = await preview(ui);
  await ui.button('To remove 40').click();
  const list = page.getByRole('region', { name: 'To remove' });
  await list.evaluate((element) => (element.scrollTop = 800));
  await ui.button('Keep this file: stray 21.gb').click();
  await ui.button('Keep this file: stray 20.gb').click();
  await expect(ui.button('To remove 38')).toHaveAttribute('aria-pressed', 'true');
  await ui.go('History');
  await ui.go('Sort');
  await expect(ui.button('Keep this file: stray 22.gb')).toBeInViewport();
  expect(await list.evaluate((element) => element.scrollTop)).toBe(800);

  await expect(ui.button('Apply')).toBeEnabled();
  await ui.button('Apply').click();
  await ui.button('Clean and sort').click();
  await expect(page.getByRole('heading', { name: 'Sorted' })).toBeVisible();
  await ui.button('Preview').click();
  await expect(page.getByText('There is nothing to do.')).toBeVisible();
  await ui.call('undo', 1);
  await expect(page.getByText('Files may have changed since this preview.')).toBeVisible();
  await expect(ui.button('Apply')).toBeDisabled();
});

test('consoles are picked from those found, and an unticked one stays on offer', async ({ ui }) => {
  untidyCollection(ui.folder);
  ui.writeSettings();
  let page = await preview(ui);
  await ui.button('All consoles').last().click();
  await expect(page.getByRole('checkbox')).toHaveText([
    /Game Boy\s*23 games/,
    /Mega Drive\s*23/,
    /Super Nintendo\s*23/,
  ]);
  await page.getByRole('checkbox', { name: /^Mega Drive/ }).click();
  await ui.checkScreen('sort-consoles');
  await ui.button('Done').click();
  await expect(page.getByRole('list', { name: 'Totals' })).toContainText('46 games');

  await ui.stop();
  page = await preview(ui);
  await ui.button('2 of 3 consoles').last().click();
  const unticked = page.getByRole('checkbox', { checked: false });
  await expect(unticked).toHaveText(/Mega Drive\s*23 games/);
  await unticked.click();
  await ui.button('Done').click();
  await expect(page.getByRole('list', { name: 'Totals' })).toContainText('69 games');
  await expect(page.getByTestId('command')).not.toContainText('--filter-system');
});

test('a run that makes CHDs tells the room saved, and how to get it back', async ({ ui }) => {
  const disc = {
    'G.cue': Buffer.from('FILE "G.bin" BINARY\r\n  TRACK 01 MODE2/2352\r\n    INDEX 01 00:00:00\r\n'),
    'G.bin': rom('disc', 2352 * 40).map((byte) => byte & 3),
  };
  writeFiles(ui.at('roms'), disc);
  writeFiles(ui.at('dats'), { 'psx.dat': dat('Sony - PlayStation', { G: disc }) });
  ui.writeSettings({ verbs: ['move'], options: 'convertToChd = true' });
  const page = await preview(ui);
  await ui.button('Apply').click();
  await expect(page.getByRole('heading', { name: 'Sorted' })).toBeVisible();
  const saved = disc['G.cue'].length + disc['G.bin'].length - fs.statSync(ui.at('out/PSX/G.chd')).size;
  const note = page.getByRole('region', { name: 'Preview' }).getByRole('note');
  await expect(note).toContainText(`CHD saves ${Number((saved / 1000).toPrecision(3))} kB`);
  await expect(note).toContainText('To get their 94.1 kB back, empty this run in History.');
  await ui.checkScreen('sort-chd');
});

test('with only a pad: search, keep a file, and change an option', async ({ ui }) => {
  untidyCollection(ui.folder);
  writeFiles(ui.at('out/Gameboy'), { 'quiz.gb': rom('quiz'), 'stray.gb': rom('stray') });
  ui.writeSettings({ verbs: ['copy', 'extract', 'clean'] });
  const page = await preview(ui);
  const { pad } = ui;
  await pad.plug();
  await pad.press('north');
  await pad.type('qui');
  await pad.press('start');
  await pad.goTo(ui.button('Keep this file: quiz.gb'));
  await ui.checkScreen('sofa-keep');
  await pad.press('south');
  await expect(page.getByText('No game or file in this preview matches “qui”.')).toBeVisible();
  await pad.press('east');
  await expect(ui.button('To remove 1')).toBeEnabled();

  await pad.choose(ui.button('More options'));
  await pad.choose(ui.button('Arrange the folders'));
  await pad.choose(page.getByRole('switch', { name: /^A folder for each first letter/ }));
  await pad.press('east');
  await expect(page.getByTestId('command')).toContainText('--dir-letter');
  await expect(ui.button('Apply')).toBeDisabled();
});

test('what goes along with a moved game is shown as such, and is no game', async ({ ui }) => {
  const disc = {
    'Disc (USA).cue': Buffer.from('FILE "Disc (USA).bin" BINARY\r\n  TRACK 01 MODE2/2352\r\n    INDEX 01 00:00:00\r\n'),
    'Disc (USA).bin': rom('disc', 2352 * 4),
  };
  writeFiles(ui.folder, {
    'dats/gb.dat': dat('Nintendo - Game Boy', { 'Cart (USA).gb': rom('cart') }),
    'dats/psx.dat': dat('Sony - PlayStation', { 'Disc (USA)': { 'Disc (USA).bin': disc['Disc (USA).bin'] } }),
    'roms/mine.gb': rom('cart'),
    'roms/mine.sav': rom('save'),
    'roms/mine.png': rom('picture'),
    'roms/rip.cue': String(disc['Disc (USA).cue']).replace('Disc (USA)', 'rip'),
    'roms/rip.bin': disc['Disc (USA).bin'],
    'roms/favourites/readme': '',
  });
  fs.symlinkSync('../mine.gb', ui.at('roms/favourites/best.gb'));
  ui.writeSettings({ verbs: ['move', 'extract'] });
  const page = await preview(ui);
  await expect(page.getByRole('list', { name: 'Totals' })).toContainText(/^2 games/);
  await expect(page.getByTestId('preview-facts')).toContainText('2 saves and other files');
  await page.getByRole('searchbox').fill('.');
  const list = page.getByRole('region', { name: 'Preview' }).getByRole('region', { name: 'Destination' });
  await ui.checkScreen('sort-companions');
  await expect(list).toContainText(/Cart \(USA\)\.sav\s*goes along[^G]*Goes with Cart \(USA\) · from mine\.sav/);
  await expect(list).toContainText(/Disc \(USA\)\.cue\s*rewritten/);
  await expect(list).toContainText(/best\.gb\s*link updated/);

  await page.getByRole('switch', { name: /^Take saves and pictures along/ }).click();
  await ui.button('Preview').click();
  await expect(list).not.toContainText('goes along');
});
