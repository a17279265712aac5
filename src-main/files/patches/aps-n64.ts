// APS for the N64: "APS10", a type, a method, 50 bytes of description; for type 1 the ROM's byte order and parts of
// its header; the result's size; then records like PPF's.
import { Cursor } from './cursor.ts';
import { applyEdits, type Edit, reach, readShortEdit } from './edits.ts';
import type { PatchFormat } from './format.ts';
import { Damaged, WrongRom } from './refusals.ts';
import type { Original } from './roms.ts';

function parse(patch: Buffer): { identity?: Buffer; targetSize: number; edits: () => Generator<Edit> } {
  const header = new Cursor(patch, 57);
  if (patch[5]! > 1 || patch[6] !== 0) throw new Damaged('its type or method is unknown');
  const identity = patch[5] === 1 ? header.take(17) : undefined;
  const targetSize = header.littleEndian(4);
  function* edits(): Generator<Edit> {
    for (const cursor = new Cursor(patch, header.at); cursor.left > 0;) yield readShortEdit(cursor);
  }
  if (reach(edits()) > targetSize) throw new Damaged('it writes past the end of its result');
  return { identity, targetSize, edits };
}

/** Checks that the ROM has the patch's byte order (0 for Doctor V64), cartridge ID, country and checksums. */
function checkIdentity(identity: Buffer, original: Original): void {
  const header = original.read(0, 0x40);
  const swapped = header[0] === 0x37;
  if (swapped !== (identity[0] === 0)) throw new WrongRom(`one in ${swapped ? '.z64' : '.v64'} byte order`);
  if (swapped) header.swap16();
  const own = Buffer.concat([header.subarray(0x3c, 0x3f), header.subarray(0x10, 0x18)]);
  if (!own.equals(identity.subarray(1, 12))) throw new WrongRom('its cartridge ID, country or checksum differs');
}

export const apsN64: PatchFormat = {
  extensions: ['.aps'],
  magics: ['APS10'],

  describe: (patch) => ({ targetSize: parse(patch).targetSize }),

  apply(patch, original, result) {
    const { identity, targetSize, edits } = parse(patch);
    if (identity) checkIdentity(identity, original);
    result.startFromOriginal(targetSize);
    applyEdits(edits(), result);
  },
};
