import {
  assignCodes,
  DISTANCE_RANGES,
  DISTANCES,
  DYNAMIC_BLOCK,
  END_OF_BLOCK,
  FEW_ZEROS,
  FIRST_LENGTH,
  FIXED_BLOCK,
  FIXED_DISTANCE_WIDTHS,
  FIXED_LITERAL_WIDTHS,
  HEADER_ORDER,
  LENGTH_RANGES,
  LITERALS_AND_LENGTHS,
  MAX_CODE_BITS,
  MAX_MATCH,
  MANY_ZEROS,
  REPEAT,
  MIN_MATCH,
  STORED_BLOCK,
} from './alphabets.ts';
import { chooseWidths } from './huffman.ts';

/** Classic zlib ends a block after this many tokens. */
export const BLOCK_TOKENS = 16383;
/** A token is a literal byte, or `distance << 10 | MATCH + length`. */
export const MATCH = 256;
/** No token takes over 31 bits in a fixed block, and another kind is chosen only when it is smaller. */
const MAX_BLOCK_BYTES = BLOCK_TOKENS * 4 + 64;
const MAX_HEADER_CODE_BITS = 7;

const LENGTH_SYMBOLS = new Uint8Array(MAX_MATCH + 1);
LENGTH_RANGES.forEach(({ first }, symbol) => LENGTH_SYMBOLS.fill(symbol, first));
const DISTANCE_SYMBOLS = new Uint8Array(1 << 15);
DISTANCE_RANGES.forEach(({ first }, symbol) => DISTANCE_SYMBOLS.fill(symbol, first));
const FIRST_DISTANCES = Int32Array.from(DISTANCE_RANGES, ({ first }) => first);
const DISTANCE_EXTRAS = Uint8Array.from(DISTANCE_RANGES, ({ extra }) => extra);
const HEADER_EXTRAS = new Uint8Array(19);
HEADER_EXTRAS.set([2, 3, 7], REPEAT);

// Scratch for one call of `write`.
const tokenCounts = new Int32Array(MATCH + MAX_MATCH + 1);
const tokenCodes = new Int32Array(tokenCounts.length);
const literalCounts = new Int32Array(LITERALS_AND_LENGTHS);
const literalWidths = new Uint8Array(LITERALS_AND_LENGTHS);
const literalCodes = new Int32Array(FIXED_LITERAL_WIDTHS.length);
const distanceCounts = new Int32Array(DISTANCES);
const distanceWidths = new Uint8Array(DISTANCES);
const distanceCodes = new Int32Array(FIXED_DISTANCE_WIDTHS.length);
const headerCounts = new Int32Array(HEADER_ORDER.length);
const headerWidths = new Uint8Array(HEADER_ORDER.length);
const headerCodes = new Int32Array(HEADER_ORDER.length);
const output = new Uint8Array(MAX_BLOCK_BYTES);
const outputView = new DataView(output.buffer);

/** Counts the symbols, and returns the extra bits, which are the same under any code. */
function countSymbols(tokens: Int32Array, count: number): number {
  tokenCounts.fill(0);
  distanceCounts.fill(0);
  for (let at = 0; at < count; at++) {
    const token = tokens[at]!;
    tokenCounts[token & 0x3ff]!++;
    if (token >= MATCH) distanceCounts[DISTANCE_SYMBOLS[token >> 10]!]!++;
  }
  literalCounts.set(tokenCounts.subarray(0, LITERALS_AND_LENGTHS));
  literalCounts.fill(0, END_OF_BLOCK)[END_OF_BLOCK] = 1;
  let extra = weigh(distanceCounts, DISTANCE_EXTRAS);
  for (let length = MIN_MATCH; length <= MAX_MATCH; length++) {
    const symbol = LENGTH_SYMBOLS[length]!;
    literalCounts[FIRST_LENGTH + symbol]! += tokenCounts[MATCH + length]!;
    extra += tokenCounts[MATCH + length]! * LENGTH_RANGES[symbol]!.extra;
  }
  return extra;
}

function weigh(counts: Int32Array, widths: Uint8Array): number {
  let bits = 0;
  for (let symbol = 0; symbol < counts.length; symbol++) bits += counts[symbol]! * widths[symbol]!;
  return bits;
}

/** Adds `widths` to `items` in the header's alphabet, each as `extra bits << 5 | symbol`. Returns how many it listed. */
function listWidths(widths: Uint8Array, items: number[]): number {
  let used = widths.length;
  while (widths[used - 1] === 0) used--;
  for (let at = 0; at < used;) {
    const width = widths[at]!;
    let run = 1;
    while (at + run < used && widths[at + run] === width) run++;
    at += run;
    if (width > 0) {
      items.push(width);
      run--;
    }
    while (run >= 3) {
      const part = Math.min(run, width > 0 ? 6 : 138);
      if (part > 10) items.push(((part - 11) << 5) | MANY_ZEROS);
      else items.push(((part - 3) << 5) | (width > 0 ? REPEAT : FEW_ZEROS));
      run -= part;
    }
    for (; run > 0; run--) items.push(width);
  }
  return used;
}

interface Header {
  literals: number;
  distances: number;
  /** How many of `HEADER_ORDER` it lists. */
  ordered: number;
  items: number[];
  bits: number;
}

