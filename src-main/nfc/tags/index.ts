export { encodeText } from '../ndef/index.ts';
export { TAG_CAPACITIES } from './capacities.ts';
export { TagGone, TagRefused, type TagLink } from './link.ts';
export { memoryTag, type MemoryTag } from './memory-tag.ts';
export type { TagContents } from './model.ts';
export { readTag } from './read.ts';
export { writeTag } from './write.ts';
