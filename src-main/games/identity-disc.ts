// The identity of a CD or a GD-ROM is the SHA-1 that a CHD of it has in its header. So a CHD need not be unpacked, and
// a sheet's tracks are summed as a CHD would hold them: each sector in a frame of 2448 bytes, audio big-endian, and each
// track filled up to a multiple of four frames.

import { createHash, type Hash } from 'node:crypto';
import zlib from 'node:zlib';

import { collect, crcHex } from '../files/index.ts';
import { type GameBytes, inBlocks, type Reading, sha1Key } from './identity-reading.ts';

const FRAME_BYTES = 2448;
const RAW_SECTOR = 2352;
const DATA_SECTOR = 2048;
const TRACK_ALIGNMENT = 4;
const FRAMES_AT_ONCE = 448;
const USUAL_PREGAP = 150;
/** Reaches past the volume descriptor, which names the disc. */
const START_FRAMES = 24;
const WAVE_HEADER = 44;
/** Where a GD-ROM's high-density area starts. */
const HIGH_DENSITY_FRAME = 45_000;
/** Twice what any disc holds. A sheet that says more is damaged. */
const MAX_ADDRESS = 1_200_000;
const SYNC = Buffer.from('00ffffffffffffffffffff00', 'hex');

interface Track {
  /** Its place among the sheet's files. */
  file: number;
  sectorSize: number;
  isSwapped: boolean;
  frames: number;
  /** The frames at its start that come before index 1. */
  pregap: number;
  /** Where on a GD-ROM it starts, if that is fixed. */
  address?: number;
}

interface Layout {
  tracks: Track[];
  /** The bytes before the first sector of each file. */
  headers: number[];
  /** A GD-ROM's CHD counts each pregap to the track before. */
  isGdRom: boolean;
}

function gdiLayout(text: string, files: readonly GameBytes[]): Layout {
  const lines = [...text.matchAll(/^[ \t]*\d+[ \t]+(\d+)[ \t]+(\d+)[ \t]+(\d+)[ \t]+\S/gm)];
  const tracks = lines.map(([, address, type, size], file): Track => {
    const sectorSize = Number(size);
    const frames = Math.floor((files[file]?.size ?? 0) / sectorSize);
    return { file, sectorSize, frames, isSwapped: type === '0', pregap: 0, address: Number(address) };
  });
  return { tracks, headers: [], isGdRom: true };
}

function cueLayout(text: string, files: readonly GameBytes[]): Layout {
  const layout: Layout = { tracks: [], headers: [], isGdRom: false };
  const { tracks, headers } = layout;
  const starts: number[] = [];
  let isBigEndian = false;
  let address: number | undefined;
  for (const line of text.split('\n').map((one) => one.trim().toUpperCase())) {
    const mode = /^TRACK\s+\d+\s+(\S+)/.exec(line)?.[1];
    const index = /^INDEX\s+0*([01])\s+(\d+):(\d+):(\d+)/.exec(line);
    if (/^FILE\s/.test(line)) {
      const hasHeader = line.endsWith('WAVE') && (files[headers.length]?.size ?? 0) % RAW_SECTOR === WAVE_HEADER;
      headers.push(hasHeader ? WAVE_HEADER : 0);
      isBigEndian = line.endsWith('MOTOROLA');
    } else if (/^REM\s+HIGH-DENSITY AREA/.test(line)) {
      layout.isGdRom = true;
      address = HIGH_DENSITY_FRAME;
    } else if (mode) {
      const sectorSize = Number(/\/(\d+)$/.exec(mode)?.[1] ?? RAW_SECTOR);
      const isSwapped = mode === 'AUDIO' && !isBigEndian;
      tracks.push({ file: headers.length - 1, sectorSize, isSwapped, frames: 0, pregap: 0, address });
      address = undefined;
    } else if (index && tracks.length > 0) {
      const frame = (Number(index[2]) * 60 + Number(index[3])) * 75 + Number(index[4]);
      const start = (starts[tracks.length - 1] ??= frame);
      tracks.at(-1)!.pregap = frame - start;
    }
  }
  let left = 0;
  tracks.forEach((track, at) => {
    const isFirst = tracks[at - 1]?.file !== track.file;
    if (isFirst) left = (files[track.file]?.size ?? 0) - (headers[track.file] ?? 0);
    const isLast = tracks[at + 1]?.file !== track.file;
    track.frames = isLast ? Math.floor(left / track.sectorSize) : starts[at + 1]! - (isFirst ? 0 : starts[at]!);
    left -= track.frames * track.sectorSize;
  });
  return layout;
}

/** Whether the tracks account for every byte of the files, so that no difference between two discs goes unseen. */
function isExact({ tracks, headers }: Layout, files: readonly GameBytes[]): boolean {
  const isSound = ({ file, frames, sectorSize, pregap, address = 0 }: Track): boolean =>
    !!files[file] &&
    pregap >= 0 &&
    frames >= pregap &&
    sectorSize >= DATA_SECTOR &&
    sectorSize <= FRAME_BYTES &&
    sectorSize % 2 === 0 &&
    address < MAX_ADDRESS;
  const bytesIn = (file: number): number =>
    tracks.reduce(
      (sum, track) => sum + (track.file === file ? track.frames * track.sectorSize : 0),
      headers[file] ?? 0,
    );
  return tracks.every(isSound) && files.every(({ size }, at) => bytesIn(at) === size);
}

/** Frames in a row: sectors of a track, or blank ones. */
interface Run {
  frames: number;
  of?: Track;
  /** Older releases of chdman leave these frames of a GD-ROM blank. */
  isOftenBlanked?: boolean;
}

