import { MIN_MATCH } from './alphabets.ts';
import { BLOCK_TOKENS, BlockWriter, MATCH } from './blocks.ts';
import {
  CAPACITY,
  findLonger,
  findTriple,
  HISTORY,
  copyUnmatched,
  load,
  LOOKAHEAD,
  prepare,
  STRIDE,
} from './window.ts';

const LENGTH = 0x3ff;

/** Compresses one stream after another, each to the bytes that classic zlib gives at level 9 with its default memory. */
export class Deflater {
  readonly #input = new Uint8Array(CAPACITY);
  readonly #tokens = new Int32Array(BLOCK_TOKENS);
  #blocks = new BlockWriter();
  #write: (packed: Uint8Array) => void = () => {};
  /** Bytes of the stream that have left `#input`. The three places below count from there. */
  #dropped = 0;
  #filled = 0;
  #at = 0;
  #blockStart = 0;
  #count = 0;
  /** A match at the place before `#at`, which gives way if a longer one starts at `#at`. */
  #held = 0;

  /** Starts a new stream. What `write` is given is valid only until it returns. */
  begin(write: (packed: Uint8Array) => void): void {
    this.#write = write;
    this.#blocks = new BlockWriter();
    this.#dropped = this.#filled = this.#at = this.#blockStart = this.#count = this.#held = 0;
  }

  push(chunk: Uint8Array): void {
    for (let taken = 0; taken < chunk.length;) {
      if (this.#filled === CAPACITY) this.#makeRoom();
      const part = chunk.subarray(taken, taken + CAPACITY - this.#filled);
      this.#input.set(part, this.#filled);
      this.#filled += part.length;
      taken += part.length;
    }
  }

  end(): void {
    this.#compress(this.#filled);
    // zlib sees that a last match has filled the block, but not that a last literal has.
    if (this.#count === BLOCK_TOKENS && this.#tokens[BLOCK_TOKENS - 1]! >= MATCH) this.#endBlock(false);
    this.#endBlock(true);
  }

  #makeRoom(): void {
    this.#compress(CAPACITY - LOOKAHEAD);
    const spent = this.#at - HISTORY;
    this.#input.copyWithin(0, spent);
    this.#dropped += spent;
    this.#filled -= spent;
    this.#at -= spent;
    this.#blockStart -= spent;
  }

  #compress(end: number): void {
    load(this.#input.subarray(0, this.#filled), this.#dropped);
    while (this.#at < end) {
      if (this.#count === BLOCK_TOKENS) this.#endBlock(false);
      const stop = Math.min(end, this.#at + STRIDE);
      prepare(stop);
      this.#tokenize(stop);
    }
  }

  #tokenize(stop: number): void {
    const input = this.#input;
    const tokens = this.#tokens;
    let at = this.#at;
    let count = this.#count;
    let held = this.#held;
    for (; at < stop && count < BLOCK_TOKENS; at++) {
      if (held === 0) {
        const limit = Math.min(stop, at + BLOCK_TOKENS - count);
        const next = copyUnmatched(at, limit, tokens, count);
        count += next - at;
        at = next;
        if (at === limit) break;
      }
      const longer = findLonger(at, held === 0 ? MIN_MATCH : held & LENGTH);
      if (held === 0) {
        held = longer || findTriple(at);
        if (held === 0) tokens[count++] = input[at]!;
      } else if (longer === 0) {
        tokens[count++] = held + MATCH;
        at += (held & LENGTH) - 2;
        held = 0;
      } else {
        tokens[count++] = input[at - 1]!;
        held = longer;
      }
    }
    this.#at = at;
    this.#count = count;
    this.#held = held;
  }

  #endBlock(last: boolean): void {
    const end = this.#held === 0 ? this.#at : this.#at - 1;
    // A block longer than the history has too many matches to be smaller when stored.
    const plain = this.#blockStart < 0 ? undefined : this.#input.subarray(this.#blockStart, end);
    this.#write(this.#blocks.write(this.#tokens, this.#count, plain, last));
    this.#blockStart = end;
    this.#count = 0;
  }
}
