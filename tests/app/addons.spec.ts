import fs from 'node:fs';

import { stringify } from 'smol-toml';

import { startMister } from '../support/mister.ts';
import { program, releaseHost, tgzOf } from '../support/releases.ts';
import { expect, test } from './fixture.ts';

test('an add-on is pasted, mended, installed by pad, updated and removed', async ({ ui }) => {
  const host = await releaseHost();
  ui.writeSettings({
    dat: [],
    top: stringify({ addons: { ...host.settings, packages: [{ owner: 'ann', repo: 'gone' }] } }),
  });
  const mister = await startMister({ home: ui.home });
  const publish = async (tag) =>
    host.release('ann/tool', tag, { 'arm.tgz': await tgzOf({ 'hook/action/go.sh': program('true') }) });
  const script = mister.at('media/fat/Scripts/tool_go.sh');
  try {
    await publish('v1');
    const page = await ui.start();
    await ui.go('MiSTer');
    await page.getByText('Add-ons', { exact: true }).click();
    await ui.button('Paste lines').click();
    await page.getByLabel('Lines').fill('us_package_do "$1" ann tool');
    await ui.button('Save').click();
    const row = page.getByRole('listitem', { name: 'tool' });
    await expect(row).toContainText('Not installed');
    expect(host.requests).toEqual([]);

    await row.getByRole('button', { name: 'Install' }).click();
    await expect(row.getByRole('alert')).toContainText('It has "arm.tgz"');
    await ui.button('Edit tool').click();
    await page.getByLabel('Pattern').fill('arm');
    await ui.checkScreen('addons-edit');
    await ui.button('Save').click();
    await ui.pad.plug();
    await ui.pad.choose(row.getByRole('button', { name: 'Install' }));
    await expect(row).toContainText('v1 installed');
    expect(fs.existsSync(script)).toBe(true);

    await publish('v2');
    await ui.button('Check for updates').click();
    await expect(row).toContainText('v2 available');
    await ui.checkScreen('addons');
    await ui.button('Update all').click();
    await expect(row).toContainText('v2 installed');
    await ui.button('Remove').click();
    await page.getByRole('dialog').getByRole('button', { name: 'Remove' }).click();
    await expect(row).toContainText('Not installed');
    expect(fs.existsSync(script)).toBe(false);
  } finally {
    host.close();
    await mister.close();
  }
});
