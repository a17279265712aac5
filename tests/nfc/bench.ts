import { expect } from 'vitest';

import { writeTag } from '../../src-main/nfc/tags/index.ts';
import { linkTo, simulatedTag } from '../support/tags.ts';

export async function tagWith(text, type = 'NTAG215') {
  const tag = simulatedTag(type);
  if (text) await writeTag(linkTo(tag), text);
  return tag;
}

/** A reader on a runtime, worked by hand. */
export function readerOn({ readers }, path = 'one') {
  const info = { driver: 'pn532', path, name: `Reader ${path}`, canWrite: true };
  let reader = readers.attach(info);
  const state = () => readers.state.readers.find((one) => one.path === path);
  return {
    id: state().id,
    state,
    async place(tag) {
      tag.select();
      reader.placeTag(linkTo(tag));
      await expect.poll(() => state().token?.uid, { interval: 1 }).toBe(tag.uid.toString('hex'));
    },
    scan: (scan) => reader.placeScan(scan),
    remove: () => reader.remove(),
    replug() {
      reader.detach();
      reader = readers.attach(info);
    },
  };
}
