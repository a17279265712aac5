import fs from 'node:fs';
import zlib from 'node:zlib';

export interface Image {
  width: number;
  height: number;
  /** 0xAABBGGRR. */
  pixels: Uint32Array;
}

function paeth(left, above, corner) {
  const distances = [above - corner, left - corner, left + above - 2 * corner].map(Math.abs);
  return [left, above, corner][distances.indexOf(Math.min(...distances))];
}

/** Reads a PNG, which must be 8-bit RGBA without interlace. */
export function readPng(file: string): Image {
  const bytes = fs.readFileSync(file);
  if (bytes.toString('hex', 24, 29) !== '0806000000') throw new Error(`${file} is not plain 8-bit RGBA`);
  const width = bytes.readUInt32BE(16);
  const height = bytes.readUInt32BE(20);
  const chunks: Buffer[] = [];
  for (let at = 8; at < bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    if (bytes.toString('latin1', at + 4, at + 8) === 'IDAT')
      chunks.push(bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at)));
  }
  const filtered = zlib.inflateSync(Buffer.concat(chunks));
  const stride = 4 * width;
  const plain = new Uint8Array(stride * height);
  const byteAt = (x, y) => (x < 0 || y < 0 ? 0 : plain[y * stride + x]!);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < stride; x++) {
      const left = byteAt(x - 4, y);
      const above = byteAt(x, y - 1);
      const guesses = [0, left, above, (left + above) >> 1, paeth(left, above, byteAt(x - 4, y - 1))];
      plain[y * stride + x] = filtered[y * (stride + 1) + 1 + x]! + guesses[filtered[y * (stride + 1)]!]!;
    }
  }
  return { width, height, pixels: new Uint32Array(plain.buffer) };
}

const ACROSS = 32;
const DOWN = 20;

/** The mean red, green and blue of each cell of a coarse grid over a part of the image. */
export function cellsOf(image: Image, { left = 0, top = 0, width = image.width, height = image.height } = {}) {
  const sums = new Float64Array(3 * ACROSS * DOWN);
  const counts = new Float64Array(ACROSS * DOWN);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const cell = Math.floor((y * DOWN) / height) * ACROSS + Math.floor((x * ACROSS) / width);
      const pixel = image.pixels[(top + y) * image.width + left + x]!;
      for (let colour = 0; colour < 3; colour++) sums[3 * cell + colour]! += (pixel >> (8 * colour)) & 0xff;
      counts[cell]!++;
    }
  }
  return Array.from(sums, (sum, at) => sum / counts[Math.floor(at / 3)]!);
}

/** Drops the cells in the middle, where a MiST shows its OSD. */
export const besideOsd = (cells: number[]): number[] =>
  cells.filter((_, at) => {
    const x = Math.floor(at / 3) % ACROSS;
    const y = Math.floor(at / 3 / ACROSS);
    return x < 8 || x > 22 || y < 5 || y > 13;
  });

/** The correlation of two grids, which the brightness and contrast of a capture do not sway: 1 if they are alike. */
export function similarity(one: number[], other: number[]): number {
  const centred = (values) => {
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    return values.map((value) => value - mean);
  };
  const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);
  const a = centred(one);
  const b = centred(other);
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0;
}
