import { execFileSync } from 'node:child_process';
import fs from 'node:fs';

import { rom, writeFiles } from '../support/collection.ts';
import { root } from '../support/shared.ts';
import { testRom } from '../support/test-roms/index.ts';
import { expect, test } from './fixture.ts';

const TITLES = ['Moon Courier', 'Harbour Lights', 'Café Racer', 'Iron Orchard'];

/** Four made-up SNES games, and a Game Boy test ROM that can be played. No reader of this machine is used. */
async function begin(ui, { files = {}, readers = '' } = {}) {
  writeFiles(ui.folder, {
    ...Object.fromEntries(TITLES.map((title) => [`games/SNES/${title} (USA).sfc`, rom(title)])),
    'games/Gameboy/Zebra Test (World).gb': testRom('Gameboy').bytes,
    'home/settings.toml': `welcomed = true\n[api]\nenabled = false\n[readers]\npcsc = false\n${readers}\n`,
    ...files,
  });
  const env = { ...process.env, CARTWRIGHT_HOME: ui.home };
  execFileSync(process.execPath, [`${root}/out/main/cli.js`, 'library', 'add', ui.at('games')], { env });
  const page = await ui.start();
  await expect(ui.button(/^All games/)).toBeVisible();
  // Notes the pitch of each note that is played.
  await page.evaluate(() => {
    const { start } = OscillatorNode.prototype;
    window.notes = [];
    OscillatorNode.prototype.start = function (...times) {
      window.notes.push(this.frequency.value);
      start.apply(this, times);
    };
  });
  return page;
}

async function openTab(ui, name) {
  await ui.go('Tokens');
  await ui.page.getByRole('group', { name: 'Tabs' }).getByRole('button', { name }).click();
}

const ask = (ui, ...request) => ui.page.evaluate(async (all) => (await window.cartwright.call(...all)).value, request);
const texts = async (ui) => (await ask(ui, 'screenTags')).map(({ text }) => text);
const dialog = (ui) => ui.page.getByRole('dialog').last();
const inDialog = (ui, name) => dialog(ui).getByRole('button', { name, exact: typeof name === 'string' });
const says = (ui, text) => expect(dialog(ui)).toContainText(text);
const focused = (ui) => ui.page.locator(':focus');
const playing = (ui) => ui.page.getByRole('region', { name: 'Playing Zebra Test' });

/** Whether each chime since the last call went up or down. */
const chimes = (ui) => () =>
  ui.page.evaluate(() =>
    window.notes.flatMap((pitch, at, all) => (at % 2 ? (pitch > all[at - 1] ? 'up' : 'down') : [])),
  );

