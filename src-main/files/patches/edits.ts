import type { Cursor } from './cursor.ts';
import type { Result } from './roms.ts';

/** The record of IPS, PPF and N64 APS: new bytes at a position, or a run of one byte. */
export type Edit = { position: number; length: number } & ({ bytes: Buffer } | { byte: number });

/** Reads a record of APS or PPF 1. A length of zero announces a run. */
export function readShortEdit(cursor: Cursor): Edit {
  const position = cursor.littleEndian(4);
  const length = cursor.byte();
  if (length > 0) return { position, length, bytes: cursor.take(length) };
  return { position, byte: cursor.byte(), length: cursor.byte() };
}

/** The position after the furthest edit. Getting there reads every record, so damage shows. */
export function reach(edits: Iterable<Edit>): number {
  let end = 0;
  for (const { position, length } of edits) end = Math.max(end, position + length);
  return end;
}

export function applyEdits(edits: Iterable<Edit>, result: Result): void {
  for (const edit of edits) {
    result.write(edit.position, 'bytes' in edit ? edit.bytes : Buffer.allocUnsafe(edit.length).fill(edit.byte));
  }
}
