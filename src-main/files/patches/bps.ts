// BPS: metadata, then actions that each append to the result. An action is a number: its kind in the low two bits,
// its length less one above them.
import type { Cursor } from './cursor.ts';
import { enveloped, readNumber } from './envelope.ts';
import type { PatchFormat } from './format.ts';
import { Damaged } from './refusals.ts';
import type { Original, Result } from './roms.ts';

const SOURCE_READ = 0;
const TARGET_READ = 1;
const SOURCE_COPY = 2;

function readSigned(body: Cursor): number {
  const number = readNumber(body);
  return (number % 2 ? -1 : 1) * Math.floor(number / 2);
}

/** Copies within the result. The range may run into the bytes that it makes, so each round can copy twice as much. */
function repeat(result: Result, from: number, length: number): void {
  if (from >= result.size) throw new Damaged('it copies from outside the ROM');
  for (const end = result.size + length; result.size < end;) {
    result.copy(result.size, result, from, Math.min(end - result.size, result.size - from));
  }
}

function applyBody(body: Cursor, targetSize: number, original: Original, result: Result): void {
  body.skip(readNumber(body));
  let sourceAt = 0;
  let targetAt = 0;
  while (body.left > 0) {
    const action = readNumber(body);
    const kind = action % 4;
    const length = Math.floor(action / 4) + 1;
    if (result.size + length > targetSize) throw new Damaged('it writes past the end of its result');
    if (kind === SOURCE_READ) {
      result.copy(result.size, original, result.size, length);
    } else if (kind === TARGET_READ) {
      result.write(result.size, body.bytes, body.skip(length), length);
    } else if (kind === SOURCE_COPY) {
      sourceAt += readSigned(body);
      result.copy(result.size, original, sourceAt, length);
      sourceAt += length;
    } else {
      targetAt += readSigned(body);
      repeat(result, targetAt, length);
      targetAt += length;
    }
  }
}

export const bps: PatchFormat = { extensions: ['.bps'], magics: ['BPS1'], ...enveloped(applyBody) };