test('with only a pad: choose a game, write it, take the tag off, tap it, and play', async ({ ui }) => {
  const page = await begin(ui, {
    readers: `mode = "hold"\nconnect = [{ driver = "pn532", path = ${JSON.stringify(ui.at('no-port'))} }]`,
  });
  const { pad } = ui;
  await pad.plug();
  await pad.choose(ui.button(/^Zebra Test/));
  await ui.checkScreen('write-game');
  await pad.choose(ui.button('Write token'));
  await says(ui, /PN532 USB reader or an ACR122U.*NTAG215/);
  await expect(page.getByRole('list', { name: 'Hints' })).toContainText('no-port');
  await expect(focused(ui)).toHaveText('Use the on-screen reader');
  await ui.checkScreen('write-no-reader');
  await pad.press('south');
  await says(ui, 'Hold a tag to the reader');
  await ui.checkScreen('write-waiting');
  await pad.choose(inDialog(ui, /^Tag 1: Blank/));
  await says(ui, 'Written, and read back');
  expect(await texts(ui)).toEqual(['@Gameboy/Zebra Test']);
  await expect(focused(ui)).toHaveText('Done');
  await ui.checkScreen('write-done');

  // While the dialog is open a tag does not run, though no write is waiting for it.
  await pad.choose(inDialog(ui, /^Tag 1/));
  await pad.press('south');
  await expect(page.getByRole('meter', { name: 'This tag' })).toBeVisible();
  await pad.press('east', 'east', 'r1', 'l2');
  await expect(page.getByRole('region', { name: 'On-screen reader' })).toContainText(/NTAG215 · ID 04:.* of \d+ bytes/);
  expect(await ask(ui, 'tokenHistory')).toEqual([]);
  await ui.checkScreen('readers-on-screen');

  await pad.choose(ui.button(/^Tag 1: Zebra Test/));
  await expect(page.getByText('Nothing is on it.')).toBeVisible();
  await pad.press('south');
  await expect(playing(ui)).toBeVisible();
  await expect(page.getByText('Token read: @Gameboy/Zebra Test')).toBeVisible();
  await expect.poll(chimes(ui)).toEqual(['up', 'up']);
  await expect(ui.button(/^Take the tag off/)).toBeVisible();
  await expect(page.getByText('Starting Zebra Test')).toBeHidden();
  await expect(page.locator('.player canvas')).toBeVisible();
  await ui.checkScreen('readers-over-game');
  await pad.hold('select');
  await expect(playing(ui)).toBeHidden();
  await pad.release('select');
  await expect(page.getByText('Nothing is on it.')).toBeVisible();
});

test('a script is measured, and refused if it is unsound or too long; replacing asks first', async ({ ui }) => {
  const page = await begin(ui);
  await ask(ui, 'addScreenTag', 'NTAG213');
  await ask(ui, 'showScreenReader', true);
  await ui.go('Tokens');
  const script = page.getByRole('textbox', { name: 'Script', exact: true });
  async function write(text) {
    await script.fill(text);
    await ui.button('Write token').click();
  }

  await write('**echo:"open');
  await says(ui, 'has a mistake, so it cannot be written');
  await ui.checkScreen('write-unsound');
  await page.keyboard.press('Escape');
  await write('**echo:first');
  await inDialog(ui, /^Tag 1/).click();
  await inDialog(ui, 'Done').click();

  const long = `**echo:${'long '.repeat(40)}enough`;
  await script.fill(long);
  await expect(page.getByRole('meter', { name: 'NTAG213' })).toHaveAttribute('aria-valuetext', /^22\d of .*too small/);
  await expect(page.getByRole('meter', { name: 'NTAG215' })).toHaveAttribute('aria-valuetext', /^22\d of \d+ bytes$/);
  await ui.checkScreen('write-meter');
  await ui.button('Write token').click();
  await says(ui, 'Use a larger tag');
  await expect(focused(ui)).toHaveText('Try again');
  await ui.checkScreen('write-too-small');
  await inDialog(ui, 'Add an NTAG215').click();
  await inDialog(ui, /^Tag 2/).click();
  await inDialog(ui, 'Try again').click();
  await inDialog(ui, 'Done').click();
  expect(await texts(ui)).toEqual(['**echo:first', long]);

  await write('@SNES/Moon Courier');
  await says(ui, /Replace what this tag holds\?.*echo:long/);
  await expect(focused(ui)).toHaveText('Keep');
  await ui.checkScreen('write-replace');
  await ui.resize(960, 560);
  await expect(inDialog(ui, 'Cancel')).toBeInViewport({ ratio: 1 });
  await ui.checkScreen('write-smallest');
  await page.keyboard.press('Enter');
  await says(ui, 'That one is kept');
  await inDialog(ui, /^Tag 1/).click();
  await says(ui, /Replace what this tag holds\?.*echo:first/);
  await inDialog(ui, 'Replace').click();
  await says(ui, 'Written, and read back');
  expect(await texts(ui)).toEqual(['@SNES/Moon Courier', long]);
  await inDialog(ui, 'Done').click();
  await ui.checkScreen('write-meter-smallest');
  await openTab(ui, 'Readers');
  await ui.checkScreen('readers-smallest');
});

