import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

import { errorCode, FileError, UserError } from '../../base/index.ts';
import { flush, statOf, writeWhole } from '../../files/index.ts';
import { batteriesBeside } from '../../games/index.ts';
import type { Playable } from '../../library/index.ts';
import type { Battery, SavedState, Slot, SlotInfo } from './model.ts';

export const MAX_BATTERY_BYTES = 4 * 2 ** 20;

/** Reads a file, or gives undefined if it is absent. Other errors are thrown, so that no save is played over. */
function readIfThere(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw new FileError(file, error);
  }
}

function replace(file: string, bytes: Uint8Array | string): void {
  writeWhole(file, [bytes]);
  flush(path.dirname(file));
}

/** Tells whether memory is as a core leaves it before a game has touched it. */
const isBlank = (bytes: Uint8Array): boolean =>
  bytes.every((byte) => byte === 0) || bytes.every((byte) => byte === 0xff);

/** Reads and writes one game's battery save, states and pictures. docs/playing.md has the layout. */
export class Saves {
  readonly #home: string;
  readonly #game: Playable;
  readonly #states: string;
  readonly #kept = new Set<string>();

  constructor(home: string, game: Playable, core: string) {
    this.#home = home;
    this.#game = game;
    // One core cannot read another's states.
    this.#states = path.join(home, 'states', game.key, core);
  }

  readBattery(): Battery {
    const ram = readIfThere(this.#save('srm'));
    return { ram: ram?.length ? ram : this.#importBattery(), clock: readIfThere(this.#save('rtc')) };
  }

  writeBattery({ ram, clock }: Battery): void {
    if (ram && !isBlank(ram) && !readIfThere(this.#save('srm'))?.equals(ram)) {
      this.#keepOnce('previous.srm');
      replace(this.#save('srm'), ram);
    }
    if (clock?.length) replace(this.#save('rtc'), clock);
  }

  slots(): SlotInfo[] {
    const names = statOf(this.#states) ? fs.readdirSync(this.#states) : [];
    return names.flatMap((name) => {
      const stem = /^([1-9]\d*|resume|quick)\.state$/.exec(name)?.[1];
      if (!stem || (stem === 'resume' && !this.#mayResume())) return [];
      const slot = stem === 'resume' || stem === 'quick' ? stem : Number(stem);
      const savedAt = fs.statSync(this.#state(slot, 'state')).mtimeMs;
      return [{ slot, savedAt, picture: readIfThere(this.#state(slot, 'png')) }];
    });
  }

  writeState(slot: Slot, { state, picture }: SavedState): void {
    replace(this.#state(slot, 'state'), state);
    writeWhole(this.#state(slot, 'png'), [picture]);
    if (slot !== 'resume') return;
    replace(this.#state(slot, 'battery'), this.#batterySum());
    writeWhole(path.join(this.#home, 'screenshots', 'last', `${this.#game.key}.png`), [picture]);
  }

  readState(slot: Slot): Uint8Array {
    const state = readIfThere(this.#state(slot, 'state'));
    if (!state?.length) throw new UserError('That slot is empty.');
    // A state holds the battery's memory as it was then, which will now be saved over the newer one.
    if (slot !== 'resume') this.#keepOnce('before-state.srm');
    else if (!this.#mayResume()) throw new UserError('The game has saved since it was left, so it cannot resume.');
    return state;
  }

  writeScreenshot(picture: Uint8Array, now?: Date): string {
    return this.writeDated('screenshots', 'png', picture, now);
  }

  /** Writes a new file, named for the game and the time, and gives its path. */
  writeDated(folder: string, ending: string, bytes: Uint8Array, now = new Date()): string {
    const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000);
    const time = local.toISOString().slice(0, 19).replace('T', ' ').replaceAll(':', '.');
    const title = [...this.#game.title.replace(/[\p{Cc}<>:"/\\|?*]/gu, '_')].slice(0, 50).join('');
    for (let copy = 1; ; copy++) {
      const file = path.join(this.#home, folder, `${title} ${time}${copy > 1 ? ` (${copy})` : ''}.${ending}`);
      if (statOf(file)) continue;
      writeWhole(file, [bytes]);
      return file;
    }
  }

  #save(ending: string): string {
    return path.join(this.#home, 'saves', `${this.#game.key}.${ending}`);
  }

  #state(slot: Slot, ending: string): string {
    return path.join(this.#states, `${slot}.${ending}`);
  }

  /** Copies the battery save aside, once a session: a game that writes often would soon replace the copy too. */
  #keepOnce(ending: string): void {
    if (this.#kept.has(ending)) return;
    const current = readIfThere(this.#save('srm'));
    if (!current?.length) return;
    replace(this.#save(ending), current);
    this.#kept.add(ending);
  }

  #batterySum(): string {
    const ram = readIfThere(this.#save('srm')) ?? '';
    return createHash('sha1').update(ram).digest('hex');
  }

  /** Tells whether the battery save is as it was when the game was left. Dates cannot tell: a copy may be older. */
  #mayResume(): boolean {
    return readIfThere(this.#state('resume', 'battery'))?.toString() === this.#batterySum();
  }

  #importBattery(): Buffer | undefined {
    const [newest] = [...batteriesBeside(this.#game), ...(this.#game.batteries ?? [])]
      .map((beside) => ({ beside, stat: statOf(beside) }))
      .filter(({ stat }) => stat?.isFile() && stat.size > 0 && stat.size <= MAX_BATTERY_BYTES)
      .sort((a, b) => Number(b.stat!.mtimeMs) - Number(a.stat!.mtimeMs));
    const ram = newest && readIfThere(newest.beside);
    if (ram) replace(this.#save('srm'), ram);
    return ram;
  }
}
