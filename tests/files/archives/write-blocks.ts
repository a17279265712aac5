import zlib from 'node:zlib';

const blocksOf = (iso: Buffer, size: number): Buffer[] =>
  Array.from({ length: Math.ceil(iso.length / size) }, (_, at) => iso.subarray(at * size, (at + 1) * size));

/** An LZ4 block whose only matches are runs of one byte. */
function lz4(bytes: Buffer): Buffer {
  const out: number[] = [];
  const rest = (length: number): number[] =>
    length < 15 ? [] : [...Array<number>(Math.floor((length - 15) / 255)).fill(255), (length - 15) % 255];
  const sequence = (literals: Buffer, match?: number): void => {
    out.push((Math.min(literals.length, 15) << 4) | Math.min(match ?? 0, 15), ...rest(literals.length), ...literals);
    if (match !== undefined) out.push(1, 0, ...rest(match));
  };
  let from = 0;
  for (let at = 1; at < bytes.length; at++) {
    let end = at;
    while (end < bytes.length - 5 && bytes[end] === bytes[at - 1]) end++;
    if (end - at < 4) continue;
    sequence(bytes.subarray(from, at), end - at - 4);
    from = at = end;
  }
  sequence(bytes.subarray(from));
  return Buffer.from(out);
}

export function cso(iso: Buffer, kind: 'cso1' | 'cso2' | 'zso', blockSize = 2048, shift = 0): Buffer {
  const padded = (bytes: Buffer): Buffer => Buffer.concat([bytes, Buffer.alloc(-bytes.length & (2 ** shift - 1), 'X')]);
  const blocks = blocksOf(iso, blockSize);
  const head = padded(Buffer.alloc(24 + 4 * (blocks.length + 1)));
  head.write(kind === 'zso' ? 'ZISO' : 'CISO');
  head.writeUInt32LE(24, 4);
  head.writeUInt32LE(iso.length, 8);
  head.writeUInt32LE(blockSize, 16);
  head.set([kind === 'cso2' ? 2 : 1, shift], 20);
  let position = head.length;
  const data = blocks.map((block, at) => {
    const useLz4 = kind === 'zso' || (kind === 'cso2' && at % 2 === 1);
    const packed = padded(useLz4 ? lz4(block) : zlib.deflateRawSync(block));
    const isStored = packed.length >= blockSize;
    const flagged = kind === 'cso2' ? useLz4 && !isStored : isStored;
    head.writeUInt32LE((position >> shift) + (flagged ? 2 ** 31 : 0), 24 + 4 * at);
    const bytes = isStored ? Buffer.concat([block], blockSize) : packed;
    position += bytes.length;
    return bytes;
  });
  head.writeUInt32LE(position >> shift, 24 + 4 * blocks.length);
  return Buffer.concat([head, ...data]);
}

/** Its first block is stored. */
export function dax(iso: Buffer): Buffer {
  const data = blocksOf(iso, 8192).map((block, at) => (at === 0 ? block : zlib.deflateSync(block)));
  const head = Buffer.alloc(32 + 6 * data.length + 8);
  head.write('DAX\0');
  [iso.length, 1, 1].forEach((value, at) => head.writeUInt32LE(value, 4 + 4 * at));
  let position = head.length;
  data.forEach(({ length }, at) => {
    head.writeUInt32LE(position, 32 + 4 * at);
    head.writeUInt16LE(length, 32 + 4 * data.length + 2 * at);
    position += length;
  });
  head.writeUInt32LE(1, head.length - 4);
  return Buffer.concat([head, ...data]);
}

export function gcz(iso: Buffer, blockSize = 4096): Buffer {
  const blocks = blocksOf(iso, blockSize).map((block) => Buffer.concat([block], blockSize));
  const head = Buffer.alloc(32 + 12 * blocks.length);
  let position = 0;
  const data = blocks.map((block, at) => {
    const packed = zlib.deflateSync(block);
    const bytes = packed.length < blockSize ? packed : block;
    head.writeUInt32LE(position, 32 + 8 * at);
    head.writeUInt32LE(bytes === block ? 2 ** 31 : 0, 36 + 8 * at);
    // A zlib stream ends in the Adler-32 of its input.
    head.writeUInt32LE(zlib.deflateSync(bytes).subarray(-4).readUInt32BE(), 32 + 8 * blocks.length + 4 * at);
    position += bytes.length;
    return bytes;
  });
  [0xb10bc001, 0, position, 0, iso.length, 0, blockSize, blocks.length].forEach((value, at) =>
    head.writeUInt32LE(value, 4 * at),
  );
  return Buffer.concat([head, ...data]);
}
