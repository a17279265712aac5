import { execFileSync } from 'node:child_process';
import fs from 'node:fs';

import { listFiles, rom, snapshot, untidyCollection } from '../support/collection.ts';
import { root } from '../support/shared.ts';
import { expect, test } from './fixture.ts';

test('a newcomer sorts for MiSTer, finds the games in the library, and undoes it', async ({ desk }) => {
  untidyCollection(desk.folder);
  const before = snapshot(desk.at('roms'));
  const page = await desk.start();

  await expect(page.getByRole('heading', { name: 'Welcome to Cartwright' })).toBeVisible();
  await desk.look('welcome');
  await desk.button('Sort my ROMs').click();
  await expect(desk.button('Preview')).toBeDisabled();
  await expect(
    page.getByRole('group', { name: 'Lay it out for' }).getByRole('button', { name: 'MiSTer' }),
  ).toHaveAttribute('aria-pressed', 'true');
  await desk.look('sort-empty');

  for (const [button, folder] of [
    ['Add ROM folder', 'roms'],
    ['Add DAT folder', 'dats'],
    ['Choose destination', 'out'],
  ]) {
    await desk.answerDialog(desk.at(folder));
    await desk.button(button).click();
    await expect(page.getByTestId('command')).toContainText(desk.at(folder));
  }
  await expect(page.getByTestId('example')).toContainText(desk.at('out/Gameboy/Moon Courier (USA) (En).gb'));
  await desk.button('Move').click();
  await page.getByRole('switch', { name: /^One game, one ROM/ }).click();
  await desk.look('sort-options');

  await desk.button('Preview').click();
  await expect(page.getByRole('list', { name: 'Totals' })).toContainText('36 files to write');
  await desk.button(/^Gameboy 12 files 49.2 kB/).click();
  await expect(page.getByText('Café Racer (USA).gb')).toBeVisible();
  await page.getByRole('heading', { name: 'ROMs', exact: true }).scrollIntoViewIfNeeded();
  await desk.look('sort-preview');
  await desk.button('Left out 35').click();
  await desk.button(/^Damaged or unreadable/).click();
  await expect(page.getByText(/it was cut short/)).toBeVisible();
  await desk.button(/^Another version is preferred/).click();
  await expect(page.getByText('The preferred version is Café Racer (USA)').first()).toBeVisible();
  await desk.look('sort-left-out');
  expect(fs.existsSync(desk.at('out'))).toBe(false);

  await desk.button('Apply').click();
  await expect(page.getByRole('heading', { name: 'Sorted' })).toBeVisible();
  await desk.look('sort-done');
  expect(listFiles(desk.at('out'))).toHaveLength(36);
  expect(listFiles(desk.at('roms'))).toHaveLength(35);
  // The best version that the user has, the American one being missing.
  expect(fs.readFileSync(desk.at('out/SNES/Moon Courier (Europe).sfc'))).toEqual(
    rom('Moon Courier (Europe).sfc', 4096),
  );

  await desk.button('Open the library').click();
  await expect(desk.button('All games 37')).toBeVisible();
  await desk.look('library');
  await desk.button('Game Boy 12').click();
  await page.getByRole('searchbox').fill('CAFE rac');
  await expect(page.getByRole('region', { name: 'Games' }).getByRole('button')).toHaveText([/Café Racer/]);
  await page.getByRole('searchbox').fill('zzz');
  await expect(page.getByRole('heading', { name: 'No game matches' })).toBeVisible();
  await desk.button('Clear the search').click();

  await desk.go('History');
  await expect(page.getByText(/^Undo keeps/)).toBeVisible();
  await desk.look('history');
  await desk.button('Undo run 1').click();
  await desk.look('history-confirm');
  await page.getByRole('dialog').getByRole('button', { name: 'Undo' }).click();
  await expect(page.getByText('Undone', { exact: true })).toBeVisible();
  expect(snapshot(desk.at('roms'))).toEqual(before);
  expect(fs.existsSync(desk.at('out'))).toBe(false);
  await desk.go('Library');
  await expect(page.getByRole('region', { name: 'Games' }).getByRole('button')).toHaveText([/Cartwheel/]);
});

test('profiles are remembered, and the command that one shows does the same sort', async ({ desk }) => {
  untidyCollection(desk.folder);
  desk.settle();
  let page = await desk.start();
  await desk.go('Sort');
  await desk.button('New profile').click();
  await page.getByLabel('Profile name').fill("Ann's <b>Pocket</b>");
  await page.keyboard.press('Enter');
  await page.getByLabel('Destination folder').fill(desk.at("it's $HOME"));

  const template = page.getByRole('combobox', { name: 'Folder template' });
  await template.fill('');
  await template.pressSequentially('{mistr}');
  await expect(page.getByTestId('example')).toHaveText(/Unknown token \{mistr\}.*Did you mean \{mister\}/);
  await expect(desk.button('Preview')).toBeDisabled();
  await template.fill('');
  await template.pressSequentially('{po');
  await page.keyboard.press('Enter');
  await template.pressSequentially('/{');
  await desk.look('sort-tokens');
  await page.getByRole('option', { name: /^\{region\}/ }).click();
  await expect(template).toHaveValue('{pocket}/{region}');
  await page
    .getByRole('group', { name: /^Only these regions/ })
    .getByRole('button', { name: 'Europe' })
    .click();
  await desk.button('More options').click();
  await desk.button('Filters').click();
  await page.getByLabel('Take only games whose name matches').fill('^Moon');
  await page.keyboard.press('Enter');
  await desk.look('sort-more-options');
  await expect.poll(() => fs.readFileSync(desk.at('home/settings.toml'), 'utf8')).toContain('^Moon');

  await desk.stop();
  page = await desk.start();
  await desk.go('Sort');
  await expect(desk.button("Ann's <b>Pocket</b>")).toHaveAttribute('aria-pressed', 'true');
  await expect(page.getByTestId('command')).toContainText('--filter-region EUR');
  const command = await page.getByTestId('command').textContent();
  const script = `cartwright() { "$NODE" "$CLI" "$@"; }; ${command}`;
  const env = { ...process.env, NODE: process.execPath, CLI: `${root}/bin/cartwright.js`, CARTWRIGHT_HOME: desk.home };
  execFileSync('sh', ['-c', script], { env, stdio: 'pipe' });
  expect(listFiles(desk.at("it's $HOME"))).toEqual([
    'gb/EUR/Moon Courier (Europe).gb',
    'genesis/EUR/Moon Courier (Europe).md',
    'snes/EUR/Moon Courier (Europe).sfc',
  ]);
  await desk.go('History');
  await expect(desk.button('Undo run 1')).toBeVisible();

  await desk.go('Sort');
  await desk.button('Card').click();
  await expect(page.getByRole('combobox', { name: 'Folder template' })).toHaveValue('{mister}');
});
