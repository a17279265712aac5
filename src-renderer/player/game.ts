import type { Battery, Cartridge, Slot } from '../../src-preload/contract.ts';
import { readPlayers } from '../input/index.ts';
import { call } from '../ui/api.ts';
import type { Controls } from './controls.ts';
import type { Core } from './core/core.ts';
import type { Shape } from './fit.ts';
import { Pace } from './pace.ts';
import type { Picture } from './picture.ts';

const BATTERY_CHECK_MS = 2000;
/** A slow machine runs fewer frames, rather than leaving the menu button unanswered. */
const MAX_BUSY_MS = 30;

export interface Surroundings {
  cartridge: Cartridge;
  core: Core;
  picture: Picture;
  controls: Controls;
  reshaped(shape: Shape): void;
  crashed(): void;
  saveFailed(error: unknown): void;
}

const same = (a?: Uint8Array, b?: Uint8Array): boolean =>
  a?.length === b?.length && (a?.every((byte, at) => byte === b![at]) ?? true);

/** A booted game: runs its frames in time with the display, and keeps what it saves. */
export class Game {
  speed = 1;
  readonly #around: Surroundings;
  readonly #core: Core;
  readonly #run: number;
  readonly #pace = new Pace();
  #saved: Battery;
  #checkedAt = 0;
  #request = 0;
  #shape?: Shape;

  constructor(around: Surroundings) {
    this.#around = around;
    this.#core = around.core;
    this.#run = around.cartridge.run;
    // Only what the game changes is written, never what a core starts with.
    this.#saved = around.core.battery();
  }

  play(): void {
    this.pause();
    this.#around.controls.ignoreHeld();
    this.#pace.restart();
    this.#setVolume(this.speed === 1 ? 1 : 0);
    this.#request = requestAnimationFrame((now) => this.#tick(now));
  }

  pause(): void {
    cancelAnimationFrame(this.#request);
    this.#setVolume(0);
  }

  async saveBattery(): Promise<void> {
    const battery = this.#core.battery();
    if (same(battery.ram, this.#saved.ram) && same(battery.clock, this.#saved.clock)) return;
    await call('playerSaveBattery', { run: this.#run, battery });
    this.#saved = battery;
  }

  /** The battery goes first: the state to resume from is tied to the save that is on the disk by then. */
  async saveState(slot: Slot): Promise<void> {
    await this.saveBattery();
    await call('playerSaveState', { run: this.#run, slot, state: this.#core.saveState(), picture: this.#snapshot() });
  }

  async loadState(slot: Slot): Promise<void> {
    await this.saveBattery();
    const state = await call('playerLoadState', { run: this.#run, slot });
    // Some cores finish setting up in their first frame, and would undo a state loaded before it.
    if (this.#core.frames === 0) this.#core.step();
    this.#core.loadState(state);
    this.#show();
  }

  screenshot(): Promise<string> {
    return call('playerScreenshot', { run: this.#run, picture: this.#snapshot() });
  }

  #tick(now: number): void {
    const core = this.#core;
    try {
      const frames = this.#pace.framesAt(now, core.rate) * this.speed;
      if (frames > 0) {
        this.#around.controls.update(readPlayers(), (...press) => core.press(...press), core.frames);
        const until = performance.now() + MAX_BUSY_MS;
        for (let left = frames; left > 0 && performance.now() < until; left--) core.step();
        this.#show();
      }
    } catch {
      this.pause();
      return this.#around.crashed();
    }
    this.#request = requestAnimationFrame((next) => this.#tick(next));
    if (now - this.#checkedAt < BATTERY_CHECK_MS) return;
    this.#checkedAt = now;
    this.saveBattery().catch(this.#around.saveFailed);
  }

  #show(): void {
    const { frame, aspect: given } = this.#core;
    if (!frame) return;
    this.#around.picture.show(frame);
    const { width, height } = frame;
    const aspect = given > 0 ? given : width / height;
    if (this.#shape?.width === width && this.#shape.height === height && this.#shape.aspect === aspect) return;
    this.#around.reshaped((this.#shape = { width, height, aspect }));
  }

  #snapshot(): Uint8Array {
    return this.#around.picture.snapshot(this.#shape?.aspect ?? 4 / 3);
  }

  #setVolume(volume: number): void {
    const { sound } = this.#core;
    if (sound) sound.gain.value = volume;
  }
}