function runsOf({ tracks, isGdRom }: Layout): Run[] {
  const movedBack = (track?: Track): number => (isGdRom && track && track.address === undefined ? track.pregap : 0);
  const runs: Run[] = [];
  let address = tracks[0]?.address ?? 0;
  tracks.forEach((track, at) => {
    const next = tracks[at + 1];
    const own = track.frames - (at > 0 ? movedBack(track) : 0);
    const gap = Math.max(0, (next?.address ?? 0) - address - own);
    const frames = own + movedBack(next) + gap;
    address += frames;
    const filling = (TRACK_ALIGNMENT - (frames % TRACK_ALIGNMENT)) % TRACK_ALIGNMENT;
    const pregap = next && { ...next, isSwapped: track.isSwapped };
    const last = Math.min(movedBack(next), USUAL_PREGAP);
    runs.push(
      { frames: own, of: track },
      { frames: movedBack(next) - last, of: pregap },
      { frames: last, of: pregap, isOftenBlanked: track.isSwapped !== next?.isSwapped },
      { frames: gap + filling },
    );
  });
  return runs.filter(({ frames }) => frames > 0);
}

async function* sectorBytes(files: readonly GameBytes[], headers: readonly number[]): AsyncGenerator<Buffer> {
  for (const [at, file] of files.entries()) {
    let skip = headers[at] ?? 0;
    for await (const block of inBlocks(file.read())) {
      yield block.subarray(skip);
      skip = 0;
    }
  }
}

/** Gives the SHA-1 of a CHD of the disc, and then that of one from an older chdman, where that may differ. */
async function sumsOfFrames(runs: readonly Run[], stream: AsyncGenerator<Buffer>): Promise<string[]> {
  const hash = createHash('sha1');
  let older: Hash | undefined;
  const batch = Buffer.alloc(FRAMES_AT_ONCE * FRAME_BYTES);
  let block: Buffer = Buffer.alloc(0);
  let used = 0;
  try {
    for (const { frames, of: track, isOftenBlanked } of runs) {
      if (isOftenBlanked) older ??= hash.copy();
      batch.fill(0);
      for (let left = frames; left > 0; left -= FRAMES_AT_ONCE) {
        const bytes = batch.subarray(0, Math.min(left, FRAMES_AT_ONCE) * FRAME_BYTES);
        for (let frame = 0; track && frame < bytes.length; frame += FRAME_BYTES) {
          for (let filled = 0; filled < track.sectorSize;) {
            if (used === block.length) {
              const next = await stream.next();
              if (next.done) throw new Error('a track was cut short while it was being read');
              block = next.value;
              used = 0;
            }
            const copied = block.copy(
              bytes,
              frame + filled,
              used,
              Math.min(block.length, used + track.sectorSize - filled),
            );
            used += copied;
            filled += copied;
          }
        }
        hash.update(track?.isSwapped ? bytes.swap16() : bytes);
        older?.update(isOftenBlanked ? bytes.fill(0) : bytes);
      }
    }
  } finally {
    await stream.return(undefined);
  }
  return [...new Set([hash.digest('hex'), ...(older ? [older.digest('hex')] : [])])];
}

const totalOf = (files: readonly GameBytes[]): number => files.reduce((sum, { size }) => sum + size, 0);

async function layoutReading(layout: Layout, files: readonly GameBytes[], readsStart = true): Promise<Reading> {
  const runs = runsOf(layout);
  const size = runs.reduce((sum, { frames }) => sum + frames * FRAME_BYTES, 0);
  const [first] = runs;
  const hasStart = readsStart && first?.of && first.frames >= START_FRAMES && !first.of.isSwapped && !layout.headers[0];
  async function keys(): Promise<[string, ...string[]]> {
    const sums = await sumsOfFrames(runs, sectorBytes(files, layout.headers));
    return sums.map((sum) => sha1Key(sum, size)) as [string, ...string[]];
  }
  const start = hasStart ? await collect(files[0]!.read(), START_FRAMES * first.of!.sectorSize) : undefined;
  return { size, start: start && crcHex(zlib.crc32(start)), bytesToRead: totalOf(files), keys };
}

/** Sums files one after the other: an ISO that has a sheet, or tracks of which no CHD could be made. */
export function plainReading(files: readonly GameBytes[]): Reading {
  const size = totalOf(files);
  async function keys(): Promise<[string]> {
    const hash = createHash('sha1');
    for await (const block of sectorBytes(files, [])) hash.update(block);
    return [sha1Key(hash.digest('hex'), size)];
  }
  return { size, bytesToRead: size, keys };
}

/** Reads the disc of a `.cue` or a `.gdi`. `files` are those that it names, in its order. */
export async function sheetReading(
  text: string,
  extension: string,
  files: readonly GameBytes[],
  readsStart = true,
): Promise<Reading> {
  const layout = extension === '.gdi' ? gdiLayout(text, files) : cueLayout(text, files);
  const isIso = layout.tracks.length === 1 && layout.tracks[0]!.sectorSize === DATA_SECTOR;
  return isIso || !isExact(layout, files) ? plainReading(files) : layoutReading(layout, files, readsStart);
}

/** Reads a data track that has no sheet as a disc of one track. Undefined for any other file. */
export async function trackReading(file: GameBytes, head: Buffer): Promise<Reading | undefined> {
  if (file.size % RAW_SECTOR !== 0 || !head.subarray(0, SYNC.length).equals(SYNC)) return undefined;
  const track = { file: 0, sectorSize: RAW_SECTOR, isSwapped: false, frames: file.size / RAW_SECTOR, pregap: 0 };
  return layoutReading({ tracks: [track], headers: [], isGdRom: false }, [file]);
}