function planDynamicBlock(): Header {
  chooseWidths(literalCounts, MAX_CODE_BITS, literalWidths);
  chooseWidths(distanceCounts, MAX_CODE_BITS, distanceWidths);
  const items: number[] = [];
  const literals = listWidths(literalWidths, items);
  const distances = listWidths(distanceWidths, items);
  headerCounts.fill(0);
  for (const item of items) headerCounts[item & 31]!++;
  chooseWidths(headerCounts, MAX_HEADER_CODE_BITS, headerWidths);
  const ordered = HEADER_ORDER.findLastIndex((symbol) => headerWidths[symbol]! > 0) + 1;
  const bits = 14 + 3 * ordered + weigh(headerCounts, headerWidths) + weigh(headerCounts, HEADER_EXTRAS);
  return { literals, distances, ordered, items, bits };
}

/** Turns tokens into the blocks of one deflate stream. */
export class BlockWriter {
  #size = 0;
  /** The bits that do not yet fill a byte. */
  #bits = 0;
  #held = 0;

  /** Encodes a block. `plain` is the tokens' bytes, if still at hand. The result is valid until any next block. */
  write(tokens: Int32Array, count: number, plain: Uint8Array | undefined, last: boolean): Uint8Array {
    const extra = countSymbols(tokens, count);
    const header = planDynamicBlock();
    const bytesWith = (literals: Uint8Array, distances: Uint8Array, headerBits: number): number =>
      (3 + headerBits + weigh(literalCounts, literals) + weigh(distanceCounts, distances) + extra + 7) >> 3;
    const fixed = bytesWith(FIXED_LITERAL_WIDTHS, FIXED_DISTANCE_WIDTHS, 0);
    const dynamic = bytesWith(literalWidths, distanceWidths, header.bits);

    this.#size = 0;
    this.#put(Number(last), 1);
    if (plain && plain.length + 4 <= Math.min(fixed, dynamic)) {
      this.#putStored(plain);
    } else if (fixed <= dynamic) {
      this.#put(FIXED_BLOCK, 2);
      this.#putTokens(tokens, count, FIXED_LITERAL_WIDTHS, FIXED_DISTANCE_WIDTHS);
    } else {
      this.#putHeader(header);
      this.#putTokens(tokens, count, literalWidths, distanceWidths);
    }
    if (last) this.#put(0, -this.#held & 7);
    return output.subarray(0, this.#size);
  }

  #put(value: number, width: number): void {
    const bits = this.#bits | (value << this.#held);
    const held = this.#held + width;
    outputView.setInt32(this.#size, bits, true);
    this.#size += held >> 3;
    this.#bits = bits >> (held & 24);
    this.#held = held & 7;
  }

  #putStored(plain: Uint8Array): void {
    this.#put(STORED_BLOCK, 2);
    this.#put(0, -this.#held & 7);
    this.#put(plain.length, 16);
    this.#put(plain.length ^ 0xffff, 16);
    output.set(plain, this.#size);
    this.#size += plain.length;
  }

  #putHeader({ literals, distances, ordered, items }: Header): void {
    this.#put(DYNAMIC_BLOCK, 2);
    this.#put(literals - FIRST_LENGTH, 5);
    this.#put(distances - 1, 5);
    this.#put(ordered - 4, 4);
    for (let at = 0; at < ordered; at++) this.#put(headerWidths[HEADER_ORDER[at]!]!, 3);
    assignCodes(headerWidths, headerCodes);
    for (const item of items) {
      const code = headerCodes[item & 31]!;
      this.#put((code >> 4) | ((item >> 5) << (code & 15)), (code & 15) + HEADER_EXTRAS[item & 31]!);
    }
  }

  #putTokens(tokens: Int32Array, count: number, literals: Uint8Array, distances: Uint8Array): void {
    assignCodes(literals, literalCodes);
    assignCodes(distances, distanceCodes);
    // Each token's code with its extra bits, as `bits << 5 | width`.
    for (let byte = 0; byte < MATCH; byte++) tokenCodes[byte] = ((literalCodes[byte]! >> 4) << 5) | literals[byte]!;
    for (let length = MIN_MATCH; length <= MAX_MATCH; length++) {
      const symbol = LENGTH_SYMBOLS[length]!;
      const { first, extra } = LENGTH_RANGES[symbol]!;
      const code = literalCodes[FIRST_LENGTH + symbol]!;
      tokenCodes[MATCH + length] = (((code >> 4) | ((length - first) << (code & 15))) << 5) | ((code & 15) + extra);
    }

    // `#put` three times, spelt out on locals: this loop sees every token.
    let size = this.#size;
    let bits = this.#bits;
    let held = this.#held;
    for (let at = 0; at < count; at++) {
      const token = tokens[at]!;
      const code = tokenCodes[token & 0x3ff]!;
      bits |= (code >> 5) << held;
      held += code & 31;
      outputView.setInt32(size, bits, true);
      size += held >> 3;
      bits >>= held & 24;
      held &= 7;
      if (token < MATCH) continue;

      const symbol = DISTANCE_SYMBOLS[token >> 10]!;
      const distanceCode = distanceCodes[symbol]!;
      bits |= (distanceCode >> 4) << held;
      held += distanceCode & 15;
      outputView.setInt32(size, bits, true);
      size += held >> 3;
      bits >>= held & 24;
      held &= 7;

      bits |= ((token >> 10) - FIRST_DISTANCES[symbol]!) << held;
      held += DISTANCE_EXTRAS[symbol]!;
      outputView.setInt32(size, bits, true);
      size += held >> 3;
      bits >>= held & 24;
      held &= 7;
    }
    this.#size = size;
    this.#bits = bits;
    this.#held = held;
    this.#put(literalCodes[END_OF_BLOCK]! >> 4, literals[END_OF_BLOCK]!);
  }
}
