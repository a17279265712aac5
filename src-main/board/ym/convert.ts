// Makes of any song the one kind that lesson 8's player reads: unpacked YM5, frame after frame, for 2 MHz and 50 Hz.

import { FileError, UserError } from '../../base/index.ts';
import { isLha, unpackLha } from './lha.ts';
import {
  ENVELOPE_PERIOD,
  FRAME_BYTES,
  HEADER_BYTES,
  readSong,
  SAME_SHAPE,
  SHAPE,
  SIGNATURE,
  type Song,
} from './song.ts';

/** Packed, unpacked or converted. It is nearly three hours at 50 Hz. */
export const MAX_SONG_BYTES = 8 << 20;
export const TOO_LARGE = `larger than ${MAX_SONG_BYTES >> 20} MiB, too much for a song; choose another`;

const CLOCK = 2_000_000;
const RATE = 50;
const NOISE_PERIOD = 6;
/** The player starts before it has read a second sector, so the texts must leave it frames in the first. */
const TEXT_LENGTHS = [60, 60, 99];

/** Takes the frame that is due at each 50th of a second. A shape is written once, even if its frame is passed over. */
function retime({ frames, rate }: Song): Uint8Array {
  if (rate === RATE) return frames;
  const count = Math.ceil(((frames.length / FRAME_BYTES) * RATE) / rate);
  if (count * FRAME_BYTES > MAX_SONG_BYTES) throw new UserError(`once converted it would be ${TOO_LARGE}`);
  const timed = new Uint8Array(count * FRAME_BYTES);
  for (let frame = 0, unseen = 0; frame < count; frame++) {
    const due = Math.floor((frame * rate) / RATE) * FRAME_BYTES;
    let shape = SAME_SHAPE;
    for (; unseen <= due; unseen += FRAME_BYTES)
      if (frames[unseen + SHAPE] !== SAME_SHAPE) shape = frames[unseen + SHAPE]!;
    timed.set(frames.subarray(due, due + FRAME_BYTES), frame * FRAME_BYTES);
    timed[frame * FRAME_BYTES + SHAPE] = shape;
  }
  return timed;
}

function retune(frames: Buffer, clock: number): void {
  const scaled = (period: number): number => (Math.max(1, period) * CLOCK) / clock;
  for (let at = 0; at < frames.length; at += FRAME_BYTES) {
    for (let tone = at; tone < at + NOISE_PERIOD; tone += 2) {
      let period = scaled(frames.readUInt16LE(tone));
      // A note too low for the board is still in tune an octave up.
      while (Math.round(period) > 0xfff) period /= 2;
      frames.writeUInt16LE(Math.round(period), tone);
    }
    frames[at + NOISE_PERIOD] = Math.min(0x1f, Math.round(scaled(frames[at + NOISE_PERIOD]!)));
    const envelope = scaled(frames.readUInt16LE(at + ENVELOPE_PERIOD));
    frames.writeUInt16LE(Math.min(0xffff, Math.round(envelope)), at + ENVELOPE_PERIOD);
  }
}

/** The player's font is ASCII. */
const printable = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/g, ' ');

function headerOf(song: Song, count: number): Buffer {
  const texts = song.texts.map((text, index) => printable(text.slice(0, TEXT_LENGTHS[index]))).join('\0');
  // The player finds the end of a sector only if no frame lies across it, so the comment is filled up with spaces.
  const header = Buffer.alloc(Math.ceil((HEADER_BYTES + texts.length + 1) / FRAME_BYTES) * FRAME_BYTES);
  const loopFrame = Math.floor((song.loopFrame * RATE) / song.rate);
  header.write(`YM5!${SIGNATURE}`);
  header.writeUInt32BE(count, 12);
  header.writeUInt32BE(CLOCK, 22);
  header.writeUInt16BE(RATE, 26);
  header.writeUInt32BE(loopFrame < count ? loopFrame : 0, 28);
  header.write(texts.padEnd(header.length - HEADER_BYTES - 1), HEADER_BYTES);
  return header;
}

export interface Converted {
  bytes: Uint8Array;
  title: string;
  author: string;
  seconds: number;
  /** Sampled drums or timer effects were left out. */
  hadEffects: boolean;
}

/** `name` is for the message, if the song cannot be read. */
export function convertSong(name: string, bytes: Uint8Array): Converted {
  try {
    if (bytes.length > MAX_SONG_BYTES) throw new UserError(TOO_LARGE);
    const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const song = readSong(isLha(file) ? unpackLha(file, MAX_SONG_BYTES) : file);
    const frames = Buffer.from(retime(song).buffer);
    if (song.clock !== CLOCK) retune(frames, song.clock);
    const count = frames.length / FRAME_BYTES;
    const [title = '', author = ''] = song.texts.map((text) => printable(text.slice(0, 200)).trim());
    const converted = Buffer.concat([headerOf(song, count), frames, Buffer.from('End!')]);
    return { bytes: converted, title, author, seconds: count / RATE, hadEffects: song.hadEffects };
  } catch (error) {
    throw error instanceof UserError ? new FileError(name, error) : error;
  }
}

export const convertYm = (name: string, bytes: Uint8Array): Uint8Array => convertSong(name, bytes).bytes;
