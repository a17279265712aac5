import { UserError } from '../../base/index.ts';
import { FIRST, LAST, SHORT, TEXT, WELL_KNOWN } from './records.ts';
import { LONG_LENGTH, NDEF_TLV, TERMINATOR } from './tlv.ts';

const LANGUAGE = Buffer.from('\x02en');
const MAX_MESSAGE_BYTES = 0xfffe;

/** A tag's bytes from the NDEF TLV to its terminator: one UTF-8 text record. */
export function encodeText(text: string): Buffer {
  const payload = Buffer.concat([LANGUAGE, Buffer.from(text)]);
  const flags = FIRST | LAST | WELL_KNOWN;
  const header =
    payload.length <= 0xff
      ? [flags | SHORT, 1, payload.length, TEXT]
      : [flags, 1, 0, 0, payload.length >> 8, payload.length & 0xff, TEXT];
  const length = header.length + payload.length;
  if (length > MAX_MESSAGE_BYTES)
    throw new UserError(`The text has ${payload.length - LANGUAGE.length} bytes, which no tag can hold. Shorten it.`);
  const lengthBytes = length < LONG_LENGTH ? [length] : [LONG_LENGTH, length >> 8, length & 0xff];
  return Buffer.concat([Buffer.from([NDEF_TLV, ...lengthBytes, ...header]), payload, Buffer.of(TERMINATOR)]);
}

/** Where the record's type stands in the result of `encodeText`. */
export function typeOffset(encoded: Buffer): number {
  const record = encoded[1] === LONG_LENGTH ? 4 : 2;
  return record + (encoded[record]! & SHORT ? 3 : 6);
}
