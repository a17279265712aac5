import fs from 'node:fs';

import { stringify } from 'smol-toml';

import { startMister } from '../support/mister.ts';
import { program, releaseHost, tgzOf } from '../support/releases.ts';
import { expect, test } from './fixture.ts';

test('an add-on is pasted, mended, installed by pad, updated and removed', async ({ desk }) => {
  const host = await releaseHost();
  desk.settle({
    dat: [],
    top: stringify({ addons: { ...host.settings, packages: [{ owner: 'ann', repo: 'gone' }] } }),
  });
  const mister = await startMister({ home: desk.home });
  const publish = async (tag) =>
    host.release('ann/tool', tag, { 'arm.tgz': await tgzOf({ 'hook/action/go.sh': program('true') }) });
  const script = mister.at('media/fat/Scripts/tool_go.sh');
  try {
    await publish('v1');
    const page = await desk.start();
    await desk.go('MiSTer');
    await page.getByText('Add-ons', { exact: true }).click();
    await desk.button('Paste lines').click();
    await page.getByLabel('Lines').fill('us_package_do "$1" ann tool');
    await desk.button('Save').click();
    const row = page.getByRole('listitem', { name: 'tool' });
    await expect(row).toContainText('Not installed');
    expect(host.requests).toEqual([]);

    await row.getByRole('button', { name: 'Install' }).click();
    await expect(row.getByRole('alert')).toContainText('It has "arm.tgz"');
    await desk.button('Edit tool').click();
    await page.getByLabel('Pattern').fill('arm');
    await desk.look('addons-edit');
    await desk.button('Save').click();
    await desk.pad.plug();
    await desk.pad.choose(row.getByRole('button', { name: 'Install' }));
    await expect(row).toContainText('v1 installed');
    expect(fs.existsSync(script)).toBe(true);

    await publish('v2');
    await desk.button('Check for updates').click();
    await expect(row).toContainText('v2 available');
    await desk.look('addons');
    await desk.button('Update all').click();
    await expect(row).toContainText('v2 installed');
    await desk.button('Remove').click();
    await page.getByRole('dialog').getByRole('button', { name: 'Remove' }).click();
    await expect(row).toContainText('Not installed');
    expect(fs.existsSync(script)).toBe(false);
  } finally {
    host.close();
    await mister.close();
  }
});
