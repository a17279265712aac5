import fs from 'node:fs';
import path from 'node:path';

import { test as base, expect } from '@playwright/test';

import { temporaryFolder } from '../support/collection.ts';
import { launchApp } from '../support/electron.ts';
import { Pad } from './pad.ts';
import { checkScreen, saveScreenshot } from './screens.ts';

const DOWNLOAD_SOURCES = ['datSource', 'cloneListSource', 'artworkSource'];

/** Starts, drives and stops the app, with a user's files and the data folder in a temporary folder. */
export class AppDriver {
  errors = [];
  app;
  page;
  #isStopping = false;

  constructor(folder = temporaryFolder(), home = path.join(folder, 'home')) {
    Object.assign(this, { folder, home });
  }

  at = (...parts) => path.join(this.folder, ...parts);

  async start(options = {}) {
    this.app = await launchApp({ home: this.home, ...options });
    this.page = await this.app.firstWindow();
    this.page.on('pageerror', (error) => this.errors.push(error.message));
    this.page.on('console', (message) => {
      // The library closes a moment before the window, and pictures that are asked for then do not come.
      const isArt = message.location().url.startsWith('app://cartwright/art/');
      if (message.type() === 'error' && !(isArt && this.#isStopping)) this.errors.push(message.text());
    });
    this.#isStopping = false;
    await this.resize(1280, 720);
    return this.page;
  }

  async resize(width, height) {
    await this.app.evaluate(
      ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(...size),
      [width, height],
    );
    await expect.poll(() => this.page.evaluate(() => innerWidth)).toBe(width);
  }

  async stop() {
    this.#isStopping = true;
    await this.app?.close();
    this.app = undefined;
  }

  /** Makes the system's file dialog, which a test cannot click, answer with these paths. */
  answerDialog(...paths) {
    return this.app.evaluate(({ dialog }, filePaths) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: filePaths[0] });
    }, paths);
  }

  /** The first simulated pad; `newPad` gives more. */
  pad = new Pad(this, 0);
  newPad = (index, options) => new Pad(this, index, options);

  /** Calls an operation as the page does. Returns its value, or throws its error. */
  async call(method, argument) {
    const reply = await this.page.evaluate((words) => window.cartwright.call(...words), [method, argument]);
    if (reply.error) throw new Error(`${method}: ${reply.error.message}`);
    return reply.value;
  }

  /** Keeps the page's calls of an operation waiting, as a slow disk would, until `release` is called. */
  async holdCalls(method) {
    const held = await this.app.evaluateHandle(({ ipcMain }, method) => {
      const held = { count: 0 };
      const released = new Promise((resolve) => (held.release = resolve));
      // Electron has no public way to read a handler back.
      const handle = ipcMain._invokeHandlers.get('call');
      ipcMain.removeHandler('call');
      ipcMain.handle('call', async (event, ...args) => {
        if (args[0] === method) {
          held.count++;
          await released;
        }
        return handle(event, ...args);
      });
      return held;
    }, method);
    return {
      waitForCall: () => expect.poll(() => held.evaluate(({ count }) => count)).toBeGreaterThan(0),
      release: () => held.evaluate(({ release }) => release()),
    };
  }

  /** Launches a game by its title, once the library has found it. */
  async play(title) {
    const find = () =>
      this.page.evaluate((text) => window.cartwright.call('tiles', { query: { text }, offset: 0, limit: 1 }), title);
    await expect.poll(async () => (await find()).value?.length).toBe(1);
    return this.page.evaluate((id) => window.cartwright.call('launch', { id }), (await find()).value[0].id);
  }

  button = (name) => this.page.getByRole('button', { name, exact: typeof name === 'string' });

  go = (screen) => this.page.getByRole('navigation').getByRole('button', { name: screen }).click();

  /** Saves a screenshot, and fails if axe finds a serious accessibility fault. */
  checkScreen = (name) => checkScreen(this.page, name);

  /** Checks the screen, and also saves a screenshot at the size of a 4K television. */
  async checkScreenAtBothSizes(name) {
    await this.checkScreen(name);
    await this.resize(3840, 2160);
    await saveScreenshot(this.page, `${name}-4k`);
    await this.resize(1280, 720);
  }

  /** Writes the settings of a user who has been through the welcome and has one profile. */
  writeSettings({ verbs = ['copy', 'extract'], dat = [this.at('dats')], top = '', profile = '', options = '' } = {}) {
    const value = JSON.stringify;
    // No test may download from a real source.
    for (const key of DOWNLOAD_SOURCES) if (!top.includes(key)) top = `${key} = ""\n${top}`;
    fs.mkdirSync(this.home, { recursive: true });
    fs.writeFileSync(
      path.join(this.home, 'settings.toml'),
      `welcomed = true\n${top}\n[[profiles]]\nname = "Card"\nfolder = ${value(this.at('out'))}\ntemplate = "{mister}"\n${profile}\n` +
        `[profiles.options]\nverbs = ${value(verbs)}\ninput = [${value(this.at('roms'))}]\ndat = ${value(dat)}\n${options}\n`,
    );
  }
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the fixtures that this one needs from the pattern
  ui: async ({}, use) => {
    const ui = new AppDriver();
    await use(ui);
    await ui.stop();
    fs.rmSync(ui.folder, { recursive: true, force: true });
    expect(ui.errors).toEqual([]);
  },
});

export { expect };
