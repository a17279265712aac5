import fs from 'node:fs';
import path from 'node:path';

import { test as base, expect } from '@playwright/test';

import { temporaryFolder } from '../support/collection.ts';
import { launchApp } from '../support/electron.ts';
import { root } from '../support/shared.ts';
import { Pad } from './pad.ts';

/** One user's machine: a folder of their files, and an app that can be started more than once. */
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

  /** The system's file dialog is the one thing that a test cannot click, so its next answer is given here. */
  answerDialog(...paths) {
    return this.app.evaluate(({ dialog }, filePaths) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: filePaths[0] });
    }, paths);
  }

  /** The first simulated pad; `newPad` gives more. */
  pad = new Pad(this, 0);
  newPad = (index, options) => new Pad(this, index, options);

  /** Asks the main process as the page does, and throws what it answers with an error. */
  async call(method, argument) {
    const reply = await this.page.evaluate((words) => window.cartwright.call(...words), [method, argument]);
    if (reply.error) throw new Error(`${method}: ${reply.error.message}`);
    return reply.value;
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

  /** Saves a picture to look at, and checks the screen with axe. */
  async checkScreen(name) {
    await this.page.screenshot({
      path: path.join(root, 'test-results/screens', `${name}.png`),
      animations: 'disabled',
    });
    await this.page.evaluate(fs.readFileSync(path.join(root, 'node_modules/axe-core/axe.min.js'), 'utf8'));
    const { violations } = await this.page.evaluate(() => globalThis.axe.run());
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(
      serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html.slice(0, 120))}`),
      name,
    ).toEqual([]);
  }

  /** On a small screen, and on a 4K television. */
  async checkScreenAtBothSizes(name) {
    await this.checkScreen(name);
    await this.resize(3840, 2160);
    await this.page.screenshot({
      path: path.join(root, 'test-results/screens', `${name}-4k.png`),
      animations: 'disabled',
    });
    await this.resize(1280, 720);
  }

  /** Settings for someone who has been through the welcome and has one profile. */
  writeSettings({ verbs = ['copy', 'extract'], dat = [this.at('dats')], top = '', profile = '', options = '' } = {}) {
    const value = JSON.stringify;
    // Clone lists come with the DATs, and must not be fetched from the real source.
    if (!top.includes('cloneListSource')) top = `cloneListSource = ""\n${top}`;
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
