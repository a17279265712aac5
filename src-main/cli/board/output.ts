// The files that "board run" writes.

import { FileError } from '../../base/index.ts';
import { type Picture, SAMPLE_RATE } from '../../board/index.ts';
import { canonical, isSameFile, statOf, writeWhole } from '../../files/index.ts';

const BYTES_PER_SECOND = 4 * SAMPLE_RATE;
/** The sound is held in memory until the end. */
export const MAX_SOUND_SECONDS = 3600;

/** Throws if an output is no ordinary file, or would overwrite an input or another output. */
export function checkOutputs(outputs: readonly (string | undefined)[], inputs: readonly (string | undefined)[]): void {
  const taken = inputs.filter((file) => file !== undefined);
  for (const file of outputs.filter((file) => file !== undefined)) {
    if (statOf(file)?.isFile() === false) throw new FileError(file, 'it is not an ordinary file; name one to write');
    if (taken.some((other) => canonical(other) === canonical(file) || isSameFile(other, file)))
      throw new FileError(file, 'this run already uses that file; choose another name');
    taken.push(file);
  }
}

export async function writePng(file: string, { width, height, pixels }: Picture): Promise<void> {
  const { Transformer } = await import('@napi-rs/image');
  const bytes = new Uint8Array(pixels.buffer, pixels.byteOffset, 4 * width * height);
  writeWhole(file, [await Transformer.fromRgbaPixels(bytes, width, height).png()]);
}

/** 16-bit stereo PCM. */
export function writeWav(file: string, pieces: readonly Int16Array[]): void {
  const data = Buffer.concat(pieces.map((piece) => new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength)));
  const header = Buffer.alloc(44);
  header.write('RIFF');
  header.writeUInt32LE(36 + data.length, 4);
  header.write('WAVEfmt ', 8);
  header.writeUInt32LE(16, 16);
  header.writeUInt16LE(1, 20);
  header.writeUInt16LE(2, 22);
  header.writeUInt32LE(SAMPLE_RATE, 24);
  header.writeUInt32LE(BYTES_PER_SECOND, 28);
  header.writeUInt16LE(4, 32);
  header.writeUInt16LE(16, 34);
  header.write('data', 36);
  header.writeUInt32LE(data.length, 40);
  writeWhole(file, [header, data]);
}
