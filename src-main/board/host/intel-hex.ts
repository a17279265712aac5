import { UserError } from '../../base/index.ts';

const TYPE = { data: 0, end: 1, segment: 2, startSegment: 3, linear: 4, startLinear: 5 };
/** The length that each type of record must have. A data record may have any. */
const LENGTHS = [undefined, 0, 2, 4, 2, 4];

const hex = (value: number): string => value.toString(16).toUpperCase().padStart(2, '0');

/** Tells whether a file starts with an Intel hex record. A colon alone would not do: it is also the Z80's `LD A,(nn)`. */
export const looksLikeHex = (start: string): boolean => /^\s*:[\da-f]{10}/i.test(start);

/** The bytes from address 0 to the last one given. Gaps hold FF, as in an erased ROM. */
export function parseIntelHex(text: string, maxBytes: number): Uint8Array {
  let image = new Uint8Array(0);
  let size = 0;
  let base = 0;
  let isSegmented = false;

  for (const [at, untrimmed] of text.split('\n').entries()) {
    const fault = (cause: string, remedy = 'build or copy the file again'): Error =>
      new UserError(`line ${at + 1} ${cause}; ${remedy}`);
    const line = untrimmed.trim();
    if (line === '' || /^(;|#|\/\/)/.test(line)) continue;
    if (!/^:[\da-f]{10,520}$/i.test(line) || line.length % 2 === 0) throw fault('is not an Intel hex record');
    const record = Buffer.from(line.slice(1), 'hex');
    const length = record[0]!;
    const offset = record.readUInt16BE(1);
    const type = record[3]!;
    const data = record.subarray(4, -1);
    if (data.length !== length) throw fault(`has ${data.length} bytes of data, but says ${length}`);
    const sum = -record.subarray(0, -1).reduce((total, byte) => total + byte) & 0xff;
    if (sum !== record.at(-1)) throw fault(`has the checksum ${hex(record.at(-1)!)}, but its bytes give ${hex(sum)}`);
    if (type > TYPE.startLinear) throw fault(`has the unknown record type ${hex(type)}`);
    if (type !== TYPE.data && length !== LENGTHS[type])
      throw fault(`has the wrong length for record type ${hex(type)}`);

    if (type === TYPE.end) return image.slice(0, size);
    if (type === TYPE.segment || type === TYPE.linear) {
      isSegmented = type === TYPE.segment;
      base = data.readUInt16BE() * (isSegmented ? 0x10 : 0x1_0000);
    }
    if (type !== TYPE.data) continue;
    for (const [index, byte] of data.entries()) {
      const address = base + (isSegmented ? (offset + index) & 0xffff : offset + index);
      if (address >= maxBytes)
        throw fault(`has data at ${hex(address)}h, past the ${maxBytes} bytes that fit`, 'link it from address 0');
      if (address >= image.length) {
        const larger = new Uint8Array(Math.min(maxBytes, 2 * address + 256)).fill(0xff);
        larger.set(image);
        image = larger;
      }
      image[address] = byte;
      size = Math.max(size, address + 1);
    }
  }
  throw new UserError('it has no end record (:00000001FF), so it may be cut short; build or copy the file again');
}
