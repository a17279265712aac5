import { execFileSync } from 'node:child_process';
import fs from 'node:fs';

import { listFiles, untidyCollection } from '../support/collection.ts';
import { root } from '../support/shared.ts';
import { expect, test } from './fixture.ts';

test('profiles are remembered, and the command that one shows does the same sort', async ({ ui }) => {
  untidyCollection(ui.folder);
  ui.writeSettings();
  let page = await ui.start();
  await ui.go('Sort');
  await ui.button('New profile').click();
  await page.getByLabel('Profile name').fill("Ann's <b>Pocket</b>");
  await page.keyboard.press('Enter');
  await page.getByLabel('Destination folder').fill(ui.at("it's $HOME"));

  const template = page.getByRole('combobox', { name: 'Folder template' });
  await template.fill('');
  await template.pressSequentially('{mistr}');
  await expect(page.getByTestId('example')).toHaveText(/Unknown token \{mistr\}.*Did you mean \{mister\}/);
  await expect(ui.button('Preview')).toBeDisabled();
  await template.fill('');
  await template.pressSequentially('{po');
  await page.keyboard.press('Enter');
  await template.pressSequentially('/{');
  await ui.checkScreen('sort-tokens');
  await page.getByRole('option', { name: /^\{region\}/ }).click();
  await expect(template).toHaveValue('{pocket}/{region}');
  await page
    .getByRole('group', { name: /^Only these regions/ })
    .getByRole('button', { name: 'Europe' })
    .click();
  await ui.button('More options').click();
  await page.getByRole('textbox', { name: 'Only games whose name contains' }).fill('moon courier (');
  await page.keyboard.press('Enter');
  await ui.checkScreen('sort-more-options');
  await expect.poll(() => fs.readFileSync(ui.at('home/settings.toml'), 'utf8')).toContain('moon courier');

  await ui.stop();
  page = await ui.start();
  await ui.go('Sort');
  await expect(ui.button("Ann's <b>Pocket</b>")).toHaveAttribute('aria-pressed', 'true');
  await expect(page.getByTestId('command')).toContainText('--filter-region EUR');
  const command = await page.getByTestId('command').textContent();
  const script = `cartwright() { "$NODE" "$CLI" "$@"; }; ${command}`;
  const env = { ...process.env, NODE: process.execPath, CLI: `${root}/bin/cartwright.js`, CARTWRIGHT_HOME: ui.home };
  execFileSync('sh', ['-c', script], { env, stdio: 'pipe' });
  expect(listFiles(ui.at("it's $HOME"))).toEqual([
    'gb/EUR/Moon Courier (Europe).gb',
    'genesis/EUR/Moon Courier (Europe).md',
    'snes/EUR/Moon Courier (Europe).sfc',
  ]);
  await ui.go('History');
  await expect(ui.button('Undo run 1')).toBeVisible();

  await ui.go('Sort');
  await ui.button('Card').click();
  await expect(page.getByRole('combobox', { name: 'Folder template' })).toHaveValue('{mister}');
});

test('a stored profile keeps its own ranking until it takes the new rule, and changes can be reset', async ({ ui }) => {
  untidyCollection(ui.folder);
  const stored =
    'single = true\npreferOwned = true\npreferRegion = ["EUR"]\ninputFolders = "ignore"\nzipDatName = true';
  ui.writeSettings({ options: stored });
  const page = await ui.start();
  await ui.go('Sort');
  const command = page.getByTestId('command');
  await expect(page.getByRole('switch', { name: /^One game, one ROM/ })).toBeChecked();
  await expect(command).toContainText('--single --prefer-owned --prefer-region EUR');
  await ui.button('Use the new rule').click();
  await expect(command).toContainText(/--one-per-title --prefer-region EUR$/);

  await ui.button('More options').click();
  await page.getByRole('searchbox', { name: 'Search the options' }).fill('demos');
  await page.getByRole('group', { name: 'Demos' }).getByRole('button', { name: 'Leave out' }).click();
  await expect(command).toContainText('--no-demo');
  await page.getByRole('group', { name: 'Demos' }).getByRole('button', { name: 'Only these' }).click();
  await expect(command).toContainText(/--zip-dat-name --only-demo --one/);
  await ui.button('Arrange the folders').click();
  await expect(page.getByRole('dialog').getByRole('note')).toContainText('The most games in such a folder');
  await page.getByRole('switch', { name: /^A folder for each first letter/ }).click();
  await page.getByRole('textbox', { name: 'The most games in such a folder' }).fill('50');
  await ui.button(/^Changed/).click();
  await expect(command).toContainText('--dir-letter --dir-letter-limit 50');
  await expect(
    page.getByText('This does not go with your other choices. Only when the sorted files are zipped.'),
  ).toBeVisible();
  await ui.checkScreen('sort-changed-options');
  await ui.button('Reset: Demos').click();
  await ui.button('Reset all').click();
  await page.getByRole('dialog', { name: 'Reset 3 options?' }).getByRole('button', { name: 'Reset' }).click();
  await expect(command).toContainText(/--output \S+ --one-per-title --prefer-region EUR$/);
});
