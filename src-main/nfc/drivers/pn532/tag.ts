import { setTimeout as sleep } from 'node:timers/promises';

import type { SerialQueue } from '../../../base/index.ts';
import { type TagCommands, TagGone, type TagLink, TagRefused } from '../../tags/link.ts';
import { type Chip, ChipSilent, COMMANDS } from './chip.ts';

/** A tag at the edge of the field misses a look or two. */
export const MISSES = 3;
/** ISO 14443 has a tag reset after 5 ms with no field. */
const RESET_MS = 8;

const TAG = { read: 0x30, writePage: 0xa2, writeBlock: 0xa0, getVersion: 0x60, A: 0x60, B: 0x61 };
const FAMILIES: Record<number, TagLink['family']> = { 0x00: 'type2', 0x08: 'classic1k', 0x88: 'classic1k' };

export type Target = Pick<TagLink, 'uid' | 'family'>;

/** The chip's antenna, and the one type A tag that it has selected. */
export class Field {
  readonly chip: Chip;
  #hasSelected = true;

  constructor(chip: Chip) {
    this.chip = chip;
  }

  /** Selects a tag afresh. One that is selected or halted ignores the call, so it first loses its power. */
  async select(): Promise<Target | undefined> {
    if (this.#hasSelected) {
      await this.chip.ask(COMMANDS.rfConfiguration, 0x01, 0x00);
      await sleep(RESET_MS);
    }
    // The count, the target's number, two bytes of ATQA, SAK, the ID's length, the ID.
    const found = await this.chip.ask(COMMANDS.inListPassiveTarget, 1, 0x00);
    this.#hasSelected = Boolean(found[0]);
    const uid = Buffer.from(found.subarray(6, 6 + (found[5] ?? 0)));
    if (uid.length < 4 || uid.length !== found[5]) return undefined;
    // Phones and passports make up such an ID each time, and would seem an endless row of new tags.
    if (uid.length === 4 && uid[0] === 0x08 && found[4]! & 0x20) return undefined;
    return { uid, family: FAMILIES[found[4]!] ?? 'other' };
  }
}

/** The link to a tag on a PN532, until the tag is taken away. */
export class Pn532Tag implements TagLink {
  readonly uid: Buffer;
  readonly family: TagLink['family'];
  isGone = false;
  readonly #field: Field;
  readonly #queue: SerialQueue;

  constructor({ uid, family }: Target, field: Field, queue: SerialQueue) {
    this.uid = uid;
    this.family = family;
    this.#field = field;
    this.#queue = queue;
  }

  use<T>(work: (tag: TagCommands) => Promise<T>): Promise<T> {
    return this.#queue.run(async () => {
      await this.#select();
      return work(this.#commands);
    });
  }

  readonly #commands: TagCommands = {
    read: async (address) => {
      const bytes = await this.#send([COMMANDS.inDataExchange, 1, TAG.read, address], 16);
      if (!bytes) throw new TagRefused(`The tag refused to be read at ${address}.`);
      return bytes;
    },
    write: async (address, bytes) => {
      const code = bytes.length === 4 ? TAG.writePage : TAG.writeBlock;
      if (!(await this.#send([COMMANDS.inDataExchange, 1, code, address, ...bytes])))
        throw new TagRefused(`The tag refused to be written at ${address}.`);
    },
    authenticate: async (block, slot, key) =>
      Boolean(await this.#send([COMMANDS.inDataExchange, 1, TAG[slot], block, ...key, ...this.uid.subarray(-4)])),
    // InDataExchange would take this code for a Classic's authentication.
    version: async () =>
      this.family === 'type2' ? this.#send([COMMANDS.inCommunicateThru, TAG.getVersion], 8) : undefined,
  };

  /** Sends a command, and gives undefined if it is refused. Selecting the tag again shows whether it has left. */
  async #send(command: number[], length = 0): Promise<Buffer | undefined> {
    const answer = await this.#whileHere(() => this.#field.chip.ask(...command));
    if (answer.length > length && (answer[0]! & 0x3f) === 0) return Buffer.from(answer.subarray(1, 1 + length));
    await this.#select();
    return undefined;
  }

  async #select(): Promise<void> {
    for (let looks = 0; looks < MISSES; looks++) {
      if ((await this.#whileHere(() => this.#field.select()))?.uid.equals(this.uid)) return;
    }
    this.isGone = true;
    throw new TagGone();
  }

  async #whileHere<T>(step: () => Promise<T>): Promise<T> {
    if (this.isGone) throw new TagGone();
    try {
      return await step();
    } catch (error) {
      this.isGone = true;
      throw error instanceof ChipSilent ? new TagGone('The reader stopped answering.') : error;
    }
  }
}
