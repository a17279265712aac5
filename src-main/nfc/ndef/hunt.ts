import { FORMAT, HAS_ID, SHORT, TEXT, URI, WELL_KNOWN } from './records.ts';

export interface Trace {
  /** Where its `T` or `U` stands. */
  type: number;
  /** The other bytes by which it could be recognised. */
  marks: number[];
}

/** All that a reader which ignores the TLVs could take for a text or URI record, remains of older messages included. */
export function huntRecords(bytes: Buffer): Trace[] {
  const traces: Trace[] = [];
  for (let at = 0; at < bytes.length; at++) {
    const flags = bytes[at]!;
    const type = at + (flags & SHORT ? 3 : 6) + (flags & HAS_ID ? 1 : 0);
    if ((flags & FORMAT) === WELL_KNOWN && bytes[at + 1] === 1 && (bytes[type] === TEXT || bytes[type] === URI)) {
      traces.push({ type, marks: [at + 1, type + 1] });
      // What merely looks like a record within its text must stay, or that text would change while it can be found.
      const end = type + (flags & SHORT ? bytes[at + 2]! : bytes.readUInt32BE(at + 2));
      at = end < bytes.length ? end : type;
    } else if (flags === TEXT && bytes[at + 1] === 2 && /^[a-z]{2}$/i.test(bytes.toString('latin1', at + 2, at + 4))) {
      traces.push({ type: at, marks: [at + 1] });
    }
  }
  return traces;
}
