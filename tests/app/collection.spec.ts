import fs from 'node:fs';

import { dat, rom, writeFiles, zip } from '../support/collection.ts';
import { expect, test } from './fixture.ts';

const chips = (...names) => Object.fromEntries(names.map((name) => [name, rom(name)]));

test('Collection follows the DATs, the library and the profile, and says what a game lacks', async ({ ui }) => {
  const sets = { mooncour: chips('m1', 'm2'), tidepool: chips('t1', 't2.7f', 't3.7h'), deepthaw: chips('d1', 'd2') };
  const titles = { mooncour: 'Moon Courier', tidepool: 'Tidepool (set 1)', deepthaw: 'Deep Thaw' };
  const described = (start, set) => `${start}<description>${titles[set]}</description>`;
  writeFiles(ui.folder, {
    'dats/mame.dat': dat('MAME', sets).replace(/<game name="(\w+)">/g, described),
    'dats/gb.dat': dat('Nintendo - Game Boy', chips('A.gb', 'B.gb')),
    'other/gg.dat': dat('Sega - Game Gear', chips('S.gg')),
    'roms/arcade/mooncour.zip': zip(sets.mooncour),
    'roms/arcade/tidepool.zip': zip(chips('t1')),
    'roms/A.gb': rom('A.gb'),
  });
  const other = `[[profiles]]\nname = "Handheld"\n[profiles.options]\ndat = [${JSON.stringify(ui.at('other'))}]`;
  ui.writeSettings({ options: other });
  const page = await ui.start();
  await ui.call('addLibraryFolders', [ui.at('roms')]);
  await ui.go('Collection');
  await expect(page.getByText('by the DATs of Card')).toBeVisible();
  await ui.button(/^Arcade 1 of 3, 1 incomplete/).click();
  await expect(page.getByRole('region', { name: 'Missing' })).toHaveText(/^Deep Thaw\s*deepthaw$/);
  await ui.button('Incomplete 1').click();
  await expect(page.getByRole('region', { name: 'Incomplete' })).toHaveText(/Tidepool \(set 1\).*Lacks t2.7f, t3.7h/);
  await ui.checkScreen('collection-incomplete');

  await ui.go('Library');
  writeFiles(ui.folder, { 'dats/gb.dat': dat('Nintendo - Game Boy', chips('A.gb', 'B.gb', 'C.gb')) });
  await ui.go('Collection');
  await expect(ui.button(/^Game Boy 1 of 3/)).toBeVisible();
  writeFiles(ui.folder, { 'roms/B.gb': rom('B.gb') });
  await expect(ui.button(/^Game Boy 2 of 3/)).toBeVisible();

  await ui.button('Handheld').click();
  await expect(page.getByText('by the DATs of Handheld')).toBeVisible();
  await expect(ui.button(/^Game Gear 0 of 1/)).toBeVisible();
  await ui.answerDialog(ui.at('list.csv'));
  await ui.button('CSV').click();
  await expect(page.getByText(/^Wrote .*list\.csv/)).toBeVisible();
  expect(fs.readFileSync(ui.at('list.csv'), 'utf8').match(/,(FOUND|MISSING),/g)).toEqual([',MISSING,']);
});
