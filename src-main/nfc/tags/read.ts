import { encodeText, findMessage, Malformed, readMessage, usableOffsets, type Layout } from '../ndef/index.ts';
import { openClassic } from './classic.ts';
import type { TagCommands, TagLink } from './link.ts';
import type { TagContents } from './model.ts';
import { CachedArea, isZero, unlessRefused, type Closed, type Limit, type Storage } from './storage.ts';
import { openType2 } from './type2.ts';

const OTHER: Closed = {
  type: 'NFC tag',
  why: 'is of a kind that cannot be written here. Use an NTAG or a MIFARE Classic 1K, or map its ID to a script.',
};
const UNREADABLE = 'is protected, and cannot be read. Use another tag, or map its ID to a script.';
const FULL = "has no room beside another application's data. Use another tag.";
const MIN_MESSAGE_BYTES = encodeText('x').length;

export interface TagInspection {
  contents: TagContents;
  /** Only for a tag that can be written. */
  writable?: { storage: Storage; area: CachedArea; layout: Layout; limit: Limit };
}

type Held = Pick<TagContents, 'text' | 'data' | 'isBlank' | 'damage'>;
const UNKNOWN: Held = { text: '', data: '', isBlank: false };

/** Reads only as far as the message goes. Throws `TagGone`. */
export async function readTag(link: TagLink): Promise<TagContents> {
  return (await link.use((tag) => inspectTag(link, tag, false))).contents;
}

/** Finds what a tag holds, and where it can be written. A write needs `isThorough`, which reads every sector. */
export async function inspectTag(link: TagLink, tag: TagCommands, isThorough: boolean): Promise<TagInspection> {
  const uid = link.uid.toString('hex');
  const unwritable = (type: string, held: Held, why: string): TagInspection => ({
    contents: { type, uid, ...held, capacity: 0, whyUnwritable: `The tag ${why}` },
  });

  const storage = link.family === 'other' ? OTHER : await (link.family === 'type2' ? openType2 : openClassic)(tag);
  if ('why' in storage) return unwritable(storage.type, { ...UNKNOWN, data: storage.data ?? '' }, storage.why);
  const area = new CachedArea(storage);
  const layout = (await unlessRefused(findMessage(area))) ?? (await emptyStart(area));
  if (!layout) return unwritable(storage.type, UNKNOWN, UNREADABLE);

  const held = layout.message ? messageIn(layout, layout.message) : await otherData(area, layout);
  if (storage.hidesData) held.isBlank = false;
  const limit = await unlessRefused(storage.limit({ isBlank: held.isBlank, isThorough }));
  if (!limit) return unwritable(storage.type, held, UNREADABLE);
  const capacity = usableOffsets(layout, limit.end).length;
  if (capacity < MIN_MESSAGE_BYTES) return unwritable(storage.type, held, limit.why ?? FULL);
  return { contents: { type: storage.type, uid, ...held, capacity }, writable: { storage, area, layout, limit } };
}

/** A torn trailer leaves a sector that cannot be read behind empty ones, which are still of use. */
async function emptyStart(area: CachedArea): Promise<Layout | undefined> {
  return isZero(await area.readable()) ? { start: 0, reserved: new Set() } : undefined;
}

function messageIn(layout: Layout, message: Buffer): Held {
  try {
    const { text, isEmpty } = readMessage(message);
    return { text, data: text || isEmpty ? '' : message.toString('hex'), isBlank: isEmpty && !layout.isFollowed };
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    return { ...UNKNOWN, damage: damaged(error.message) };
  }
}

async function otherData(area: CachedArea, layout: Layout): Promise<Held> {
  if (layout.damage) return { ...UNKNOWN, damage: damaged(layout.damage) };
  const bytes = await area.readable();
  const used = usableOffsets(layout, bytes.length).filter((at) => bytes[at] !== 0);
  const isEmpty = used.length === 0 || (used.length === 1 && bytes[used[0]!] === 0xfe);
  if (isEmpty) return { ...UNKNOWN, isBlank: bytes.length === area.size };
  return { ...UNKNOWN, data: bytes.toString('hex', 0, used.at(-1)! + 1) };
}

function damaged(cause: string): string {
  return `The tag's message is damaged: ${cause}. Write it again.`;
}
