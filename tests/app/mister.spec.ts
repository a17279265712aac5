import { hasSshd, startMister } from '../support/mister.ts';
import { expect, test } from './fixture.ts';

test('a MiSTer is added, asks for its password, changes its key and is removed', async ({ ui }) => {
  test.skip(!hasSshd || process.getuid() !== 0, 'It needs sshd, and root for a password of its own.');
  const mister = await startMister({ password: 'sew' });
  try {
    ui.writeSettings({ top: '[api]\nport = 0' });
    const page = await ui.start({ env: { DBUS_SESSION_BUS_ADDRESS: 'unix:path=/nonexistent', SSH_AUTH_SOCK: '' } });
    await ui.go('MiSTer');
    await ui.checkScreen('mister-empty');
    await ui.button('Add by address').click();
    await page.getByLabel('Address').fill(`127.0.0.1:${mister.port}`);
    await ui.button('More options').click();
    await page.getByLabel('Root folder').fill(mister.root);
    await ui.checkScreen('mister-add');
    await ui.button('Add').click();

    await expect(page.getByRole('alert')).toHaveText('The last password was refused.');
    const { pad } = ui;
    await pad.plug();
    await pad.choose(page.getByLabel('Password of root'));
    await pad.type('sew');
    await expect(page.getByText('•••')).toBeVisible();
    await ui.checkScreen('mister-password');
    await pad.press('east');
    await pad.choose(ui.button('Connect'));
    const device = page.getByRole('region', { name: 'MiSTer' });
    await expect(device).toContainText(/Online.*The menu/);
    await expect(device).toContainText(mister.fingerprint());
    await ui.checkScreen('mister-device');

    mister.changeHostKey();
    mister.setCore('SNES');
    mister.cut();
    await ui.button('Check now').click();
    await ui.button('Review the new key').click();
    await ui.checkScreen('mister-key');
    await ui.button('Trust the new key').click();
    await expect(device).toContainText(/Online.*SNES/);

    await ui.button('Remove').click();
    await page.getByRole('dialog').getByRole('button', { name: 'Remove' }).click();
    await expect(page.getByText('Bring your games to the TV')).toBeVisible();
  } finally {
    await mister.close();
  }
});
