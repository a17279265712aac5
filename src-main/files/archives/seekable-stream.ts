import fs from 'node:fs';
import path from 'node:path';

import { SerialQueue } from '../../base/index.ts';
import { collect, readAt, writeAt } from '../io.ts';
import type { ArchiveContext } from './archive.ts';
import { isDamage } from './outcome.ts';

const CHUNK = 1 << 20;
/** A gap of this size between two reads is a header or a small file, not a sign that they come out of order. */
const SMALL_GAP = 1 << 16;

/**
 * Random access to a stream that can only be unpacked from its start, such as a solid archive. It unpacks no further
 * than asked. Reads that come in order touch no disk; from the first that does not, what passes is kept in a scratch
 * file. Only going back to what was not kept starts the stream again, and that can happen once.
 */
export class SeekableStream {
  readonly #start: () => AsyncGenerator<Buffer>;
  readonly #context: ArchiveContext;
  #stream?: AsyncGenerator<Buffer>;
  /** The stream's latest chunk, and where that starts. */
  #chunk: Buffer = Buffer.alloc(0);
  #position = 0;
  /** Holds the stream from `from` up to `#position`. */
  #kept?: { fd: number; from: number };
  /** Remembered, or each entry behind the damage would unpack everything before it. */
  #damage?: unknown;
  readonly #reads = new SerialQueue();

  /** The chunks that `start` gives must stay valid. */
  constructor(start: () => AsyncGenerator<Buffer>, context: ArchiveContext) {
    this.#start = start;
    this.#context = context;
  }

  async *range(start: number, end: number, keepSkipped = true): AsyncGenerator<Buffer> {
    for (let at = start; at < end;) {
      // Two entries may be read side by side, to compare them.
      const bytes = await this.#reads.run(() => this.#bytesAt(at, end, keepSkipped));
      at += bytes.length;
      yield bytes;
    }
  }

  /** Reads a range without keeping what it skips. A scan looks at the start of each entry and never comes back. */
  peek(start: number, end: number): Promise<Buffer> {
    return collect(this.range(start, end, false));
  }

  close(): void {
    this.#stream?.return(undefined).catch(() => {});
    if (this.#kept) fs.closeSync(this.#kept.fd);
    this.#stream = this.#kept = this.#damage = undefined;
    this.#chunk = Buffer.alloc(0);
    this.#position = 0;
  }

  async #bytesAt(at: number, end: number, keepSkipped: boolean): Promise<Buffer> {
    this.#context.checkpoint();
    if (at < (this.#kept?.from ?? this.#position)) {
      this.close();
      this.#keep();
    } else if (keepSkipped && !this.#kept && at > this.#position + this.#chunk.length + SMALL_GAP) this.#keep();

    if (at < this.#position) {
      const bytes = readAt(this.#kept!.fd, at - this.#kept!.from, Math.min(CHUNK, end - at, this.#position - at));
      if (bytes.length === 0) throw new Error('its unpacked copy was changed while in use');
      return bytes;
    }
    while (at >= this.#position + this.#chunk.length) await this.#advance();
    return this.#chunk.subarray(at - this.#position, end - this.#position);
  }

  #keep(): void {
    this.#kept = { fd: fs.openSync(path.join(this.#context.scratch(), 'unpacked'), 'wx+'), from: this.#position };
  }

  async #advance(): Promise<void> {
    if (this.#damage) throw this.#damage;
    try {
      this.#context.checkpoint();
      const next = await (this.#stream ??= this.#start()).next();
      if (next.done) throw new Error('damaged: it holds less than its directory says');
      if (this.#kept) writeAt(this.#kept.fd, this.#chunk, this.#position - this.#kept.from);
      this.#position += this.#chunk.length;
      this.#chunk = next.value;
    } catch (error) {
      if (isDamage(error)) this.#damage = error;
      else this.close();
      throw error;
    }
  }
}
