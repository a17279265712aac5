import fs from 'node:fs';
import path from 'node:path';

import { listFiles } from '../support/collection.ts';
import { collectionOfRealNames } from '../support/real-names.ts';
import { hasShared, shared } from '../support/shared.ts';
import { expect, test } from './fixture.ts';

/** Every name takes minutes. */
const hasEveryName = !!process.env.CARTWRIGHT_EVERY_NAME;
const SOME_NAMES = /^(Mega Man|Rockman|Streets of Rage|Bare Knuckle|Final Fantasy|Tetris|sf2|pacman|puckman)/i;
const timeout = hasEveryName ? 900_000 : 60_000;

test('with the default settings, real names sort to one release of each title, and every count agrees', async ({
  ui,
}) => {
  test.skip(!hasShared, 'It needs the real DATs in ../shared.');
  test.setTimeout(4 * timeout);
  collectionOfRealNames(ui.folder, (name) => hasEveryName || SOME_NAMES.test(name));
  fs.cpSync(path.join(shared, 'clonelists'), path.join(ui.home, 'clonelists'), { recursive: true });
  const page = await ui.start();
  await ui.button('Sort my ROMs').click();
  const { x, y } = await page.getByText('Drop ROM folders and DATs here').boundingBox();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [ui.at('dats'), ui.at('roms')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: x + 9, y: y + 9, data });
  await expect(page.getByTestId('command')).toContainText('--input');
  await page.getByRole('textbox', { name: 'Destination folder' }).fill(ui.at('out'));
  await expect(page.getByTestId('command')).toContainText(ui.at('out'));

  await ui.button('Preview').click();
  await expect(ui.button('Apply')).toBeEnabled({ timeout });
  await ui.checkScreen('real-names-preview');
  await ui.button('Apply').click();
  await expect(page.getByText('Sorted', { exact: true })).toBeVisible({ timeout });

  const sorted = listFiles(ui.at('out'));
  const named = (pattern) => sorted.filter((file) => pattern.test(file));
  expect(named(/^NES\/(Mega Man|Rockman) 2 [(-]/)).toEqual(['NES/Mega Man 2 (USA).nes']);
  expect(named(/^MegaDrive\/(Streets of Rage 3|Bare Knuckle III)/)).toEqual(['MegaDrive/Streets of Rage 3 (USA).md']);
  expect(named(/^PSX\/Final Fantasy VII \(USA\) \(Disc \d\).*\.cue$/)).toHaveLength(3);
  expect(named(/\.unh$|^mame\/.*\//)).toEqual([]);

  const { settings } = await ui.call('start');
  const again = await ui.call('preview', settings.profiles[0]);
  await ui.go('Collection');
  await ui.button('Only what my profile takes').click();
  await expect(ui.button(/^Mega Drive [\d,]+ of/)).toBeVisible({ timeout });
  await ui.checkScreen('real-names-collection');
  await ui.answerDialog(ui.at('list.csv'));
  await ui.button('CSV').click();
  await expect(page.getByText(/^Wrote .*list\.csv/)).toBeVisible({ timeout });
  const { completions } = await ui.call('collection', { profile: settings.profiles[0], wantedOnly: true });
  const csv = fs.readFileSync(ui.at('list.csv'), 'utf8');
  expect(again.totals.operations).toBe(0);
  expect(completions.map(({ have }) => have.length).sort()).toEqual(again.dats.map(({ found }) => found).sort());
  expect(completions.flatMap(({ incomplete, unknown }) => [...incomplete, ...unknown])).toEqual([]);
  expect(completions.map(({ missing }) => missing.length).sort()).toEqual(
    again.dats.map(({ missing }) => missing).sort(),
  );
  expect(csv.match(/,MISSING,/g) ?? []).toHaveLength(completions.flatMap(({ missing }) => missing).length);
  expect(csv.match(/,FOUND,/g)).toHaveLength(again.totals.games);

  // A set of discs is one tile, and so are the arcade sets of one title, so only cartridges are counted here.
  const have = (name) => completions.filter((one) => one.name === name).flatMap((one) => one.have).length;
  const tiles = async () => (await ui.call('systemCounts', {})).systems.map((one) => [one.name, one.tiles]);
  const cartridges = ['Game Boy', 'Game Boy Advance', 'Mega Drive'].map((name) => [name, have(name)]);
  await expect.poll(tiles, { timeout }).toEqual(expect.arrayContaining(cartridges));
  const consoles = new Set(completions.map(({ name }) => name));
  expect((await tiles()).filter(([name]) => !consoles.has(name))).toEqual([]);
  await ui.go('Library');
  await ui.checkScreen('real-names-library');
});
