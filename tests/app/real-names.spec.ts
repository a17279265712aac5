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
  desk,
}) => {
  test.skip(!hasShared, 'It needs the real DATs in ../shared.');
  test.setTimeout(4 * timeout);
  collectionOfRealNames(desk.folder, (name) => hasEveryName || SOME_NAMES.test(name));
  fs.cpSync(path.join(shared, 'clonelists'), path.join(desk.home, 'clonelists'), { recursive: true });
  const page = await desk.start();
  await desk.button('Sort my ROMs').click();
  const { x, y } = await page.getByText('Drop ROM folders and DATs here').boundingBox();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [desk.at('dats'), desk.at('roms')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: x + 9, y: y + 9, data });
  await expect(page.getByTestId('command')).toContainText('--input');
  await page.getByRole('textbox', { name: 'Destination folder' }).fill(desk.at('out'));
  await expect(page.getByTestId('command')).toContainText(desk.at('out'));

  await desk.button('Preview').click();
  await expect(desk.button('Apply')).toBeEnabled({ timeout });
  await desk.look('real-names-preview');
  await desk.button('Apply').click();
  await expect(page.getByText('Sorted', { exact: true })).toBeVisible({ timeout });

  const sorted = listFiles(desk.at('out'));
  const named = (pattern) => sorted.filter((file) => pattern.test(file));
  expect(named(/^NES\/(Mega Man|Rockman) 2 [(-]/)).toEqual(['NES/Mega Man 2 (USA).nes']);
  expect(named(/^MegaDrive\/(Streets of Rage 3|Bare Knuckle III)/)).toEqual(['MegaDrive/Streets of Rage 3 (USA).md']);
  expect(named(/^PSX\/Final Fantasy VII \(USA\) \(Disc \d\).*\.cue$/)).toHaveLength(3);
  expect(named(/\.unh$|^mame\/.*\//)).toEqual([]);

  const { settings } = await desk.call('start');
  const again = await desk.call('preview', settings.profiles[0]);
  await desk.go('Collection');
  await desk.button('Only what my profile takes').click();
  await expect(desk.button(/^Mega Drive [\d,]+ of/)).toBeVisible({ timeout });
  await desk.look('real-names-collection');
  await desk.answerDialog(desk.at('list.csv'));
  await desk.button('CSV').click();
  await expect(page.getByText(/^Wrote .*list\.csv/)).toBeVisible({ timeout });
  const { standings } = await desk.call('collection', { profile: settings.profiles[0], wantedOnly: true });
  const csv = fs.readFileSync(desk.at('list.csv'), 'utf8');
  expect(again.totals.operations).toBe(0);
  expect(standings.map(({ have }) => have.length).sort()).toEqual(again.dats.map(({ found }) => found).sort());
  expect(standings.flatMap(({ incomplete, unknown }) => [...incomplete, ...unknown])).toEqual([]);
  expect(standings.map(({ missing }) => missing.length).sort()).toEqual(
    again.dats.map(({ missing }) => missing).sort(),
  );
  expect(csv.match(/,MISSING,/g) ?? []).toHaveLength(standings.flatMap(({ missing }) => missing).length);
  expect(csv.match(/,FOUND,/g)).toHaveLength(again.totals.games);

  // A set of discs is one tile, and so are the arcade sets of one title, so only cartridges are counted here.
  const have = (name) => standings.filter((one) => one.name === name).flatMap((one) => one.have).length;
  const tiles = async () => (await desk.call('shelves', {})).systems.map((one) => [one.name, one.tiles]);
  const cartridges = ['Game Boy', 'Game Boy Advance', 'Mega Drive'].map((name) => [name, have(name)]);
  await expect.poll(tiles, { timeout }).toEqual(expect.arrayContaining(cartridges));
  const consoles = new Set(standings.map(({ name }) => name));
  expect((await tiles()).filter(([name]) => !consoles.has(name))).toEqual([]);
  await desk.go('Library');
  await desk.look('real-names-library');
});
