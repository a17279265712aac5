import { createHash } from 'node:crypto';
import zlib from 'node:zlib';

import { bytes } from './patching.ts';

export const le = (value: number, width = 4): Buffer =>
  Buffer.from(Array.from({ length: width }, (_, i) => Math.floor(value / 256 ** i) % 256));
const be = (value: number, width: number): Buffer => le(value, width).reverse();
const md5 = (data: Buffer): Buffer => createHash('md5').update(data).digest();
const xor = (a: Buffer, b: Buffer, at: number, length: number): Buffer =>
  Buffer.from(Array.from({ length }, (_, i) => (a[at + i] ?? 0) ^ (b[at + i] ?? 0)));

/** The target in stretches: as in the source, or up to 255 bytes that all differ. */
function stretches(source: Buffer, target: Buffer): { at: number; data: Buffer; same: boolean }[] {
  const found = [];
  for (let at = 0, end = 0; at < target.length; at = end) {
    const same = source[at] === target[at];
    while (end < target.length && (same || end - at < 255) && (source[end] === target[end]) === same) end++;
    found.push({ at, data: target.subarray(at, end), same });
  }
  return found;
}

const changes = (source: Buffer, target: Buffer, record: (at: number, data: Buffer) => Buffer): Buffer =>
  Buffer.concat(stretches(source, target).flatMap(({ at, data, same }) => (same ? [] : [record(at, data)])));

export function bpsNumber(value: number): Buffer {
  return value < 128 ? bytes(value | 0x80) : bytes(value % 128, bpsNumber(Math.floor(value / 128) - 1));
}

export function vcdiffNumber(value: number, flag = 0): Buffer {
  return bytes(value < 128 ? '' : vcdiffNumber(Math.floor(value / 128), 0x80), (value % 128) | flag);
}

export const sealed = (patch: Buffer): Buffer => bytes(patch, le(zlib.crc32(patch)));

export function envelope(magic: string, source: Buffer, target: Buffer, body: Buffer, size = target.length): Buffer {
  const crcs = bytes(le(zlib.crc32(source)), le(zlib.crc32(target)));
  return sealed(bytes(magic, bpsNumber(source.length), bpsNumber(size), body, crcs));
}

function crc16(data: Buffer): number {
  let crc = 0xffff;
  for (const byte of data) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return crc;
}

function adler32(data: Buffer): Buffer {
  return zlib.deflateSync(data).subarray(-4);
}

/** `segment` is the window's flags and what follows them. */
export function vcdiffWindow(segment: Buffer, length: number, sections: Buffer[], adler = bytes()): Buffer {
  const delta = bytes(vcdiffNumber(length), 0, ...sections.map((s) => vcdiffNumber(s.length)), adler, ...sections);
  return bytes(segment, vcdiffNumber(delta.length), delta);
}

export const VCDIFF = bytes('\xd6\xc3\xc4', 0, 0);

const ips = (magic: string, end: string) => (source: Buffer, target: Buffer) =>
  bytes(
    magic,
    changes(source, target, (at, data) => bytes(be(at, end.length), be(data.length, 2), data)),
    end,
    target.length < source.length ? be(target.length, end.length) : '',
  );

interface Encoder {
  encode(source: Buffer, target: Buffer): Buffer;
  onlyGrows?: true;
  /** Whether it carries a checksum of the whole result. */
  checked?: true;
}

/** By extension. */
export const ENCODERS: Record<string, Encoder> = {
  ips: { encode: ips('PATCH', 'EOF') },
  ips32: { encode: ips('IPS32', 'EEOF') },
  ppf: {
    onlyGrows: true,
    encode: (source, target) =>
      bytes(
        'PPF30\x02',
        Buffer.alloc(54),
        changes(source, target, (at, data) => bytes(le(at, 8), data.length, data)),
      ),
  },
  'n64.aps': {
    encode: (source, target) =>
      bytes(
        'APS10',
        Buffer.alloc(52),
        le(target.length),
        changes(source, target, (at, data) => bytes(le(at), data.length, data)),
      ),
  },
  'gba.aps': {
    encode(source, target) {
      const parts = [bytes('APS1', le(source.length), le(target.length))];
      for (let at = 0; at < target.length; at += 65536) {
        const crcs = [source, target].map((rom) => le(crc16(xor(rom, bytes(), at, 65536)), 2));
        parts.push(le(at), ...crcs, xor(source, target, at, 65536));
      }
      return Buffer.concat(parts);
    },
  },
  dps: {
    onlyGrows: true,
    encode: (source, target) =>
      bytes(
        Buffer.alloc(193),
        1,
        le(source.length),
        ...stretches(source, target).map(({ at, data, same }) =>
          same ? bytes(0, le(at), le(at), le(data.length)) : bytes(1, le(at), le(data.length), data),
        ),
      ),
  },
  bps: {
    checked: true,
    encode(source, target) {
      const actions = stretches(source, target).map(({ data, same }) =>
        same ? bpsNumber((data.length - 1) * 4) : bytes(bpsNumber((data.length - 1) * 4 + 1), data),
      );
      return envelope('BPS1', source, target, bytes(0x80, ...actions));
    },
  },
  ups: {
    checked: true,
    encode(source, target) {
      const mask = bytes(xor(source, target, 0, Math.max(source.length, target.length)), 0);
      const records = [];
      for (let at = 0, done = 0; at < mask.length; at++) {
        if (mask[at] === 0) continue;
        const end = mask.indexOf(0, at);
        records.push(bpsNumber(at - done), mask.subarray(at, end + 1));
        at = end;
        done = end + 1;
      }
      return envelope('UPS1', source, target, Buffer.concat(records));
    },
  },
  rup: {
    checked: true,
    encode(source, target) {
      const number = (value: number): Buffer => bytes(4, le(value));
      const common = Math.min(source.length, target.length);
      const [mode, longer] = target.length > source.length ? ['A', target] : ['M', source];
      const overflow = longer.subarray(common).map((byte) => ~byte);
      return bytes(
        'NINJA2'.padEnd(2048, '\0'),
        bytes(1, 0, 0, number(source.length), number(target.length), md5(source), md5(target)),
        overflow.length > 0 ? bytes(mode, number(overflow.length), overflow) : '',
        changes(source, target.subarray(0, common), (at, { length }) =>
          bytes(2, number(at), number(length), xor(source, target, at, length)),
        ),
        0,
      );
    },
  },
  xdelta: {
    checked: true,
    encode(source, target) {
      const all = stretches(source, target);
      const sections = [
        all.map(({ data, same }) => (same ? bytes() : data)),
        all.map(({ data, same }) => bytes(same ? 19 : 1, vcdiffNumber(data.length))),
        all.map(({ at, same }) => (same ? vcdiffNumber(at) : bytes())),
      ].map((parts) => Buffer.concat(parts));
      const segment = bytes(5, vcdiffNumber(source.length), 0);
      return bytes(VCDIFF, vcdiffWindow(segment, target.length, sections, adler32(target)));
    },
  },
};
