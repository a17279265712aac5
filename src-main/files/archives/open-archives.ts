import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import type { Archive } from './archive.ts';
import { type FormatName, FORMATS } from './formats.ts';

const KEPT_OPEN = 4;

/** Keeps the last few archives open, so that a pack of a thousand games is listed or unpacked only once. */
export class OpenArchives {
  readonly #open = new Map<string, { archive: Archive; folders: string[] }>();
  readonly #scratchRoot: string;
  checkpoint: () => void = () => {};

  constructor(scratchRoot = os.tmpdir()) {
    this.#scratchRoot = scratchRoot;
  }

  /** Makes an empty folder, which the caller removes. */
  scratch(): string {
    fs.mkdirSync(this.#scratchRoot, { recursive: true });
    return fs.mkdtempSync(path.join(this.#scratchRoot, 'cartwright-'));
  }

  async open(file: string, format: FormatName): Promise<Archive> {
    let held = this.#open.get(file);
    if (!held) {
      const folders: string[] = [];
      const scratch = (): string => folders[folders.push(this.scratch()) - 1]!;
      try {
        held = { archive: await FORMATS[format].open(file, { scratch, checkpoint: () => this.checkpoint() }), folders };
      } catch (error) {
        removeAll(folders);
        throw error;
      }
      if (this.#open.size >= KEPT_OPEN) this.close(this.#open.keys().next().value!);
    }
    this.#open.delete(file);
    this.#open.set(file, held);
    return held.archive;
  }

  close(file: string): void {
    const held = this.#open.get(file);
    this.#open.delete(file);
    held?.archive.close();
    removeAll(held?.folders ?? []);
  }

  closeAll(): void {
    for (const file of [...this.#open.keys()]) this.close(file);
  }
}

function removeAll(folders: string[]): void {
  for (const folder of folders) fs.rmSync(folder, { recursive: true, force: true });
}
