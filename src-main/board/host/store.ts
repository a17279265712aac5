import fs from 'node:fs';
import path from 'node:path';

import { FileError } from '../../base/index.ts';
import { readText, statOf, writeWhole } from '../../files/index.ts';

const VERSION = 1;

export interface Options {
  /** In hex. */
  status: string;
  /** The config string's `v` when `status` was stored. */
  optionsVersion: number;
  /** The host's own. */
  settings: Record<string, string>;
  /** Of `FC` and `SC` entries, as `F1` or `S0`. */
  files: Record<string, string>;
}

const isTexts = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && Object.values(value).every((one) => typeof one === 'string');

export const isStatus = (value: unknown): boolean => typeof value === 'string' && /^(0x)?[\da-f]{1,32}$/i.test(value);
export const statusOf = (hex: string): bigint => BigInt(`0x${hex.replace(/^0x/i, '')}`);

function parsed(text: string): Partial<Options & { version: number }> {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}

/** What is kept for one core, in a folder named by its id: several lessons share a name. A fault never stops play. */
export class Store {
  options: Options = { status: '0', optionsVersion: 0, settings: {}, files: {} };
  readonly #folder?: string;
  readonly #warn: (text: string) => void;
  #mayWriteOptions = true;

  constructor(root: string | undefined, core: string, warn: (text: string) => void) {
    this.#folder = root && path.join(root, encodeURIComponent(core).replaceAll('.', '%2E'));
    this.#warn = warn;
    try {
      this.#readOptions();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.#mayWriteOptions = false;
      warn(`${error.message}. Options will not be remembered.`);
    }
  }

  remember(changes: Partial<Options>): void {
    const options = { ...this.options, ...changes };
    if (JSON.stringify(options) === JSON.stringify(this.options)) return;
    this.options = options;
    if (this.#mayWriteOptions)
      this.write('options.json', `${JSON.stringify({ version: VERSION, ...options }, undefined, 2)}\n`);
  }

  /** Throws if the file is there and cannot be read: the core would start afresh, and then save over it. */
  read(name: string): Uint8Array | undefined {
    const file = this.#folder && path.join(this.#folder, name);
    try {
      return file && statOf(file) ? new Uint8Array(fs.readFileSync(file)) : undefined;
    } catch (error) {
      throw new FileError(file!, error);
    }
  }

  /** False, with a warning, if that failed. The old contents are then still there. */
  write(name: string, contents: string | Uint8Array): boolean {
    try {
      if (this.#folder) writeWhole(path.join(this.#folder, name), [contents]);
      return true;
    } catch (error) {
      this.#warn(`Not saved: ${FileError.at(path.join(this.#folder!, name), error).message}`);
      return false;
    }
  }

  /** The indexes for which there is NVRAM. */
  nvrams(): number[] {
    if (!this.#folder || !statOf(this.#folder)?.isDirectory()) return [];
    const indexes = fs.readdirSync(this.#folder).flatMap((name) => /^(\d+)\.nvm$/.exec(name)?.[1] ?? []);
    return indexes.map(Number).sort((a, b) => a - b);
  }

  #readOptions(): void {
    const file = this.#folder && path.join(this.#folder, 'options.json');
    if (!file || !statOf(file)) return;
    const { version, ...options } = parsed(readText(file));
    if (version! > VERSION) throw new FileError(file, 'it is from a newer Cartwright; update to use it');
    if (version === VERSION && isStatus(options.status) && isTexts(options.settings) && isTexts(options.files)) {
      this.options = { ...this.options, ...options };
      return;
    }
    let kept = `${file}.damaged`;
    for (let count = 2; statOf(kept); count++) kept = `${file}.damaged-${count}`;
    try {
      fs.renameSync(file, kept);
    } catch (error) {
      throw new FileError(file, error);
    }
    this.#warn(`${file} is damaged, so the options start afresh. It is kept as ${path.basename(kept)}.`);
  }
}
