import { type Checksums, crcAfter, type HashName, Hasher } from './checksums.ts';
import { headerOf, type HeaderKind, HEADERS } from './headers.ts';
import { type Chunks, eachChunk } from './io.ts';
import { signatureOf, TRIMMED_KINDS } from './signatures.ts';

/** What the bytes of a file, or of an entry in an archive, turned out to be. */
export interface Contents extends Checksums {
  header?: { kind: HeaderKind; bare: Checksums };
  /** The extension that its first bytes call for. */
  signature?: string;
  /** What it would be, filled up to the next size of cartridge with 0x00 and with 0xFF. */
  padded?: (Checksums & { byte: number })[];
}

/** Which files may be trimmed: none, those with a cartridge's signature, or any. */
export type Padding = 'never' | 'auto' | 'always';

/** Enough for every header and signature. */
export const HEAD_BYTES = 512;
const NO_BYTES = Buffer.alloc(0);

/** Adds what the first bytes tell to checksums that came from an archive's directory. */
export function withHead(sums: Checksums, head: Buffer): Contents {
  const contents: Contents = { ...sums };
  const kind = headerOf(head, sums.size);
  if (kind) {
    const header = head.subarray(0, HEADERS[kind].size);
    contents.header = { kind, bare: { size: sums.size - header.length, crc: crcAfter(header, sums) } };
  }
  const signature = signatureOf(head);
  if (signature) contents.signature = signature;
  return contents;
}

export function* fill(byte: number, length: number): Generator<Buffer> {
  const chunk = Buffer.alloc(Math.min(length, 1 << 20), byte);
  for (let left = length; left > 0; left -= chunk.length) yield chunk.subarray(0, Math.min(left, chunk.length));
}

/** Works out `Contents` from a stream in one pass. */
export class Examiner {
  readonly #hashes: readonly HashName[];
  readonly #whole: Hasher;
  /** Only CRC can be had without a header after the fact, so with other hashes every possible header is tried. */
  #bare?: Map<number, Hasher>;
  #head = NO_BYTES;

  constructor(hashes: readonly HashName[]) {
    this.#hashes = hashes;
    this.#whole = new Hasher(hashes);
  }

  add(chunk: Buffer, expectedSize?: number): void {
    const before = this.#whole.size;
    if (before === 0) this.#head = Buffer.from(chunk.subarray(0, HEAD_BYTES));
    else if (before < HEAD_BYTES) this.#head = Buffer.concat([this.#head, chunk.subarray(0, HEAD_BYTES - before)]);
    this.#whole.add(chunk);
    if (this.#hashes.length === 0) return;
    this.#bare ??= new Map(this.#headerSizes(expectedSize).map((size) => [size, new Hasher(this.#hashes)]));
    for (const [skip, hasher] of this.#bare) hasher.add(chunk.subarray(Math.max(0, skip - before)));
  }

  finish(padding: Padding): Contents {
    // Finishing spends a hash, but not a CRC.
    const unfinished = padding !== 'never' && (this.#hashes.length > 0 ? this.#whole.fork() : this.#whole);
    const contents = withHead(this.#whole.finish(), this.#head);
    const { header, size, signature } = contents;
    if (header && this.#bare) header.bare = this.#bare.get(HEADERS[header.kind].size)?.finish() ?? header.bare;
    const missing = size > 0 ? 2 ** Math.ceil(Math.log2(size)) - size : 0;
    if (unfinished && missing > 0 && (padding === 'always' || TRIMMED_KINDS.includes(signature ?? ''))) {
      contents.padded = [0x00, 0xff].map((byte) => {
        const hasher = unfinished.fork();
        for (const chunk of fill(byte, missing)) hasher.add(chunk);
        return { ...hasher.finish(), byte };
      });
    }
    return contents;
  }

  #headerSizes(expectedSize?: number): number[] {
    const all = Object.values(HEADERS).map(({ size }) => size);
    if (this.#head.length < Math.min(HEAD_BYTES, expectedSize ?? Infinity)) return all;
    const kind = headerOf(this.#head, expectedSize ?? 1024 + HEADERS.smc.size);
    return kind ? [HEADERS[kind].size] : [];
  }
}

export async function examine(
  chunks: Chunks,
  options: { hashes: readonly HashName[]; padding: Padding; size?: number },
  onBytes: (count: number) => void,
): Promise<Contents> {
  const examiner = new Examiner(options.hashes);
  await eachChunk(chunks, (chunk) => {
    examiner.add(chunk, options.size);
    onBytes(chunk.length);
  });
  return examiner.finish(options.padding);
}
