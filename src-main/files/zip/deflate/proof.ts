import { finished } from 'node:stream/promises';
import zlib from 'node:zlib';

import { type Checksums, Hasher } from '../../checksums.ts';
import { compressorFault } from '../faults.ts';

const PIECE = 1 << 20;
const MAX_BYTES_AT_ONCE = 4 << 20;

/** Inflates a stream with Node's zlib while it is written, so that a fault of ours can never replace a good file. */
export class Proof {
  readonly #hasher = new Hasher();
  #inflate?: zlib.InflateRaw;

  async add(packed: Buffer): Promise<void> {
    const inflate = this.#inflate ?? this.#open();
    await new Promise((resolve, reject) => {
      // On bad data zlib never calls back.
      const fail = (error: Error): void => reject(compressorFault(error));
      inflate.once('error', fail).write(packed, (error) => (error ? fail(error) : resolve(inflate.off('error', fail))));
    });
  }

  /** Throws unless the stream, which ends with `packed`, gives the `expected` bytes. */
  async end(packed: Buffer, expected: Checksums): Promise<void> {
    try {
      if (!this.#inflate && expected.size <= MAX_BYTES_AT_ONCE) {
        this.#hasher.add(zlib.inflateRawSync(packed, { chunkSize: expected.size + 64 }));
      } else {
        await finished((this.#inflate ?? this.#open()).end(packed));
      }
    } catch (error) {
      throw compressorFault(error);
    }
    if (this.#hasher.size !== expected.size || this.#hasher.crc !== expected.crc) throw compressorFault();
  }

  close(): void {
    this.#inflate?.destroy();
  }

  #open(): zlib.InflateRaw {
    this.#inflate = zlib.createInflateRaw({ chunkSize: PIECE });
    return this.#inflate.on('data', (chunk: Buffer) => this.#hasher.add(chunk));
  }
}
