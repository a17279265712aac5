export { encodeText, typeOffset } from './encode.ts';
export { huntRecords } from './hunt.ts';
export { readMessage } from './message.ts';
export { Malformed } from './records.ts';
export { findMessage, NDEF_TLV, usableOffsets, type DataArea, type Layout } from './tlv.ts';
