import { Malformed } from './records.ts';

const NULL_TLV = 0x00;
const LOCK_TLV = 0x01;
const MEMORY_TLV = 0x02;
export const NDEF_TLV = 0x03;
const PROPRIETARY_TLV = 0xfd;
export const TERMINATOR = 0xfe;
export const LONG_LENGTH = 0xff;
const KNOWN_TLVS = [NULL_TLV, LOCK_TLV, MEMORY_TLV, NDEF_TLV, PROPRIETARY_TLV, TERMINATOR];

/** The part of a tag that holds TLVs, as one run of bytes. */
export interface DataArea {
  size: number;
  /** The address of its first byte, as lock and memory TLVs count. Without one, they reserve nothing. */
  origin?: number;
  byte(offset: number): Promise<number>;
}

export interface Layout {
  /** Where the NDEF TLV is, or belongs. */
  start: number;
  /** Offsets that a message must leap over. */
  reserved: Set<number>;
  message?: Buffer;
  /** Another program's TLV follows the message, so a longer one would cover it. */
  isFollowed?: boolean;
  damage?: string;
}

/** The offsets that a message can use, in order, up to `end`. */
export function usableOffsets({ start, reserved }: Layout, end: number): number[] {
  return Array.from({ length: Math.max(0, end - start) }, (_, at) => start + at).filter((at) => !reserved.has(at));
}

/** Walks the TLVs as far as the first message, asking for no byte that it does not need. */
export async function findMessage(area: DataArea): Promise<Layout> {
  const layout: Layout = { start: 0, reserved: new Set() };
  let at = 0;
  const hasMore = (): boolean => {
    while (layout.reserved.has(at)) at++;
    return at < area.size;
  };
  const take = async (count: number): Promise<Buffer> => {
    const bytes: number[] = [];
    while (bytes.length < count) {
      if (!hasMore() || count - bytes.length > area.size - at) throw new Malformed('it runs past the end of the tag');
      bytes.push(await area.byte(at++));
    }
    return Buffer.from(bytes);
  };
  const next = async (): Promise<number> => (await take(1))[0]!;

  try {
    while (hasMore()) {
      const start = at;
      const kind = await next();
      if (kind === NULL_TLV) continue;
      if (kind === TERMINATOR || !KNOWN_TLVS.includes(kind)) break;
      if (kind === NDEF_TLV) layout.start = start;
      const length = await next();
      const value = await take(length === LONG_LENGTH ? (await take(2)).readUInt16BE() : length);

      if (kind === NDEF_TLV) {
        const following = hasMore() ? await next() : TERMINATOR;
        // A new length over an old, longer text is otherwise a valid record, made of two scripts.
        if (value.length > 0 && !KNOWN_TLVS.includes(following)) throw new Malformed('its end was never written');
        return { ...layout, message: value, isFollowed: following === PROPRIETARY_TLV };
      }
      if (kind !== PROPRIETARY_TLV) {
        if (value.length !== 3) break;
        if (area.origin !== undefined) reserve(layout.reserved, kind, value, area.origin);
      }
      layout.start = at;
    }
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    layout.damage = error.message;
  }
  return layout;
}

function reserve(reserved: Set<number>, kind: number, value: Buffer, origin: number): void {
  const position = value[0]!;
  const size = value[1]! || 256;
  const pageControl = value[2]!;
  const first = (position >> 4) * 2 ** (pageControl & 15) + (position & 15) - origin;
  const count = kind === LOCK_TLV ? Math.ceil(size / 8) : size;
  for (let at = first; at < first + count; at++) reserved.add(at);
}
