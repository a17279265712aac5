// The wrapping of save states and recordings: a line that says what the file is and its version, then gzipped JSON.

import fs from 'node:fs';
import os from 'node:os';
import { gunzipSync, gzipSync } from 'node:zlib';

import * as v from 'valibot';

import { errorCode, FileError, UserError } from '../../base/index.ts';

export type Kind = 'save state' | 'recording';

const VERSION = 1;
/** Before and after unpacking. */
const MAX_FILE_BYTES = 64 << 20;
const TOO_LARGE = `over ${MAX_FILE_BYTES >> 20} MB`;

const ARRAYS = {
  Uint8Array,
  Uint8ClampedArray,
  Uint16Array,
  Uint32Array,
  Int8Array,
  Int16Array,
  Int32Array,
  Float32Array,
  Float64Array,
};
export type TypedArray = InstanceType<(typeof ARRAYS)[keyof typeof ARRAYS]>;

/** A `Buffer` counts as the `Uint8Array` that it is. */
export function arrayType(value: unknown): string | undefined {
  return ArrayBuffer.isView(value) ? (value as TypedArray)[Symbol.toStringTag] : undefined;
}

/** Turns bytes between this machine's order and little-endian, in place. */
function littleEndian(bytes: Buffer, size: number): Buffer {
  if (os.endianness() === 'LE' || size === 1) return bytes;
  return size === 2 ? bytes.swap16() : size === 4 ? bytes.swap32() : bytes.swap64();
}

/** What JSON has no word for becomes `{ $: type, text }`. */
function replace(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const type = arrayType(this[key]);
  if (type) {
    const array = this[key] as TypedArray;
    const bytes = Buffer.from(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    return { $: type, text: littleEndian(bytes, array.BYTES_PER_ELEMENT).toString('base64') };
  }
  if (typeof value === 'bigint') return { $: 'bigint', text: String(value) };
  return typeof value === 'number' && !Number.isFinite(value) ? { $: 'number', text: String(value) } : value;
}

function revive(_: string, value: { $?: string; text: string } | null): unknown {
  if (value?.$ === undefined) return value;
  if (value.$ === 'number') return Number(value.text);
  if (value.$ === 'bigint' && value.text.length <= 100) return BigInt(value.text);
  if (!Object.hasOwn(ARRAYS, value.$)) throw new Error('unknown type');
  const Type = ARRAYS[value.$ as keyof typeof ARRAYS];
  return new Type(new Uint8Array(littleEndian(Buffer.from(value.text, 'base64'), Type.BYTES_PER_ELEMENT)).buffer);
}

export function pack(kind: Kind, contents: object): Uint8Array {
  const json = Buffer.from(JSON.stringify(contents, replace));
  // What could not be read back must not be written.
  if (json.length > MAX_FILE_BYTES)
    throw new UserError(`The ${kind} would be ${TOO_LARGE}, which is too large to keep.`);
  return Buffer.concat([Buffer.from(`Cartwright board ${kind} ${VERSION}\n`), gzipSync(json, { level: 3 })]);
}

export const damaged = (name: string, kind: Kind, cause: string): FileError =>
  new FileError(name, `this ${kind} is damaged (${cause}); use another copy, or make it again`);

export function unpack<T>(kind: Kind, schema: v.GenericSchema<unknown, T>, bytes: Uint8Array, name: string): T {
  const head = /^Cartwright board (save state|recording) ([1-9]\d*)\n/.exec(
    String.fromCharCode(...bytes.subarray(0, 48)),
  );
  if (!head) throw new FileError(name, `it is not a ${kind} of the board; choose one that Cartwright made`);
  if (head[1] !== kind) throw new FileError(name, `it is a ${head[1]}, not a ${kind}; choose a ${kind}`);
  if (Number(head[2]) > VERSION) throw new FileError(name, 'it is from a newer Cartwright; update to use it');
  let contents: unknown;
  try {
    contents = JSON.parse(
      gunzipSync(bytes.subarray(head[0].length), { maxOutputLength: MAX_FILE_BYTES }).toString(),
      revive,
    );
  } catch (error) {
    const isTooLarge = errorCode(error) === 'ERR_BUFFER_TOO_LARGE';
    throw damaged(name, kind, isTooLarge ? `it unpacks to ${TOO_LARGE}` : 'it is cut short or altered');
  }
  const result = v.safeParse(schema, contents, { abortEarly: true });
  if (!result.success) throw damaged(name, kind, `${v.getDotPath(result.issues[0]) ?? 'what it holds'} is wrong`);
  return result.output;
}

/** Reads a save state or a recording, unless it is too large to be one. */
export function readPacked(file: string): Uint8Array {
  try {
    const stats = fs.statSync(file);
    if (!stats.isFile()) throw new Error('it is not a file; choose a save state or a recording');
    if (stats.size > MAX_FILE_BYTES)
      throw new Error(`it is ${TOO_LARGE}, so it is no save state or recording; choose another`);
    return fs.readFileSync(file);
  } catch (error) {
    throw new FileError(file, error);
  }
}
