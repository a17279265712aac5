import { decodeText } from '../../../files/index.ts';
import type { Scan } from '../../driver.ts';

/** More than the largest QR code holds. */
export const MAX_LINE_BYTES = 8192;

const STX = 0x02;
const ETX = 0x03;
const LF = 0x0a;
const CR = 0x0d;

/** Cuts a port's bytes into lines. Scanners end a code with CR, LF or both, or put it between STX and ETX. */
export class Lines {
  readonly #line = Buffer.alloc(MAX_LINE_BYTES);
  #length = 0;

  get isMidLine(): boolean {
    return this.#length > 0;
  }

  /** A line that is too long is given as `undefined`: no part of it may pass for a script. */
  push(bytes: Buffer): (string | undefined)[] {
    const lines: (string | undefined)[] = [];
    for (const byte of bytes) {
      if (byte === STX) this.drop();
      else if (byte === CR || byte === LF || byte === ETX) {
        if (this.#length > MAX_LINE_BYTES) lines.push(undefined);
        else if (this.#length > 0) lines.push(decodeText(this.#line.subarray(0, this.#length)));
        this.drop();
      } else if (byte !== 0) {
        if (this.#length < MAX_LINE_BYTES) this.#line[this.#length] = byte;
        this.#length++;
      }
    }
    return lines;
  }

  drop(): void {
    this.#length = 0;
  }
}

/** A line of the simple serial protocol: `SCAN`, then `uid=`, `text=` and `removable=`, or bare text, between tabs. */
export function parseScanLine(line: string): Scan | undefined {
  const [word, ...fields] = line.trim().split('\t');
  if (word !== 'SCAN') return undefined;
  const named = new Map<string, string>();
  const bare: string[] = [];
  for (const field of fields) {
    const name = /^(uid|text|removable)=/.exec(field)?.[1];
    if (name) named.set(name, field.slice(name.length + 1).trim());
    else bare.push(field);
  }
  const uid = named.get('uid') ?? '';
  const text = named.get('text') ?? bare.join('\t').trim();
  return uid || text ? { type: 'Serial', uid, text, removable: named.get('removable') !== 'no' } : undefined;
}
