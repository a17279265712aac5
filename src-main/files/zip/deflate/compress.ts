import { Hasher } from '../../checksums.ts';
import type { Chunks } from '../../io.ts';
import { Deflater } from './deflater.ts';
import { Proof } from './proof.ts';

const idle: Deflater[] = [];

/**
 * Compresses to exactly the bytes of classic zlib at level 9, as TorrentZip demands. Node's own zlib gives others.
 * It fails unless what it wrote inflates to what it read.
 */
export async function deflateExactly(chunks: Chunks, write: (packed: Buffer) => void): Promise<Hasher> {
  const deflater = idle.pop() ?? new Deflater();
  const hasher = new Hasher();
  const proof = new Proof();
  let blocks: Buffer[] = [];
  const drain = (): Buffer => {
    const packed = Buffer.concat(blocks);
    blocks = [];
    write(packed);
    return packed;
  };
  try {
    deflater.begin((block) => blocks.push(Buffer.from(block)));
    for await (const chunk of chunks) {
      hasher.add(chunk);
      deflater.push(chunk);
      if (blocks.length > 0) await proof.add(drain());
    }
    deflater.end();
    await proof.end(drain(), hasher);
    return hasher;
  } finally {
    proof.close();
    idle.push(deflater);
  }
}
