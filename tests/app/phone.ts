import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { root } from '../support/shared.ts';
import { expect } from './fixture.ts';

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

/** A second window with no preload, at a phone's size, which is worked by touch. */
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
  const tools = await page.context().newCDPSession(page);
  await tools.send('Emulation.setTouchEmulationEnabled', { enabled: true, maxTouchPoints: 5 });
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
    await tools.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints });
  }
  const lift = () => tools.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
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
    async checkScreen(name) {
      await page.screenshot({
        path: path.join(root, 'test-results/screens', `phone-${name}.png`),
        animations: 'disabled',
      });
      await page.evaluate(fs.readFileSync(path.join(root, 'node_modules/axe-core/axe.min.js'), 'utf8'));
      const { violations } = await page.evaluate(() => globalThis.axe.run({ preload: false }));
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect(
        serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        name,
      ).toEqual([]);
    },
    close: () => ui.app.evaluate(() => globalThis.phone.destroy()),
  };
}
