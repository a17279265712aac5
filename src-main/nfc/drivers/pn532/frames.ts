// The PN532's frames (user manual UM0701, section 6.2):
//   normal    00 00 FF  LEN LCS           TFI data DCS 00
//   extended  00 00 FF  FF FF  MSB LSB LCS  TFI data DCS 00
// LCS makes the length's bytes sum to zero, and DCS does so for TFI and data.

export const ACK = Buffer.from('0000ff00ff00', 'hex');
export const NACK = Buffer.from('0000ffff0000', 'hex');

const TO_CHIP = 0xd4;
const FROM_CHIP = 0xd5;
const SYNTAX_ERROR = 0x7f;
const START = Buffer.from([0x00, 0xff]);
/** The chip's buffer, TFI included. */
const MAX_FRAME_BYTES = 265;

export type Frame = { kind: 'ack' | 'error' | 'damaged' } | { kind: 'answer'; data: Buffer };

const checksum = (bytes: ArrayLike<number>): number => -Array.from(bytes).reduce((sum, byte) => sum + byte, 0) & 0xff;

export function commandFrame(data: ArrayLike<number>): Buffer {
  const body = [TO_CHIP, ...Array.from(data)];
  const isExtended = body.length > 0xff;
  const length = isExtended ? [body.length >> 8, body.length & 0xff] : [body.length];
  const start = isExtended ? [0, ...START, 0xff, 0xff] : [0, ...START];
  return Buffer.from([...start, ...length, checksum(length), ...body, checksum(body), 0]);
}

/** Finds the chip's frames among a port's bytes, passing over whatever is none. */
export class Frames {
  #held: Buffer = Buffer.alloc(0);

  push(bytes: Buffer): Frame[] {
    const frames: Frame[] = [];
    let rest = Buffer.concat([this.#held, bytes]);
    for (;;) {
      const start = rest.indexOf(START);
      rest = rest.subarray(start < 0 ? -1 : start);
      const found = start < 0 ? undefined : frameAt(rest);
      if (!found) break;
      if (found.frame) frames.push(found.frame);
      rest = rest.subarray(found.size);
    }
    this.#held = rest;
    return frames;
  }

  /** Gives up on a frame whose end never came. */
  drop(): void {
    this.#held = Buffer.alloc(0);
  }
}

/** Parses one frame, or gives undefined until more bytes come. A false start skips only its start code. */
function frameAt(bytes: Buffer): { frame?: Frame; size: number } | undefined {
  if (bytes.length < 4) return undefined;
  if (bytes[2] === 0x00 && bytes[3] === 0xff) return { frame: { kind: 'ack' }, size: 4 };
  const isExtended = bytes[2] === 0xff && bytes[3] === 0xff;
  const from = isExtended ? 7 : 4;
  if (bytes.length <= from) return undefined;
  const length = isExtended ? bytes.readUInt16BE(4) : bytes[2]!;
  const isError = bytes[from] === SYNTAX_ERROR && length === 1;
  const isLength = checksum(bytes.subarray(isExtended ? 4 : 2, from)) === 0 && length > 0 && length <= MAX_FRAME_BYTES;
  if (!isLength || (bytes[from] !== FROM_CHIP && !isError)) return { size: START.length };
  const size = from + length + 1;
  if (bytes.length < size) return undefined;
  if (checksum(bytes.subarray(from, size)) !== 0) return { frame: { kind: 'damaged' }, size: START.length };
  return { frame: isError ? { kind: 'error' } : { kind: 'answer', data: bytes.subarray(from + 1, size - 1) }, size };
}
