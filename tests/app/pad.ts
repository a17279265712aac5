import { BUTTONS } from '../../src-renderer/input/buttons.ts';

/** A standard gamepad, simulated at the browser's Gamepad API. */
export class Pad {
  constructor(ui, index, { id = 'Test Pad (STANDARD GAMEPAD)', mapping = 'standard' } = {}) {
    Object.assign(this, { ui, index, id, mapping });
  }

  plug() {
    return this.ui.page.evaluate(
      ({ index, id, mapping }) => {
        window.testPads ??= new Array(8).fill(null);
        window.testPolls ??= 0;
        navigator.getGamepads = () => {
          window.testPolls++;
          window.testPolledAt = performance.now();
          return [...window.testPads];
        };
        const buttons = Array.from({ length: 17 }, () => ({ pressed: false, value: 0 }));
        window.testPads[index] = { index, id, mapping, connected: true, buttons, axes: [0, 0, 0, 0] };
        window.dispatchEvent(new Event('gamepadconnected'));
      },
      { index: this.index, id: this.id, mapping: this.mapping },
    );
  }

  unplug() {
    return this.ui.page.evaluate((index) => void (window.testPads[index] = null), this.index);
  }

  /** Sets buttons to each of `states` in turn, on this pad and its `twins`, until the app has had time to read each. */
  #set(buttons, states, twins = []) {
    const request = {
      pads: [this, ...twins].map(({ index }) => index),
      buttons: buttons.map((name) => BUTTONS.indexOf(name)),
      states,
    };
    return this.ui.page.evaluate(async ({ pads, buttons, states }) => {
      for (const pressed of states) {
        for (const pad of pads) for (const button of buttons) window.testPads[pad].buttons[button].pressed = pressed;
        await new Promise((resolve) => {
          const since = window.testPolls;
          const began = performance.now();
          const timer = setInterval(
            () => window.testPolls > since + 2 && performance.now() - began > 26 && resolve(clearInterval(timer)),
            2,
          );
        });
      }
    }, request);
  }

  /** Waits until the app has read the pads at a time at least `milliseconds` from now, and has acted on that. */
  waitForReadAfter(milliseconds) {
    return this.ui.page.evaluate(async (milliseconds) => {
      const due = performance.now() + milliseconds;
      while (!(window.testPolledAt >= due)) await new Promise((resolve) => setTimeout(resolve, 5));
    }, milliseconds);
  }

  hold = (...buttons) => this.#set(buttons, [true]);
  release = (...buttons) => this.#set(buttons, [false]);
  pressWith = (twin, button) => this.#set([button], [true, false], [twin]);

  async press(...buttons) {
    for (const button of buttons) await this.#set([button], [true, false]);
  }

  /** Walks the focus to an element with the direction pad, trying every way until it is there. */
  async goTo(locator) {
    await locator.waitFor();
    const tried = new Map();
    for (let steps = 0; steps < 120; steps++) {
      const { isThere, from, ways } = await locator.evaluate((target) => {
        const active = document.activeElement;
        const a = active.getBoundingClientRect();
        const b = target.getBoundingClientRect();
        const gaps = { down: b.top - a.bottom, up: a.top - b.bottom, right: b.left - a.right, left: a.left - b.right };
        const ways = Object.keys(gaps).sort((one, other) => gaps[other] - gaps[one]);
        return { isThere: active === target, from: [...document.querySelectorAll('*')].indexOf(active), ways };
      });
      if (isThere) return;
      const visits = tried.get(from) ?? 0;
      tried.set(from, visits + 1);
      await this.press(ways[visits % 4]);
    }
    throw new Error(`The pad cannot reach ${locator}`);
  }

  async choose(locator) {
    await this.goTo(locator);
    await this.press('south');
  }

  /** Types on the open on-screen keyboard. */
  async type(text) {
    for (const char of text)
      await this.choose(this.ui.page.getByRole('dialog').last().getByRole('button', { name: char, exact: true }));
  }
}