test('a playlist goes inline if it fits, and a console gives a random pick', async ({ ui }) => {
  const items = TITLES.map((title, at) => `File${at + 1}=@SNES/${title}\nTitle${at + 1}=${title}\n`);
  await begin(ui, { files: { 'home/playlists/Party.pls': `[playlist]\n${items.join('')}` } });
  for (const type of ['NTAG215', 'NTAG213', 'NTAG213']) await ask(ui, 'addScreenTag', type);
  await ask(ui, 'showScreenReader', true);

  await ui.button(/^Super Nintendo/).click();
  await ui.checkScreen('write-random-offer');
  await ui.button('Write a random pick').click();
  await inDialog(ui, /^Tag 3/).click();
  await says(ui, 'Written');
  await inDialog(ui, /^Tag 3/).click();
  await inDialog(ui, 'Done').click();

  await openTab(ui, 'Playlists');
  await ui.checkScreen('write-playlist-offer');
  await ui.button('Write token').click();
  await inDialog(ui, /^Tag 1/).click();
  await says(ui, /Inline: .*Written/);
  await inDialog(ui, 'Write another').click();
  await inDialog(ui, /^Tag 2/).click();
  await says(ui, /By its file.*Written/);
  await ui.checkScreen('write-playlist');
  await inDialog(ui, 'Print labels…').click();
  await says(ui, /Party.*1 label on 1 page/);
  expect(await texts(ui)).toEqual([
    expect.stringMatching(/^\*\*playlist\.play:.*Moon Courier.*Iron Orchard/),
    '**playlist.play:Party.pls',
    '**launch.random:SNES',
  ]);
});

test('a batch is written one tag after another, with a failure and a skip', async ({ ui }) => {
  const page = await begin(ui);
  for (const type of ['NTAG215', 'Toy', 'NTAG215', 'NTAG213', 'NTAG216']) await ask(ui, 'addScreenTag', type);
  await ask(ui, 'showScreenReader', true);
  await openTab(ui, 'Batch');
  await ui.checkScreen('batch-empty');
  await ui.button(/^Add favourites/).click();
  await inDialog(ui, /^Super Nintendo/).waitFor();
  await ui.checkScreen('batch-lists');
  await inDialog(ui, /^Super Nintendo/).click();
  await ui.button('Remove Iron Orchard').click();
  await ui.button('Add games…').click();
  await inDialog(ui, /^Zebra Test/).click();
  await inDialog(ui, 'Done').click();

  await ui.button('Start writing').click();
  await inDialog(ui, /^Tag 1/).click();
  await says(ui, /Token 2 of 4.*Hold the next tag.*Café Racer is written/);
  await ui.checkScreen('batch-next');
  await inDialog(ui, /^Tag 2/).click();
  await says(ui, 'cannot be written');
  await ui.checkScreen('batch-failed');
  await inDialog(ui, /^Tag 3/).click();
  await inDialog(ui, 'Try again').click();
  await says(ui, 'Token 3 of 4');
  await inDialog(ui, 'Skip').click();
  // A tag of this batch is passed over.
  await inDialog(ui, /^Tag 1/).click();
  await says(ui, /Token 4 of 4.*Hold the next tag/);
  await inDialog(ui, /^Tag 4/).click();
  await says(ui, '3 of 4 tokens written');
  await ui.checkScreen('batch-end');
  await inDialog(ui, 'Done').click();
  await expect(page.getByRole('list', { name: 'Tokens to write' }).getByRole('listitem')).toHaveText([
    /Café Racer.*Written/,
    /Harbour Lights.*Written/,
    /Moon Courier.*Skipped/,
    /Zebra Test.*Written/,
  ]);
  await ui.checkScreen('batch-list');
  await ui.button('Write the rest').click();
  await inDialog(ui, /^Tag 5/).click();
  await says(ui, '4 of 4 tokens written');
  await inDialog(ui, 'Print labels…').click();
  await says(ui, '4 labels on 1 page');
  expect(await texts(ui)).toEqual([
    '@SNES/Café Racer',
    '',
    '@SNES/Harbour Lights',
    '@Gameboy/Zebra Test',
    '@SNES/Moon Courier',
  ]);
});

