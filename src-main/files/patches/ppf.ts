// PPF: "PPF10", "PPF20" or "PPF30", a method byte, 50 bytes of description, then records of a little-endian position,
// a 1-byte length and that many bytes. Version 2 adds the image's size, a sample of it, and a FILE_ID.DIZ at the end.
// Version 3 drops the size, makes the sample optional, widens positions to 8 bytes and may add undo data to records.
import { Cursor } from './cursor.ts';
import { applyEdits, type Edit, reach, readShortEdit } from './edits.ts';
import type { PatchFormat } from './format.ts';
import { checkResultSize } from './limits.ts';
import { Damaged, WrongRom } from './refusals.ts';

const SAMPLE_SIZE = 1024;
/** By image type: BIN, and PrimoDVD's GI. */
const SAMPLE_POSITIONS = [0x9320, 0x80a0] as const;

interface Header {
  version: number;
  sourceSize?: number;
  sample?: { position: number; bytes: Buffer };
  undo?: boolean;
  length: number;
}

function readHeader(patch: Buffer): Header {
  const cursor = new Cursor(patch, 56);
  const version = patch[3]! - 0x30;
  if (patch[5] !== version - 1) throw new Damaged('its version and its method disagree');
  if (version === 1) return { version, length: cursor.at };
  if (version === 2) {
    const sourceSize = cursor.littleEndian(4);
    const sample = { position: SAMPLE_POSITIONS[0], bytes: cursor.take(SAMPLE_SIZE) };
    return { version, sourceSize, sample, length: cursor.at };
  }
  const imageType = cursor.byte();
  const sampled = cursor.byte();
  const undo = cursor.byte();
  if ((imageType | sampled | undo) > 1) throw new Damaged('its header has unknown flags');
  cursor.skip(1);
  const sample = sampled ? { position: SAMPLE_POSITIONS[imageType]!, bytes: cursor.take(SAMPLE_SIZE) } : undefined;
  return { version, sample, undo: undo === 1, length: cursor.at };
}

function* edits(patch: Buffer, header: Header): Generator<Edit> {
  const cursor = new Cursor(patch, header.length);
  while (cursor.left > 0 && !cursor.sees('@BEGIN_FILE_ID.DIZ')) {
    if (header.version === 1) {
      yield readShortEdit(cursor);
      continue;
    }
    const position = cursor.littleEndian(header.version === 3 ? 8 : 4);
    const length = cursor.byte();
    yield { position, length, bytes: cursor.take(length) };
    if (header.undo) cursor.skip(length);
  }
}

export const ppf: PatchFormat = {
  extensions: ['.ppf'],
  magics: ['PPF10', 'PPF20', 'PPF30'],

  describe(patch) {
    const header = readHeader(patch);
    checkResultSize(reach(edits(patch, header)), header.sourceSize);
    return {};
  },

  apply(patch, original, result) {
    const header = readHeader(patch);
    if (header.sourceSize !== undefined) original.expectSize(header.sourceSize);
    if (header.sample) {
      // Where a small image has no bytes to sample, the patch holds whatever its maker had in memory.
      const { position, bytes } = header.sample;
      const present = bytes.subarray(0, Math.max(0, original.size - position));
      if (!original.read(position, present.length).equals(present)) throw new WrongRom('its sample block differs');
    }
    result.allow(reach(edits(patch, header)));
    result.startFromOriginal();
    applyEdits(edits(patch, header), result);
  },
};
