import { huntRecords, NDEF_TLV, typeOffset } from '../ndef/index.ts';

/** Writes that are read back together before the next step begins. */
export interface Step {
  /** `emptying`: the old script may still be there. `finishing`: the new one may be there already. */
  phase: 'emptying' | 'filling' | 'finishing';
  writes: { offset: number; before: Buffer; bytes: Buffer }[];
}

/**
 * The writes that turn `memory` into a tag with `encoded` at `offsets`, so that it never holds part of a script.
 *
 * Two bytes decide whether a reader finds a record: the TLV's length, and for a reader that hunts, the record's type.
 * Both are zero while anything else changes. Each is changed by a write that changes nothing else, so a page that is
 * torn between its old and new bytes is still one or the other.
 */
export function planSteps(memory: Buffer, offsets: number[], unit: number, encoded: Buffer): Step[] {
  const image = Buffer.from(memory);
  const steps: Step[] = [];
  /** A change is a position among `offsets`, and its byte. */
  const step = (phase: Step['phase'], ...changes: [number, number][]): void => {
    const before = Buffer.from(image);
    const touched = new Set<number>();
    for (const [position, byte] of changes) {
      const offset = offsets[position];
      if (offset === undefined || image[offset] === byte) continue;
      image[offset] = byte;
      touched.add(offset - (offset % unit));
    }
    const writes = [...touched].map((offset) => ({
      offset,
      before: before.subarray(offset, offset + unit),
      bytes: Buffer.from(image.subarray(offset, offset + unit)),
    }));
    if (writes.length > 0) steps.push({ phase, writes });
  };
  const length = 1;
  const type = typeOffset(encoded);

  step('emptying', [length, 0]);
  step('emptying', [0, NDEF_TLV]);
  // From the last, so that no later record ever becomes the first that can be found.
  for (const old of huntRecords(Buffer.from(offsets.map((offset) => memory[offset]!))).reverse()) {
    step('emptying', [old.type, 0]);
    // The new text could put a T or U in its place again.
    if (old.type !== type) step('emptying', ...old.marks.map((at): [number, number] => [at, 0]));
  }
  step('emptying', [type, 0]);
  step('filling', ...[...encoded.entries()].filter(([at]) => at !== length && at !== type));
  step('finishing', [type, encoded[type]!]);
  step('finishing', [length, encoded[length]!]);
  return steps;
}
