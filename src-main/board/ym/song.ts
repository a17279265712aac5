// Reads ST-Sound's files, which hold the YM2149's registers for every frame of a song.

import { UserError } from '../../base/index.ts';

/** The chip's 14 registers, and two that only effects use. */
export const FRAME_BYTES = 16;
const LEVEL_A = 8;
export const ENVELOPE_PERIOD = 11;
export const SHAPE = 13;
/** In place of a shape: the register is not written, so the envelope runs on. */
export const SAME_SHAPE = 0xff;
export const SIGNATURE = 'LeOnArD!';
export const HEADER_BYTES = 34;

export interface Song {
  /** Title, author and comment. */
  texts: string[];
  /** The chip's clock, and the frames a second, in Hz. */
  clock: number;
  rate: number;
  loopFrame: number;
  /** One after the other, with nothing in them but what the chip is to be given. */
  frames: Uint8Array;
  /** It had sampled drums or timer effects, which `frames` lacks. */
  hadEffects: boolean;
}

const REGISTERS = 14;
/** The other bits carry effects. */
const CHIP_BITS = [0xff, 0x0f, 0xff, 0x0f, 0xff, 0x0f, 0x1f, 0xff, 0x1f, 0x1f, 0x1f, 0xff, 0xff, 0x0f, 0, 0];
const ATARI_ST = { clock: 2_000_000, rate: 50 };
const TRIANGLE = 10;

const damaged = (how: string): UserError => new UserError(`a damaged YM file: ${how}; get another copy`);

/** An interleaved file has all of register 0 first, then all of register 1, and so on. */
function deinterleave(data: Uint8Array, count: number, registers: number): Uint8Array {
  const frames = new Uint8Array(count * FRAME_BYTES);
  for (let register = 0, from = 0; register < registers; register++) {
    for (let to = register; to < frames.length; to += FRAME_BYTES) frames[to] = data[from++]!;
  }
  return frames;
}

/** Says whether there were any. Where a drum starts, its voice's level is the number of the sample, and must go. */
function dropEffects(frames: Uint8Array, version: string): boolean {
  let hadEffects = false;
  let envelopePeriod = 0;
  for (let at = 0; at < frames.length; at += FRAME_BYTES) {
    if (version === 'YM2!') {
      // Its envelope is always a triangle with a period of one byte. The other byte is the speed of a drum on C.
      if (frames[at + SHAPE] !== SAME_SHAPE) {
        envelopePeriod = frames[at + ENVELOPE_PERIOD]!;
        frames[at + SHAPE] = TRIANGLE;
      }
      frames[at + ENVELOPE_PERIOD] = envelopePeriod;
      frames[at + ENVELOPE_PERIOD + 1] = 0;
      if (frames[at + LEVEL_A + 2]! & 0x80) {
        frames[at + LEVEL_A + 2] = 0;
        hadEffects = true;
      }
    } else if (version === 'YM5!' || version === 'YM6!') {
      // Registers 1 and 3 name a voice, from 1, in bits 5 and 4. In YM6 the bits above tell the kind of effect.
      for (let register = 1; register <= 3; register += 2) {
        const effect = frames[at + register]! >> 4;
        if ((effect & 3) === 0) continue;
        hadEffects = true;
        if (version === 'YM5!' ? register === 3 : effect >> 2 === 1) frames[at + LEVEL_A + (effect & 3) - 1] = 0;
      }
    }
    const isSameShape = frames[at + SHAPE] === SAME_SHAPE;
    for (let register = 0; register < FRAME_BYTES; register++) frames[at + register]! &= CHIP_BITS[register]!;
    if (isSameShape) frames[at + SHAPE] = SAME_SHAPE;
  }
  return hadEffects;
}

/** YM2 and YM3 have no header. YM3b ends with the frame to loop to, which the board's player has no use for. */
function readBare(bytes: Buffer, version: string): Omit<Song, 'hadEffects'> {
  const data = bytes.subarray(4, version === 'YM3b' ? -4 : undefined);
  if (data.length % REGISTERS !== 0) throw damaged('it does not hold a whole number of frames');
  const frames = deinterleave(data, data.length / REGISTERS, REGISTERS);
  return { ...ATARI_ST, texts: ['', '', ''], loopFrame: 0, frames };
}

function readWithHeader(bytes: Buffer): Omit<Song, 'hadEffects'> {
  let at = 0;
  const take = (length: number): Buffer => {
    if (at + length > bytes.length) throw damaged('it is cut short');
    return bytes.subarray(at, (at += length));
  };
  const header = take(HEADER_BYTES);
  if (header.toString('latin1', 4, 12) !== SIGNATURE) throw damaged('its signature is wrong');
  const count = header.readUInt32BE(12);
  const isInterleaved = header[19]! & 1;
  const clock = header.readUInt32BE(22);
  const rate = header.readUInt16BE(26);
  if (clock < 100_000 || clock > 10_000_000) throw damaged(`no chip has its clock of ${clock} Hz`);
  if (rate === 0) throw damaged('it has 0 frames a second');
  take(header.readUInt16BE(32));
  for (let drums = header.readUInt16BE(20); drums > 0; drums--) take(take(4).readUInt32BE());
  const texts = Array.from({ length: 3 }, () => {
    const end = bytes.indexOf(0, at);
    return take(end < 0 ? Infinity : end + 1 - at)
      .toString('latin1')
      .slice(0, -1);
  });
  // "End!" should follow, but nothing is missing without it.
  const data = take(count * FRAME_BYTES);
  const frames = isInterleaved ? deinterleave(data, count, FRAME_BYTES) : new Uint8Array(data);
  return { texts, clock, rate, loopFrame: header.readUInt32BE(28), frames };
}

export function readSong(bytes: Buffer): Song {
  const version = bytes.toString('latin1', 0, 4);
  if (/^(YM[14]!|YMT[12]|MIX1)$/.test(version)) {
    throw new UserError(
      `a song of the kind ${version}, which the board cannot play; choose a YM2, YM3, YM5 or YM6 file`,
    );
  }
  if (!/^YM([2356]!|3b)$/.test(version)) throw new UserError('not a YM song; choose a YM2, YM3, YM5 or YM6 file');
  const song = /[23]/.test(version) ? readBare(bytes, version) : readWithHeader(bytes);
  if (song.frames.length === 0) throw damaged('it has no frames');
  return { ...song, hadEffects: dropEffects(song.frames, version) };
}
