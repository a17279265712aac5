import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

import * as v from 'valibot';

import { canonical, readText, writeWhole } from '../files/index.ts';

// The command line finds a home's server through a file. That may be stale, or have been copied with the home, and
// anyone may be at its port by now; so the server shows a mark that only this home's running server can know.

export const MARK_HEADER = 'cartwright-mark';

const AddressSchema = v.object({
  port: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(65535)),
  nonce: v.string(),
});

const fileOf = (home: string): string => path.join(home, 'api.json');

export const markOf = (home: string, nonce: string): string =>
  createHash('sha256')
    .update(`${nonce}\0${canonical(home)}`)
    .digest('hex');

export function writeAddress(home: string, address: v.InferOutput<typeof AddressSchema>): void {
  writeWhole(fileOf(home), [`${JSON.stringify(address)}\n`]);
}

export function removeAddress(home: string): void {
  try {
    fs.unlinkSync(fileOf(home));
  } catch {
    // One that stays misleads nobody.
  }
}

export function readAddress(home: string): { port: number; mark: string } | undefined {
  try {
    const { port, nonce } = v.parse(AddressSchema, JSON.parse(readText(fileOf(home))));
    return { port, mark: markOf(home, nonce) };
  } catch {
    return undefined;
  }
}
