import { createHash } from 'node:crypto';

import { readAt } from '../io.ts';

export interface ChdHeader {
  version: number;
  /** Of the data, unpacked. */
  size: number;
  metadataAt: number;
  /** Of data and metadata together. A CHD that is not compressed, or was never finished, has neither SHA-1. */
  sha1?: string;
  dataSha1?: string;
  needsParent: boolean;
}

export interface Metadata {
  tag: string;
  text: string;
}

/** Where each version keeps its fields. */
const LAYOUTS: Record<number, Record<'length' | 'size' | 'metadata' | 'sha1' | 'dataSha1' | 'parent', number>> = {
  3: { length: 120, size: 28, metadata: 36, sha1: 80, dataSha1: 80, parent: 100 },
  4: { length: 108, size: 28, metadata: 36, sha1: 48, dataSha1: 88, parent: 68 },
  5: { length: 124, size: 32, metadata: 48, sha1: 84, dataSha1: 64, parent: 104 },
};
const IS_SUMMED = 1;
const MAX_METADATA_ENTRIES = 1000;
const MAX_METADATA_BYTES = 32 << 20;

export const readHeader = (fd: number): ChdHeader => parseChdHeader(readAt(fd, 0, 124));

/** Parses a CHD's header from the first 124 bytes of the file, or more. */
export function parseChdHeader(bytes: Buffer): ChdHeader {
  if (bytes.length < 16 || bytes.toString('latin1', 0, 8) !== 'MComprHD') throw new Error('not a CHD');
  const version = bytes.readUInt32BE(12);
  const layout = LAYOUTS[version];
  if (!layout) throw new Error(`it is a CHD of version ${version}; only versions 3 to 5 can be read`);
  if (bytes.length < layout.length) throw new Error('damaged CHD: it is cut short');
  const sha1At = (at: number): string | undefined =>
    bytes.subarray(at, at + 20).some(Boolean) ? bytes.toString('hex', at, at + 20) : undefined;
  return {
    version,
    size: Number(bytes.readBigUInt64BE(layout.size)),
    metadataAt: Number(bytes.readBigUInt64BE(layout.metadata)),
    sha1: sha1At(layout.sha1),
    dataSha1: sha1At(layout.dataSha1),
    needsParent: sha1At(layout.parent) !== undefined,
  };
}

/** Follows the chain of metadata, and checks it: a wrong digit in a track's length would give wrong tracks. */
export function readMetadata(fd: number, { version, metadataAt, sha1, dataSha1 }: ChdHeader): Metadata[] {
  const damaged = (): Error => new Error('damaged CHD: its description of the disc is wrong or cut short');
  const found: Metadata[] = [];
  const sums: Buffer[] = [];
  for (let at = metadataAt, total = 0; at !== 0;) {
    if (found.length === MAX_METADATA_ENTRIES || at > 2 ** 52) throw damaged();
    const head = readAt(fd, at, 16);
    if (head.length < 16) throw damaged();
    const length = head.readUIntBE(5, 3);
    if ((total += length) > MAX_METADATA_BYTES) throw damaged();
    const data = readAt(fd, at + 16, length);
    if (data.length < length) throw damaged();
    found.push({ tag: head.toString('latin1', 0, 4), text: data.toString('latin1', 0, 256).split('\0')[0]! });
    if (head[4]! & IS_SUMMED) sums.push(Buffer.concat([head.subarray(0, 4), createHash('sha1').update(data).digest()]));
    at = Number(head.readBigUInt64BE(8));
  }
  if (version > 3 && sha1 && dataSha1) {
    const summed = Buffer.concat([Buffer.from(dataSha1, 'hex'), ...sums.sort(Buffer.compare)]);
    if (createHash('sha1').update(summed).digest('hex') !== sha1) throw damaged();
  }
  return found;
}
