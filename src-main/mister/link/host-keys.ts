import fs from 'node:fs';
import path from 'node:path';

import { FileError, UserError } from '../../base/index.ts';
import { readText, statOf, writeWhole } from '../../files/index.ts';
import type { MisterDevice } from '../../settings/index.ts';

export class HostKeyChanged extends UserError {
  readonly pinned: string;
  readonly offered: string;

  constructor({ name }: MisterDevice, pinned: string, offered: string) {
    super(
      `${name} has another host key than before, so no password was sent. It was ${pinned}, and is ${offered}. ` +
        `If you have reinstalled it or updated its Linux, run: cartwright mister trust ${JSON.stringify(name)}`,
    );
    this.pinned = pinned;
    this.offered = offered;
  }
}

/** Pins host keys, in a file for each device. Any thread may pin one, so they are kept apart from the settings. */
export class HostKeys {
  readonly #folder: string;

  constructor(home: string) {
    this.#folder = path.join(home, 'host-keys');
  }

  pinned(id: string): string | undefined {
    const file = path.join(this.#folder, id);
    if (!statOf(file)) return undefined;
    const fingerprint = readText(file).trim();
    if (/^SHA256:\S{43}$/.test(fingerprint)) return fingerprint;
    throw new FileError(file, 'this is no fingerprint; "cartwright mister trust" pins the key again');
  }

  pin(id: string, fingerprint: string): void {
    fs.mkdirSync(this.#folder, { recursive: true });
    writeWhole(path.join(this.#folder, id), [`${fingerprint}\n`]);
  }

  forget(id: string): void {
    fs.rmSync(path.join(this.#folder, id), { force: true });
  }

  /** Pins the first key that a device shows, and throws on any other. */
  check(device: MisterDevice, offered: string): void {
    const pinned = this.pinned(device.id);
    if (!pinned) this.pin(device.id, offered);
    else if (pinned !== offered) throw new HostKeyChanged(device, pinned, offered);
  }
}
