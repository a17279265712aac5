import type { DataArea } from '../ndef/index.ts';
import { TagRefused } from './link.ts';

/** One read gives this many bytes, on every kind of tag. */
const READ_SIZE = 16;

/** How far from its start an area can be written. */
export interface Limit {
  end: number;
  /** What stops it there, if not the tag's size. It follows "The tag", and ends with a remedy. */
  why?: string;
}

/** A tag's data area. Offsets leave out IDs, locks, configuration and trailers, so a write cannot reach those. */
export interface Storage {
  type: string;
  size: number;
  origin?: number;
  /** The bytes in one write. */
  unit: number;
  /** Part of it cannot be read, or lies outside this area, so finding nothing does not make it blank. */
  hidesData?: boolean;
  /** `READ_SIZE` bytes, from a multiple of that. */
  load(offset: number): Promise<Buffer>;
  store(offset: number, bytes: Buffer): Promise<void>;
  /** Unless `isThorough`, it may judge by the start of the area, to save commands. */
  limit(tag: { isBlank: boolean; isThorough: boolean }): Promise<Limit>;
  /** The writes that must come before a message, each with its own reading back. Ask after a thorough `limit`. */
  formatting(): (() => Promise<void>)[];
}

/** A tag that goes by its ID. */
export interface Closed {
  type: string;
  data?: string;
  why: string;
}

/** The tag acknowledged a write, but holds something else. */
export class NotKept extends Error {}

/** Reads each part of a tag once, when it is first needed. */
export class CachedArea implements DataArea {
  readonly size: number;
  readonly origin?: number;
  readonly #storage: Storage;
  readonly #loaded = new Map<number, Buffer>();

  constructor(storage: Storage) {
    this.#storage = storage;
    this.size = storage.size;
    this.origin = storage.origin;
  }

  async byte(offset: number): Promise<number> {
    return (await this.#part(offset - (offset % READ_SIZE)))[offset % READ_SIZE]!;
  }

  /** A copy of everything up to the first part that the tag refuses. */
  async readable(): Promise<Buffer> {
    const parts: Buffer[] = [];
    for (let offset = 0; offset < this.size; offset += READ_SIZE) {
      const part = await unlessRefused(this.#part(offset));
      if (!part) break;
      parts.push(part);
    }
    return Buffer.concat(parts).subarray(0, this.size);
  }

  async #part(offset: number): Promise<Buffer> {
    if (!this.#loaded.has(offset)) this.#loaded.set(offset, await this.#storage.load(offset));
    return this.#loaded.get(offset)!;
  }
}

export async function unlessRefused<T>(command: Promise<T>): Promise<T | undefined> {
  try {
    return await command;
  } catch (error) {
    if (error instanceof TagRefused) return undefined;
    throw error;
  }
}

export function isZero(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte === 0);
}

/** Whether `bytes` are zeros, `goal`, or what a cut-off write of it over zeros could leave. */
export function isOnTheWayTo(goal: Buffer, bytes: Buffer): boolean {
  return bytes.every((byte, at) => (byte & ~goal[at]!) === 0);
}
