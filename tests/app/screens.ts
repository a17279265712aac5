import fs from 'node:fs';
import path from 'node:path';

import { expect } from '@playwright/test';

import { root } from '../support/shared.ts';

const AXE = fs.readFileSync(path.join(root, 'node_modules/axe-core/axe.min.js'), 'utf8');

export function saveScreenshot(page, name) {
  return page.screenshot({ path: path.join(root, 'test-results/screens', `${name}.png`), animations: 'disabled' });
}

/** Saves a screenshot, and fails if axe finds a serious accessibility fault. */
export async function checkScreen(page, name, axeOptions = {}) {
  await saveScreenshot(page, name);
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(AXE);
  // Every rule runs, but axe describes only the elements that fail, which is much quicker.
  const faults = await page.evaluate(async (options) => {
    const { violations } = await globalThis.axe.run({ resultTypes: ['violations'], ...options });
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html.slice(0, 120))}`);
  }, axeOptions);
  expect(faults, name).toEqual([]);
}
