import { execFileSync } from 'node:child_process';

import { expect } from './fixture.ts';
import { checkScreen } from './screens.ts';

/** Reads the pairing code off the screen, as a camera would. The app stays on loopback. */
export async function scanCode(ui) {
  await ui.go('Settings');
  await ui.button('Phones').click();
  await ui.button('Pair a phone').click();
  await ui.checkScreen('phones-consent');
  await ui.button('Only this computer').click();
  await expect(ui.page.getByRole('img', { name: 'Pairing code' })).toBeVisible();
  await ui.checkScreen('phones-code');
  await ui.page.screenshot({ path: ui.at('code.png') });
  return String(execFileSync('zbarimg', ['-q', '--nodbus', '--raw', ui.at('code.png')])).trim();
}

/** Opens the phone's page in a second window of a phone's size, which has no preload and takes touches. */
export async function openPhone(ui, link) {
  const [page] = await Promise.all([
    ui.app.waitForEvent('window'),
    ui.app.evaluate(({ BrowserWindow }) => {
      const webPreferences = { partition: 'phone', backgroundThrottling: false };
      globalThis.phone = new BrowserWindow({ x: 1300, y: 0, width: 390, height: 760, frame: false, webPreferences });
      return globalThis.phone.loadURL('about:blank');
    }),
  ]);
  page.on('pageerror', (error) => ui.errors.push(error.message));
  page.on('console', (message) => /violates|Trusted/.test(message.text()) && ui.errors.push(message.text()));
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('Emulation.setTouchEmulationEnabled', { enabled: true, maxTouchPoints: 5 });
  await page.goto(link);

  const button = (name) => page.getByRole('button', { name, exact: typeof name === 'string' });
  async function touch(...names) {
    const touchPoints = [];
    for (const [id, name] of names.entries()) {
      await expect(button(name)).toBeEnabled();
      await button(name).scrollIntoViewIfNeeded();
      const { x, y, width, height } = await button(name).boundingBox();
      touchPoints.push({ id, x: x + width / 2, y: y + height / 2 });
    }
    await devTools.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints });
  }
  const lift = () => devTools.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  return {
    page,
    button,
    touch,
    lift,
    tap: (name) => touch(name).then(lift),
    now: page.getByRole('region', { name: 'Now playing' }),
    async resize(width, height) {
      await ui.app.evaluate((_, size) => globalThis.phone.setContentSize(...size), [width, height]);
      await expect.poll(() => page.evaluate(() => innerWidth)).toBe(width);
    },
    checkScreen: (name) => checkScreen(page, `phone-${name}`, { preload: false }),
    close: () => ui.app.evaluate(() => globalThis.phone.destroy()),
  };
}
