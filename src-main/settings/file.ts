import fs from 'node:fs';
import path from 'node:path';

import { stringify } from 'smol-toml';
import * as v from 'valibot';

import { FileError } from '../base/index.ts';
import { canonical, sleepSync, readToml, statOf, writeWhole } from '../files/index.ts';
import { Lock } from '../store/index.ts';
import { withAgreements } from './inbox-agreement.ts';
import { isSame, merged } from './merge.ts';
import { type Settings, SettingsSchema } from './schema.ts';

const LOCK_TIMEOUT_MS = 5000;
const PAUSE_MS = 10;

export interface LoadedSettings {
  settings: Settings;
  /** Why the file could not be used, in which case these are the defaults. */
  problem?: string;
}

function causeOf(error: unknown): unknown {
  return v.isValiError(error) ? `${v.getDotPath(error.issues[0])}: ${error.message}` : error;
}

/** `settings.toml` in Cartwright's home. */
export class SettingsFile {
  readonly path: string;

  constructor(home: string) {
    this.path = path.join(home, 'settings.toml');
  }

  read(): Settings {
    try {
      return withAgreements(v.parse(SettingsSchema, statOf(this.path) ? readToml(this.path) : {}));
    } catch (error) {
      throw FileError.at(this.path, causeOf(error));
    }
  }

  load(): LoadedSettings {
    try {
      return { settings: this.read() };
    } catch (error) {
      return { settings: v.parse(SettingsSchema, {}), problem: (error as Error).message };
    }
  }

  /** Changes the file as it is now, with no other process or thread in between. */
  change(changed: (settings: Settings) => Settings): void {
    this.#locked(() => this.write(changed(this.read())));
  }

  /**
   * Saves what changed from `before` to `after`. The file may have changed since `before` was read. Gives the settings
   * if they are then not `after`, because somebody else has changed them too.
   */
  save(before: Settings, after: Settings): Settings | undefined {
    return this.#locked(() => {
      const { settings, problem } = this.load();
      const result = problem || !statOf(this.path) ? after : v.parse(SettingsSchema, merged(before, after, settings));
      this.write(result);
      return isSame(result, after) ? undefined : result;
    });
  }

  /** Replaces everything. A file that could not be read is kept beside the new one, never written over. */
  write(settings: Settings): void {
    if (this.load().problem) fs.renameSync(this.path, this.path.replace(/\.toml$/, `.unreadable-${Date.now()}.toml`));
    // Replacing a file needs no right to write to it, and would cut a link to it.
    const stats = statOf(this.path);
    if (stats && !(stats.mode & 0o200)) throw new FileError(this.path, 'it is read-only, so the change was not saved');
    writeWhole(canonical(this.path), [stringify(settings)]);
  }

  #locked<T>(work: () => T): T {
    fs.mkdirSync(path.dirname(this.path), { recursive: true });
    let lock: Lock | undefined;
    for (let waited = 0; !(lock = Lock.take(this.path.replace(/\.toml$/, '.lock'))); waited += PAUSE_MS) {
      if (waited >= LOCK_TIMEOUT_MS) throw new FileError(this.path, 'another Cartwright is changing it; try again');
      // Uneven, as two that ask at the same moment can both be refused.
      sleepSync(PAUSE_MS * (0.5 + Math.random()));
    }
    try {
      return work();
    } finally {
      lock.release();
    }
  }
}
