import { TagRefused, type TagCommands } from './link.ts';
import { NotKept } from './storage.ts';

export const BLOCK = 16;
export const DATA_BLOCKS = 3;
const TRAILER = 3;

const hex = (text: string): Buffer => Buffer.from(text, 'hex');
const TRANSPORT_KEY = hex('ffffffffffff');
const TRANSPORT_ACCESS = hex('ff0780');

// Key A, access bits, general-purpose byte and key B, as in AN1305. Key B stays the transport key and may change all of
// the trailer, so the format can be undone.
const DIRECTORY_TRAILER = Buffer.concat([hex('a0a1a2a3a4a5'), hex('787788c1'), TRANSPORT_KEY]);
const NDEF_TRAILER = Buffer.concat([hex('d3f7d3f7d3f7'), hex('7f078840'), TRANSPORT_KEY]);

const trailerFor = (sector: number): Buffer => (sector === 0 ? DIRECTORY_TRAILER : NDEF_TRAILER);
const publicKey = (sector: number): Buffer => trailerFor(sector).subarray(0, 6);

/** A Classic's sectors, opened as they are needed with NDEF's public keys or the transport key, and no others. */
export class Sectors {
  readonly #tag: TagCommands;
  /** Undefined for a sector that neither key opens. */
  readonly #keys = new Map<number, Buffer | undefined>();
  readonly #blocks = new Map<number, Buffer>();
  #current?: number;
  /** Sectors tend to be alike, and a wrong key costs a new selection. */
  #expectsTransport = false;

  constructor(tag: TagCommands) {
    this.#tag = tag;
  }

  async read(sector: number, block: number): Promise<Buffer> {
    const bytes = await this.#within(sector, () => this.#tag.read(sector * 4 + block));
    this.#blocks.set(sector * 4 + block, bytes);
    return bytes;
  }

  /** As `read`, but what was read before will do. */
  async recall(sector: number, block: number): Promise<Buffer> {
    return this.#blocks.get(sector * 4 + block) ?? this.read(sector, block);
  }

  write(sector: number, block: number, bytes: Buffer): Promise<void> {
    this.#blocks.delete(sector * 4 + block);
    return this.#within(sector, () => this.#tag.write(sector * 4 + block, bytes));
  }

  /** `transport`: as it left the factory. `other`: it opens, but may not be written as NDEF. */
  async state(sector: number): Promise<'transport' | 'writable' | 'other'> {
    const trailer = await this.recall(sector, TRAILER);
    if (this.#keys.get(sector) === TRANSPORT_KEY)
      return trailer.subarray(6, 9).equals(TRANSPORT_ACCESS) ? 'transport' : 'other';
    // Key A writes a data block only if its bits C1, C2 and C3 are clear. The last byte is AN1304's version and rights.
    const isOpen = (trailer[7]! & 0x70) === 0 && (trailer[8]! & 0x77) === 0;
    return isOpen && (trailer[9]! & 0xcf) === 0x40 ? 'writable' : 'other';
  }

  async format(sector: number): Promise<void> {
    await this.write(sector, TRAILER, trailerFor(sector));
    this.#keys.set(sector, publicKey(sector));
    this.#current = undefined;
    // Keys cannot be read back, but the new one has opened the sector.
    const kept = await this.read(sector, TRAILER);
    if (!kept.subarray(6, 10).equals(trailerFor(sector).subarray(6, 10))) throw new NotKept();
  }

  async #within<T>(sector: number, command: () => Promise<T>): Promise<T> {
    const isOpen = this.#current === sector;
    // Any refusal ends the authentication.
    this.#current = undefined;
    if (!isOpen) await this.#open(sector);
    const result = await command();
    this.#current = sector;
    return result;
  }

  async #open(sector: number): Promise<void> {
    const guesses = this.#expectsTransport ? [TRANSPORT_KEY, publicKey(sector)] : [publicKey(sector), TRANSPORT_KEY];
    for (const key of this.#keys.has(sector) ? [this.#keys.get(sector)] : guesses) {
      if (!key || !(await this.#tag.authenticate(sector * 4, 'A', key))) continue;
      this.#keys.set(sector, key);
      this.#expectsTransport = key === TRANSPORT_KEY;
      return;
    }
    this.#keys.set(sector, undefined);
    throw new TagRefused(`Sector ${sector} of the tag has a key that is not known here.`);
  }
}
