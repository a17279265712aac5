import { hasSshd, startMister } from '../support/mister.ts';
import { expect, test } from './fixture.ts';

test('a MiSTer is added, asks for its password, changes its key and is removed', async ({ desk }) => {
  test.skip(!hasSshd || process.getuid() !== 0, 'It needs sshd, and root for a password of its own.');
  const mister = await startMister({ password: 'sew' });
  try {
    desk.settle({ top: '[api]\nport = 0' });
    const page = await desk.start({ env: { DBUS_SESSION_BUS_ADDRESS: 'unix:path=/nonexistent', SSH_AUTH_SOCK: '' } });
    await desk.go('MiSTer');
    await desk.look('mister-empty');
    await desk.button('Add by address').click();
    await page.getByLabel('Address').fill(`127.0.0.1:${mister.port}`);
    await desk.button('More options').click();
    await page.getByLabel('Root folder').fill(mister.root);
    await desk.look('mister-add');
    await desk.button('Add').click();

    await expect(page.getByRole('alert')).toHaveText('The last password was refused.');
    const { pad } = desk;
    await pad.plug();
    await pad.choose(page.getByLabel('Password of root'));
    await pad.type('sew');
    await expect(page.getByText('•••')).toBeVisible();
    await desk.look('mister-password');
    await pad.press('east');
    await pad.choose(desk.button('Connect'));
    const device = page.getByRole('region', { name: 'MiSTer' });
    await expect(device).toContainText(/Online.*The menu/);
    await expect(device).toContainText(mister.fingerprint());
    await desk.look('mister-device');

    mister.changeHostKey();
    mister.setCore('SNES');
    mister.cut();
    await desk.button('Check now').click();
    await desk.button('Review the new key').click();
    await desk.look('mister-key');
    await desk.button('Trust the new key').click();
    await expect(device).toContainText(/Online.*SNES/);

    await desk.button('Remove').click();
    await page.getByRole('dialog').getByRole('button', { name: 'Remove' }).click();
    await expect(page.getByText('Bring your games to the TV')).toBeVisible();
  } finally {
    await mister.close();
  }
});
