const MIN_MATCH = 4;

/**
 * Unpacks one LZ4 block, of no frame, until `out` is full, and says whether it could. What follows is ignored, as disc
 * images pad their blocks; LZ4 libraries take that padding for damage.
 */
export function unpackLz4(packed: Buffer, out: Buffer): boolean {
  let from = 0;
  let to = 0;
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more && from < packed.length; more = packed[from++] === 255) length += packed[from]!;
    return length;
  };
  while (to < out.length) {
    if (from >= packed.length) return false;
    const token = packed[from++]!;
    const literals = Math.min(lengthFrom(token >> 4), out.length - to);
    if (from + literals > packed.length) return false;
    for (const end = to + literals; to < end;) out[to++] = packed[from++]!;
    if (to === out.length) break;

    if (from + 2 > packed.length) return false;
    const distance = packed[from++]! | (packed[from++]! << 8);
    if (distance === 0 || distance > to) return false;
    const end = Math.min(to + lengthFrom(token & 15) + MIN_MATCH, out.length);
    for (; to < end; to++) out[to] = out[to - distance]!;
  }
  return true;
}
