import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';

import { writeFiles } from '../support/collection.ts';
import { expect, test } from './fixture.ts';

test('the page has no Node, runs no foreign script, and reaches neither the network nor the disk', async ({ ui }) => {
  let requests = 0;
  const server = http.createServer((_, response) => response.end(`${++requests}`));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;
  const page = await ui.start();
  await expect(page.getByRole('heading', { level: 1 })).toBeVisible();

  const preferences = await ui.app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  const outcome = await page.evaluate(async (address) => {
    document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.injected = true' }));
    const fetched = await fetch(address).then(
      () => true,
      () => false,
    );
    return {
      node: [typeof require, typeof process],
      injected: 'injected' in window,
      fetched,
      opened: !!window.open(address),
    };
  }, url);
  expect(outcome).toEqual({ node: ['undefined', 'undefined'], injected: false, fetched: false, opened: false });

  const statusOf = (path) =>
    ui.app.evaluate(async ({ net }, address) => (await net.fetch(address)).status, `app://cartwright/${path}`);
  expect([await statusOf('index.html'), await statusOf('..%2Fmain%2Fapp.js')]).toEqual([200, 403]);

  const refused = ui.app.evaluate(
    ({ BrowserWindow }) =>
      new Promise((resolve) =>
        BrowserWindow.getAllWindows()[0].webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
      ),
  );
  await ui.app.evaluate(() => {});
  await page.evaluate((address) => void (location.href = address), url);
  expect([await refused, requests]).toEqual([true, 0]);
  server.close();
  expect(ui.errors.splice(0).filter((error) => !/Content Security Policy/.test(error))).toEqual([]);
});

test('the main process refuses unknown methods and arguments of the wrong shape', async ({ ui }) => {
  const page = await ui.start();
  const errorOf = (method, argument) =>
    page.evaluate(async (call) => (await window.cartwright.call(...call)).error?.message, [method, argument]);
  expect(await errorOf('constructor')).toBe('There is no such method.');
  expect(await errorOf('undo', '1; DROP TABLE runs')).toMatch(/argument of undo is not valid/);
  expect(await errorOf('preview', { name: 'x', options: { verbs: ['format'] } })).toMatch(/Unknown verb "format"/);
  expect(await errorOf('apply', { planId: 'unknown', sweepsConfirmed: true })).toMatch(/Preview it again/);
});

test('unreadable settings are reported, and kept', async ({ ui }) => {
  writeFiles(ui.home, { 'settings.toml': 'welcomed = = true' });
  const page = await ui.start();
  await expect(page.getByText(/Your settings could not be read.*settings\.toml: line 1/)).toBeVisible();
  await ui.checkScreen('welcome-notice');
  await ui.button('Sort my ROMs').click();
  const kept = () => fs.readdirSync(ui.home).filter((name) => name.includes('unreadable'));
  await expect
    .poll(() => kept().map((name) => fs.readFileSync(`${ui.home}/${name}`, 'utf8')))
    .toEqual(['welcomed = = true']);
});
