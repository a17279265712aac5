// Putting bytes on simulated tags and looking at them, without the product.
import * as fc from 'fast-check';
import { simulatedTag, type SimulatedTag, type TagType } from './tags.ts';

export const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

export function tlv(message: Buffer) {
  const length = message.length < 255 ? [message.length] : [255, message.length >> 8, message.length & 255];
  return Buffer.from([3, ...length, ...message, 0xfe]);
}

/** Texts of up to `bytes` bytes, of every length and in any script. */
export const scripts = (bytes: number) =>
  fc
    .oneof(
      fc.string({ minLength: 1, maxLength: bytes, size: 'max' }),
      fc.string({ unit: 'binary', minLength: 1, maxLength: bytes >> 2, size: 'max' }),
    )
    .filter((text) => !/^\ufeff|\0/.test(text));

/** Where in `memory` each byte of the user's data is. */
function dataOffsets(tag: SimulatedTag) {
  const all = [...tag.memory.keys()];
  if (tag.sak === 0x08) return all.filter((at) => at >= 64 && at % 64 < 48);
  return all.slice(16, all.length > 64 ? -20 : undefined);
}

export const dataOf = (tag: SimulatedTag) => Buffer.from(dataOffsets(tag).map((at) => tag.memory[at]!));

/** A tag with these bytes at the start of its data. A Classic is formatted as in AN1305. */
export function tagWithData(type: TagType, bytes: Buffer) {
  const tag = simulatedTag(type);
  if (type === 'Classic1K') {
    tag.memory.set(hex(`1401 ${'03e1'.repeat(15)} a0a1a2a3a4a5 787788c1`), 16);
    for (let sector = 1; sector < 16; sector++) tag.memory.set(hex('d3f7d3f7d3f7 7f078840'), sector * 64 + 48);
  }
  for (const [at, offset] of dataOffsets(tag).entries()) tag.memory[offset] = bytes[at] ?? 0;
  return tag;
}
