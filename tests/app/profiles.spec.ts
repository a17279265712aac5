import { execFileSync } from 'node:child_process';
import fs from 'node:fs';

import { listFiles, untidyCollection } from '../support/collection.ts';
import { root } from '../support/shared.ts';
import { expect, test } from './fixture.ts';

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
