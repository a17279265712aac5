import { createHash } from 'node:crypto';
import path from 'node:path';

import * as v from 'valibot';

import { readText, statOf, writeWhole } from '../files/index.ts';
import type { SortOptions } from '../sorter/index.ts';

const optionalText = v.optional(v.string());

const MemorySchema = v.looseObject({
  destination: v.optional(v.object({ folder: v.string(), mountPoint: optionalText, identity: optionalText })),
  /** The runs that had been undone by the time the destination was last seen. */
  undoneRuns: v.optional(v.array(v.number()), []),
  /** A digest of each file that has been reported, so that no notice is given twice. */
  reported: v.optional(v.array(v.string())),
  /** The runs that were stopped by quitting. Unlike after Cancel, the inbox goes on with their files. */
  stoppedByQuitting: v.optional(v.array(v.number()), []),
});

export type Remembered = v.InferOutput<typeof MemorySchema>;

export const digestOf = (...parts: unknown[]): string =>
  createHash('sha1').update(JSON.stringify(parts)).digest('hex').slice(0, 16);

/** What an inbox remembers across restarts. It goes by the folders, so that it outlasts a renaming of the profile. */
export class InboxMemory {
  readonly #file: string;

  constructor(home: string, { input, output }: SortOptions) {
    this.#file = path.join(home, 'inboxes', `${digestOf(input, output)}.json`);
  }

  /** A damaged file counts as none: the journal still tells whether the destination has been sorted into. */
  read(): Remembered {
    try {
      return v.parse(MemorySchema, statOf(this.#file) ? JSON.parse(readText(this.#file)) : {});
    } catch {
      return v.parse(MemorySchema, {});
    }
  }

  update(changes: Partial<Remembered>): void {
    const before = this.read();
    const text = JSON.stringify({ ...before, ...changes });
    if (text !== JSON.stringify(before)) writeWhole(this.#file, [text]);
  }
}
