import { readAt, withFile } from '../io.ts';
import type { OpenArchive } from './archive.ts';
import { openWithSevenZip } from './seven-zip.ts';

const RAR4 = 'Rar!\x1a\x07\x00';
const RAR5 = 'Rar!\x1a\x07\x01\x00';
const IS_VOLUME = 1;

/** Recognises a part of a split RAR 5. Its main header is a CRC, then size, type, flags, [sizes,] archive flags. */
function isRar5Volume(head: Buffer): boolean {
  let at = RAR5.length + 4;
  const lowBitsOfNext = (): number => {
    const first = head[at] ?? 0;
    while ((head[at++] ?? 0) & 0x80);
    return first & 0x7f;
  };
  lowBitsOfNext(); // The size.
  const type = lowBitsOfNext();
  const flags = lowBitsOfNext();
  if (flags & 1) lowBitsOfNext();
  if (flags & 2) lowBitsOfNext();
  return type === 1 && (lowBitsOfNext() & IS_VOLUME) !== 0;
}

export const openRar: OpenArchive = (file, context) => {
  const head = withFile(file, 'r', (fd) => readAt(fd, 0, 64));
  const isRar5 = head.toString('latin1').startsWith(RAR5);
  if (!isRar5 && !head.toString('latin1').startsWith(RAR4)) throw new Error('not a RAR archive');
  // 7-Zip would read on into the other parts, and then a move would take one part away from the rest.
  if (isRar5 ? isRar5Volume(head) : (head[10] ?? 0) & IS_VOLUME) {
    throw new Error('it is one part of a multi-part archive; unpack it first');
  }
  return openWithSevenZip(file, isRar5 ? 'rar5' : 'rar', context);
};
