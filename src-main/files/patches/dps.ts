// DPS: no magic; a name, an author and a version of 64 bytes each, a flag, the format's version and the original's
// size. Records have a mode and a position, then either where to copy from and a length, or a length and bytes.
// Numbers are 4 bytes, little-endian. It gives no size for the result: what no record covers stays as it was.
import { Cursor } from './cursor.ts';
import type { PatchFormat } from './format.ts';
import { checkResultSize } from './limits.ts';
import { Damaged } from './refusals.ts';

const VERSION_AT = 193;
const SIZE_AT = 194;

type Step = { position: number; length: number } & ({ from: number } | { bytes: Buffer });

export const hasDpsHeader = (patch: Buffer): boolean => patch[VERSION_AT] === 1 && patch[VERSION_AT - 1]! <= 1;

function* steps(patch: Buffer): Generator<Step> {
  for (const cursor = new Cursor(patch, SIZE_AT + 4); cursor.left > 0;) {
    const mode = cursor.byte();
    const position = cursor.littleEndian(4);
    if (mode > 1) throw new Damaged('it has an unknown kind of record');
    if (mode === 0) {
      yield { position, from: cursor.littleEndian(4), length: cursor.littleEndian(4) };
    } else {
      const length = cursor.littleEndian(4);
      yield { position, length, bytes: cursor.take(length) };
    }
  }
}

function measure(patch: Buffer): { sourceSize: number; targetSize: number } {
  const sourceSize = new Cursor(patch, SIZE_AT).littleEndian(4);
  if (patch[VERSION_AT] !== 1) throw new Damaged('its version is unknown');
  let targetSize = sourceSize;
  let written = 0;
  for (const step of steps(patch)) {
    if ('from' in step && step.from + step.length > sourceSize) throw new Damaged('it copies from outside the ROM');
    targetSize = Math.max(targetSize, step.position + step.length);
    written += step.length;
  }
  checkResultSize(Math.max(targetSize, written), sourceSize);
  return { sourceSize, targetSize };
}

export const dps: PatchFormat = {
  extensions: ['.dps'],
  magics: [],

  describe: (patch) => ({ targetSize: measure(patch).targetSize }),

  apply(patch, original, result) {
    const { sourceSize, targetSize } = measure(patch);
    original.expectSize(sourceSize);
    result.startFromOriginal(targetSize);
    for (const step of steps(patch)) {
      if ('bytes' in step) result.write(step.position, step.bytes);
      else result.copy(step.position, original, step.from, step.length);
    }
  },
};
