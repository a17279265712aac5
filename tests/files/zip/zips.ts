import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import zlib from 'node:zlib';
import { afterAll } from 'vitest';

import type { Archive, ZipFormat } from '../../../src-main/files/archives/archive.ts';
import { collect } from '../../../src-main/files/io.ts';
import { compareNames } from '../../../src-main/files/zip/names.ts';
import { openZip } from '../../../src-main/files/zip/read.ts';
import { ZipWriter } from '../../../src-main/files/zip/write.ts';

export type Files = Record<string, Buffer>;

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'cartwright-zip-'));
afterAll(() => fs.rmSync(root, { recursive: true }));

export const newFolder = (): string => fs.mkdtempSync(path.join(root, 'case-'));

export function saved(bytes: Buffer): string {
  const file = path.join(newFolder(), 'game.zip');
  fs.writeFileSync(file, bytes);
  return file;
}

export async function written(format: ZipFormat, fill: Files | ((zip: ZipWriter) => Promise<void>)): Promise<string> {
  const file = path.join(newFolder(), 'game.zip');
  const fd = fs.openSync(file, 'wx');
  try {
    const zip = new ZipWriter(fd, format);
    if (typeof fill === 'function') await fill(zip);
    else
      for (const name of Object.keys(fill).sort(compareNames)) await zip.add(name, fill[name]!.length, [fill[name]!]);
    zip.finish();
  } finally {
    fs.closeSync(fd);
  }
  return file;
}

export async function withZip<T>(file: string, use: (zip: Archive) => T | Promise<T>): Promise<T> {
  const zip = openZip(file, { scratch: newFolder, checkpoint: () => {} });
  try {
    return await use(zip);
  } finally {
    zip.close();
  }
}

/** Everything in a zip, checked as the reader's callers check it. */
export function unzipped(file: string): Promise<Files> {
  return withZip(file, async (zip) => {
    const files: Files = {};
    for (const { name, crc } of zip.entries) {
      const bytes = (files[name] = await collect(zip.read(name)));
      if (zlib.crc32(bytes) !== crc) throw new Error('damaged: wrong checksum');
    }
    return files;
  });
}

export interface Draft {
  name: string | Buffer;
  data?: Buffer;
  /** The rest replace what an honest stored entry would have. */
  method?: number;
  size?: number;
  crc?: number;
  offset?: number;
  attributes?: number;
  extra?: Buffer;
}

/** A zip of any shape, made without the code under test. */
export function drafted(drafts: Draft[], comment: Buffer = Buffer.alloc(0)): Buffer {
  const bodies: Buffer[] = [];
  const directory: Buffer[] = [];
  let start = 0;
  for (const { data = Buffer.alloc(0), extra = Buffer.alloc(0), ...draft } of drafts) {
    const name = Buffer.from(draft.name);
    const header = Buffer.alloc(46);
    header.write('PK\x01\x02\x14\x00\x14');
    header.writeUInt16LE(draft.method ?? 0, 10);
    header.writeUInt32LE(draft.crc ?? zlib.crc32(data), 16);
    header.writeUInt32LE(data.length, 20);
    header.writeUInt32LE(draft.size ?? data.length, 24);
    header.writeUInt16LE(name.length, 28);
    header.writeUInt16LE(extra.length, 30);
    header.writeUInt32LE(draft.attributes ?? 0, 38);
    header.writeUInt32LE(draft.offset ?? start, 42);
    directory.push(header, name, extra);
    bodies.push(Buffer.from('PK\x03\x04'), header.subarray(6, 32), name, extra, data);
    start += 30 + name.length + extra.length + data.length;
  }
  const listing = Buffer.concat(directory);
  const end = Buffer.alloc(22);
  end.write('PK\x05\x06');
  for (const at of [8, 10]) end.writeUInt16LE(drafts.length % 0x10000, at);
  end.writeUInt32LE(listing.length, 12);
  end.writeUInt32LE(start, 16);
  end.writeUInt16LE(comment.length, 20);
  return Buffer.concat([...bodies, listing, end, comment]);
}
