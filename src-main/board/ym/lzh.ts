// LHA's methods -lh4- to -lh7-: literals and matches, in blocks that each bring their own Huffman codes.

import { UserError } from '../../base/index.ts';

const MAX_CODE_BITS = 16;
/** 256 literals, then the lengths of a match from 3 to 256. */
const SYMBOLS = 510;
const MIN_MATCH_BYTES = 3;
/** Three kinds of run of unused symbols, then the lengths of a code from 1 to 16. */
const LENGTH_SYMBOLS = 19;

export const damaged = (how: string): UserError => new UserError(`a damaged LHA archive: ${how}; get another copy`);
const senseless = (): UserError => damaged('its packed data make no sense');

/** Highest bit first. */
class Bits {
  readonly #bytes: Uint8Array;
  #position = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  /** The next 16 bits, with zeros past the end. */
  peek(): number {
    const bytes = this.#bytes;
    const at = this.#position >> 3;
    const three = ((bytes[at] ?? 0) << 16) | ((bytes[at + 1] ?? 0) << 8) | (bytes[at + 2] ?? 0);
    return (three >> (8 - (this.#position & 7))) & 0xffff;
  }

  skip(count: number): void {
    if ((this.#position += count) > 8 * this.#bytes.length) throw damaged('it is cut short');
  }

  take(count: number): number {
    const value = this.peek() >> (16 - count);
    this.skip(count);
    return value;
  }
}

type Code = () => number;

/** Shorter codes come first, and those of one length are in the order of their symbols. */
function codeOf(bits: Bits, lengths: number[]): Code {
  const symbols: number[][] = Array.from({ length: MAX_CODE_BITS + 1 }, () => []);
  lengths.forEach((length, symbol) => symbols[length]!.push(symbol));
  return () => {
    const next = bits.peek();
    for (let length = 1, first = 0; length <= MAX_CODE_BITS; length++) {
      const ofLength = symbols[length]!;
      const place = (next >> (16 - length)) - first;
      if (place < ofLength.length) {
        bits.skip(length);
        return ofLength[place]!;
      }
      first = (first + ofLength.length) << 1;
    }
    throw senseless();
  };
}

/** A table starts with its count of lengths. With none, it names its only symbol, which then takes no bits. */
function readCode(bits: Bits, symbols: number, countBits: number, readLengths: (soFar: number) => number[]): Code {
  const count = bits.take(countBits);
  if (count > symbols) throw senseless();
  if (count === 0) {
    const only = bits.take(countBits);
    if (only >= symbols) throw senseless();
    return () => only;
  }
  const lengths: number[] = [];
  while (lengths.length < count) lengths.push(...readLengths(lengths.length));
  return codeOf(bits, lengths);
}

/** Three bits; from 7 on, one more for each set bit that follows. */
function plainLength(bits: Bits): number {
  let length = bits.take(3);
  if (length === 7) while (bits.take(1)) if (++length > MAX_CODE_BITS) throw senseless();
  return length;
}

const unused = (count: number): number[] => new Array<number>(count).fill(0);

function readSymbolCode(bits: Bits): Code {
  const nextLength = readCode(bits, LENGTH_SYMBOLS, 5, (soFar) =>
    soFar === 2 ? [plainLength(bits), ...unused(bits.take(2))] : [plainLength(bits)],
  );
  return readCode(bits, SYMBOLS, 9, () => {
    const symbol = nextLength();
    if (symbol > 2) return [symbol - 2];
    return unused(symbol === 0 ? 1 : symbol === 1 ? 3 + bits.take(4) : 20 + bits.take(9));
  });
}

export function expand(packed: Uint8Array, size: number, windowBits: number): Buffer {
  const bits = new Bits(packed);
  const file = Buffer.alloc(size);
  // Packers end a block when a buffer of kilobytes is full. Without a limit, tables alone could take minutes to read.
  let blocksLeft = 16 + (size >> 10);
  for (let at = 0; at < size;) {
    let count = bits.take(16);
    if (count === 0 || blocksLeft-- === 0) throw senseless();
    const nextSymbol = readSymbolCode(bits);
    // -lh4- has the table of -lh5-.
    const nextWidth = readCode(bits, Math.max(13, windowBits) + 1, windowBits > 13 ? 5 : 4, () => [plainLength(bits)]);
    for (; count > 0 && at < size; count--) {
      const symbol = nextSymbol();
      if (symbol < 256) {
        file[at++] = symbol;
        continue;
      }
      const width = nextWidth();
      const distance = 1 + (width < 2 ? width : (1 << (width - 1)) + bits.take(width - 1));
      const end = Math.min(size, at + symbol - 256 + MIN_MATCH_BYTES);
      // The window starts full of spaces.
      for (; at < end; at++) file[at] = at < distance ? 0x20 : file[at - distance]!;
    }
  }
  return file;
}
