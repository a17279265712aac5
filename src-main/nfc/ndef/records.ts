// A record's first byte: five flags, and the format of its type.
export const FIRST = 0x80;
export const LAST = 0x40;
const CHUNK = 0x20;
export const SHORT = 0x10;
export const HAS_ID = 0x08;
export const FORMAT = 0x07;

export const EMPTY = 0;
export const WELL_KNOWN = 1;
const UNCHANGED = 6;

export const TEXT = 0x54;
export const URI = 0x55;

/** Its message ends the sentence "The tag's message is damaged: …". */
export class Malformed extends Error {}

export interface NdefRecord {
  format: number;
  type: string;
  payload: Buffer;
}

/** The records of a whole message, with chunks joined. */
export function splitRecords(message: Buffer): NdefRecord[] {
  const records: (Omit<NdefRecord, 'payload'> & { chunks: Buffer[] })[] = [];
  let at = 0;
  const take = (count: number): Buffer => {
    if (at + count > message.length) throw new Malformed('a record is cut short');
    return message.subarray(at, (at += count));
  };

  let flags = 0;
  while (!(flags & LAST)) {
    const isContinued = Boolean(flags & CHUNK);
    const isFirst = at === 0;
    flags = take(1)[0]!;
    if (Boolean(flags & FIRST) !== isFirst) throw new Malformed('its records are out of order');
    const typeLength = take(1)[0]!;
    const payloadLength = flags & SHORT ? take(1)[0]! : take(4).readUInt32BE();
    const idLength = flags & HAS_ID ? take(1)[0]! : 0;
    const type = take(typeLength).toString('latin1');
    take(idLength);
    const payload = take(payloadLength);

    const format = flags & FORMAT;
    if ((format === UNCHANGED) !== isContinued || (isContinued && typeLength > 0))
      throw new Malformed('the chunks of a record do not belong together');
    if (format === EMPTY && typeLength + payloadLength > 0) throw new Malformed('an empty record has contents');
    if (isContinued) records.at(-1)!.chunks.push(payload);
    else records.push({ format, type, chunks: [payload] });
  }
  if (flags & CHUNK) throw new Malformed('the last chunk of a record is missing');
  if (at < message.length) throw new Malformed('it is longer than its records');
  return records.map(({ format, type, chunks }) => ({ format, type, payload: Buffer.concat(chunks) }));
}
