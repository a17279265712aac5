// RUP (NINJA 2): "NINJA2" and credits in 2048 bytes, then commands. OPEN gives a file's name, type, sizes and MD5s,
// and the bytes by which the longer version exceeds the shorter; XOR gives a position and a mask. A number is a byte
// of width and then that many bytes, little-endian.
import { Cursor } from './cursor.ts';
import type { PatchFormat } from './format.ts';
import { checkResultSize } from './limits.ts';
import { Damaged, Unsupported, WrongRom } from './refusals.ts';

const HEADER = 2048;
const END = 0;
const OPEN = 1;
const XOR = 2;

interface Rup {
  /** The MD5s are then of the ROM without a copier's header or interleaving. */
  normalised: boolean;
  sourceSize: number;
  targetSize: number;
  sourceMd5: string;
  targetMd5: string;
  /** With every bit inverted, which the specification does not mention. */
  overflow: Buffer;
  masks: () => Generator<{ position: number; mask: Buffer }>;
}

const readNumber = (cursor: Cursor): number => cursor.littleEndian(cursor.byte());

function parse(patch: Buffer): Rup {
  const file = new Cursor(patch, HEADER);
  if (file.byte() !== OPEN) throw new Damaged('it names no file');
  file.skip(readNumber(file));
  const normalised = file.byte() !== 0;
  const sourceSize = readNumber(file);
  const targetSize = readNumber(file);
  checkResultSize(targetSize, sourceSize);
  const sourceMd5 = file.take(16).toString('hex');
  const targetMd5 = file.take(16).toString('hex');
  const mode = sourceSize === targetSize ? '' : String.fromCharCode(file.byte());
  const overflow = file.take(mode ? readNumber(file) : 0);
  if (mode && mode !== (targetSize > sourceSize ? 'A' : 'M')) throw new Damaged('its sizes disagree');
  if (mode === 'A' && sourceSize + overflow.length !== targetSize) throw new Damaged('its sizes disagree');

  function* masks(): ReturnType<Rup['masks']> {
    const cursor = new Cursor(patch, file.at);
    for (let command = cursor.byte(); command !== END; command = cursor.byte()) {
      if (command === OPEN) throw new Unsupported('a RUP patch for several files');
      if (command !== XOR) throw new Damaged('it has an unknown kind of record');
      yield { position: readNumber(cursor), mask: cursor.take(readNumber(cursor)) };
    }
  }

  for (const { position, mask } of masks()) {
    if (position + mask.length > Math.max(sourceSize, targetSize)) {
      throw new Damaged('it writes past the end of its result');
    }
  }
  return { normalised, sourceSize, targetSize, sourceMd5, targetMd5, overflow, masks };
}

export const rup: PatchFormat = {
  extensions: ['.rup'],
  magics: ['NINJA2'],

  describe: (patch) => ({ targetSize: parse(patch).targetSize }),

  apply(patch, original, result) {
    const { normalised, sourceSize, targetSize, sourceMd5, targetMd5, overflow, masks } = parse(patch);
    if (original.size !== sourceSize || original.checksums('md5').md5 !== sourceMd5) {
      throw new WrongRom(`one with MD5 ${sourceMd5}${normalised ? ', without a header or interleaving' : ''}`);
    }
    result.startFromOriginal(targetSize);
    for (const { position, mask } of masks()) {
      if (position < targetSize) result.xor(position, mask.subarray(0, targetSize - position));
    }
    if (targetSize > sourceSize) {
      const gained = Buffer.from(overflow);
      for (let i = 0; i < gained.length; i++) gained[i]! ^= 0xff;
      result.write(sourceSize, gained);
    }
    if (result.checksums('md5').md5 !== targetMd5) throw new Damaged('its result has the wrong checksum');
  },
};