test('an unknown toy is mapped and tapped, and never interrupts a game', async ({ ui }) => {
  const page = await begin(ui);
  await openTab(ui, 'Readers');
  await expect(page.getByText('No reader is attached')).toBeVisible();
  await ui.checkScreen('readers-none');
  await ui.button('Use the on-screen reader').click();
  await ui.button('Add a toy').click();
  await ui.button(/^Tag 2: Toy/).click();
  await says(ui, 'This token does nothing yet');
  await expect.poll(chimes(ui)).toEqual(['down']);
  await expect(ui.button('Dismiss')).toHaveCount(0);
  await ui.checkScreen('readers-stranger');
  await page.keyboard.press('Enter');
  const [blank, toy] = await ask(ui, 'screenTags');
  await expect(page.getByRole('textbox', { name: 'Pattern' })).toHaveValue(toy.uid);
  await page.getByRole('textbox', { name: 'Script', exact: true }).fill('@Gameboy/Zebra Test');
  await inDialog(ui, 'Save').click();
  await page.getByRole('switch', { name: 'Play a sound' }).click();
  await ui.button(/^Tag 2/).click();
  await expect(page.getByText('Nothing is on it.')).toBeVisible();
  await ui.button(/^Tag 2/).click();
  await expect(playing(ui)).toBeVisible();
  expect(await chimes(ui)()).toEqual(['down']);
  await page.keyboard.press('F8');
  await expect(ui.button(/^Put the tag back/)).toBeVisible();

  await ask(ui, 'placeScreenTag', blank.uid);
  await expect(page.getByText('You can map it after the game')).toBeVisible();
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await ask(ui, 'stopGame');
  await inDialog(ui, 'Write a game…').click();
  await inDialog(ui, /^Iron Orchard/).click();
  await says(ui, /Iron Orchard.*Written/);
  expect(await texts(ui)).toEqual(['@SNES/Iron Orchard', '']);
});

test('a file reader is added, read and removed, and the options are saved', async ({ ui }) => {
  const page = await begin(ui, { files: { 'token.txt': '' } });
  const saved = () => fs.readFileSync(ui.at('home/settings.toml'), 'utf8');
  await openTab(ui, 'Readers');
  await ui.button('Hold').click();
  await ui.button('5 s').click();
  await expect.poll(saved).toMatch(/mode = "hold"[^]*exitDelay = 5/);
  await ui.button('Add a reader…').click();
  await page.getByRole('textbox', { name: 'Port' }).fill('ttyUSB0');
  await expect(page.getByRole('alert')).toContainText('Give the whole path');
  await ui.checkScreen('readers-add');
  await inDialog(ui, 'File').click();
  await page.getByRole('textbox', { name: 'File' }).fill(ui.at('token.txt'));
  await page.keyboard.press('Enter');
  await expect(page.getByRole('list', { name: 'Added readers' })).toContainText('· attached');
  fs.writeFileSync(ui.at('token.txt'), '@SNES/Nothing Like It');
  await expect(page.getByRole('region').filter({ hasText: 'Reads only' })).toContainText('@SNES/Nothing Like It');
  await expect.poll(async () => (await chimes(ui)()).at(-1)).toBe('down');
  await ui.checkScreen('readers-file');
  await ui.button('Dismiss').evaluateAll((buttons) => buttons.forEach((button) => button.click()));
  await ui.button(/^Remove .*token\.txt/).click();
  await expect(page.getByText('No reader is attached')).toBeVisible();
});
