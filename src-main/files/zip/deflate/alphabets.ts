// The symbols of RFC 1951, section 3.2.5 onwards.

export const END_OF_BLOCK = 256;
export const FIRST_LENGTH = 257;
export const LITERALS_AND_LENGTHS = 286;
export const DISTANCES = 30;
export const MAX_CODE_BITS = 15;
export const MIN_MATCH = 3;
export const MAX_MATCH = 258;

/** A run of values that share a symbol; `extra` bits after the symbol pick one of them. */
interface Range {
  first: number;
  extra: number;
}

function ranges(count: number, first: number, perWidth: number): Range[] {
  return Array.from({ length: count }, (_, symbol) => {
    const range = { first, extra: Math.max(0, Math.floor(symbol / perWidth) - 1) };
    first += 1 << range.extra;
    return range;
  });
}

export const LENGTH_RANGES = [...ranges(28, MIN_MATCH, 4), { first: MAX_MATCH, extra: 0 }];
export const DISTANCE_RANGES = ranges(DISTANCES, 1, 2);

export const FIXED_LITERAL_WIDTHS = new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280);
export const FIXED_DISTANCE_WIDTHS = new Uint8Array(32).fill(5);

export const STORED_BLOCK = 0;
export const FIXED_BLOCK = 1;
export const DYNAMIC_BLOCK = 2;

/** A dynamic block's header lists code widths in an alphabet of its own, which adds these three to the widths 0 to 15. */
export const REPEAT = 16;
export const FEW_ZEROS = 17;
export const MANY_ZEROS = 18;
export const HEADER_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

const REVERSED = Uint8Array.from({ length: 256 }, (_, byte) => {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed |= ((byte >> bit) & 1) << (7 - bit);
  return reversed;
});
const nextCodes = new Int32Array(MAX_CODE_BITS + 1);

/** Fills `codes` with the canonical code of each symbol, first bit lowest, as `code << 4 | width`. */
export function assignCodes(widths: Uint8Array, codes: Int32Array): Int32Array {
  nextCodes.fill(0);
  for (let symbol = 0; symbol < widths.length; symbol++) nextCodes[widths[symbol]!]!++;
  for (let width = 1, code = 0; width <= MAX_CODE_BITS; width++) {
    const count = nextCodes[width]!;
    nextCodes[width] = code;
    code = (code + count) << 1;
  }
  for (let symbol = 0; symbol < widths.length; symbol++) {
    const width = widths[symbol]!;
    const code = nextCodes[width]!++;
    const reversed = (REVERSED[code & 0xff]! << 8) | REVERSED[(code >> 8) & 0xff]!;
    codes[symbol] = ((reversed >> (16 - width)) << 4) | width;
  }
  return codes;
}
