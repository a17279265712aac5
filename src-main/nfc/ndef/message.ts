import { EMPTY, Malformed, splitRecords, WELL_KNOWN, type NdefRecord } from './records.ts';

// By a URI record's first byte.
const URI_PREFIXES = [
  '',
  ...`http://www. https://www. http:// https:// tel: mailto: ftp://anonymous:anonymous@ ftp://ftp. ftps:// sftp://
    smb:// nfs:// ftp:// dav:// news: telnet:// imap: rtsp:// urn: pop: sip: sips: tftp: btspp:// btl2cap:// btgoep://
    tcpobex:// irdaobex:// file:// urn:epc:id: urn:epc:tag: urn:epc:pat: urn:epc:raw: urn:epc: urn:nfc:`.split(/\s+/),
];

/** The first text or address in a message, and whether it holds nothing at all. Throws `Malformed`. */
export function readMessage(message: Buffer): { text: string; isEmpty: boolean } {
  const records = message.length > 0 ? splitRecords(message) : [];
  let isEmpty = true;
  for (const record of records) {
    const text = isPoster(record) ? posterAddress(record) : textOf(record);
    if (text) return { text, isEmpty: false };
    if (text === undefined && record.format !== EMPTY) isEmpty = false;
  }
  return { text: '', isEmpty };
}

function isPoster({ format, type }: NdefRecord): boolean {
  return format === WELL_KNOWN && type === 'Sp';
}

/** A smart poster's text is only a caption. */
function posterAddress(poster: NdefRecord): string | undefined {
  const address = splitRecords(poster.payload).find(({ type }) => type === 'U');
  return address && textOf(address);
}

function textOf({ format, type, payload }: NdefRecord): string | undefined {
  if (format !== WELL_KNOWN || (type !== 'T' && type !== 'U')) return undefined;
  const status = payload[0];
  if (status === undefined) return '';
  // The URI definition has a reserved prefix read as none.
  if (type === 'U') return (URI_PREFIXES[status] ?? '') + decode(payload.subarray(1), 'utf-8');
  const start = 1 + (status & 0x3f);
  if (start > payload.length) throw new Malformed('a text record is shorter than its language code');
  const bytes = payload.subarray(start);
  return status & 0x80 ? decodeUtf16(bytes) : decode(bytes, 'utf-8');
}

function decodeUtf16(bytes: Buffer): string {
  if (bytes.length % 2) throw new Malformed('its text ends in half a character');
  // With no mark it should be big-endian, but some writers forget the mark, which shows in mostly Latin text.
  const latinUnits = bytes.filter((byte, at) => at % 2 === 1 && byte === 0).length;
  const mark = bytes.toString('hex', 0, 2);
  const isLittle = mark === 'fffe' || (mark !== 'feff' && latinUnits > 1 && latinUnits > bytes.length / 4);
  return decode(isLittle ? bytes : Buffer.from(bytes).swap16(), 'utf-16le');
}

function decode(bytes: Buffer, encoding: 'utf-8' | 'utf-16le'): string {
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Malformed(`its text is not valid ${encoding === 'utf-8' ? 'UTF-8' : 'UTF-16'}`);
  }
  // This is what a writer that starts with the length leaves on a new tag when it is cut off.
  if (text.includes('\0')) throw new Malformed('part of its text was never written');
  return text;
}
