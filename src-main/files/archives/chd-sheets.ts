import { withFile } from '../io.ts';
import { readHeader, readMetadata } from './chd-header.ts';
import { discOf, HIGH_DENSITY, type Layout, type Track } from './chd-tracks.ts';

const twoDigits = (number: number): string => String(number).padStart(2, '0');
const crlf = (lines: string[]): string => lines.map((line) => `${line}\r\n`).join('');

const timeOf = (frames: number): string =>
  [Math.floor(frames / 4500), Math.floor(frames / 75) % 60, frames % 75].map(twoDigits).join(':');

/** Names a disc's tracks: as Redump does for a cue sheet, and as TOSEC does for a GDI. */
export function trackNames(layout: Layout, tracks: Track[], stem: string): string[] {
  return tracks.map(({ mode }, at) => {
    if (layout === 'gdi') return `track${twoDigits(at + 1)}.${mode === 'AUDIO' ? 'raw' : 'bin'}`;
    if (tracks.length === 1) return `${stem}.bin`;
    return `${stem} (Track ${tracks.length > 9 ? twoDigits(at + 1) : at + 1}).bin`;
  });
}

/** Tells whether an entry of a GD-ROM's CHD belongs to its cue sheet or its GDI. The CHD offers the disc as both. */
export function layoutOf(entryName: string): Layout {
  return /\.gdi$|^track\d\d\.(bin|raw)$/.test(entryName) ? 'gdi' : 'cue';
}

export function cueText(tracks: Track[], names: readonly string[], isGdRom: boolean): string {
  return crlf(
    tracks.flatMap(({ mode, pregap, silentPregap, postgap }, at) => [
      ...(isGdRom && at === 0 ? ['REM SINGLE-DENSITY AREA'] : []),
      ...(isGdRom && at === HIGH_DENSITY ? ['REM HIGH-DENSITY AREA'] : []),
      `FILE "${names[at]}" BINARY`,
      `  TRACK ${twoDigits(at + 1)} ${mode}`,
      ...(silentPregap > 0 ? [`    PREGAP ${timeOf(silentPregap)}`] : []),
      ...(pregap > 0 ? ['    INDEX 00 00:00:00'] : []),
      `    INDEX 01 ${timeOf(pregap)}`,
      ...(postgap > 0 ? [`    POSTGAP ${timeOf(postgap)}`] : []),
    ]),
  );
}

export function gdiText(tracks: Track[], names: readonly string[]): string {
  const lines = tracks.map(({ mode, address, runs }, at) =>
    [at + 1, address, mode === 'AUDIO' ? 0 : 4, runs[0]!.sectorSize, names[at], 0].join(' '),
  );
  return crlf([String(tracks.length), ...lines]);
}

/**
 * The cue sheet of a CHD as Redump would write it for track files of these names. It reads only the header. Undefined
 * if the CHD is not of that many tracks. A CHD keeps no CATALOG, FLAGS, ISRC or index past 1, so a sheet that had them
 * does not come back the same.
 */
export function cueOfChd(file: string, names: readonly string[]): string | undefined {
  const disc = withFile(file, 'r', (fd) => {
    const header = readHeader(fd);
    return discOf(readMetadata(fd, header), header);
  });
  const tracks = disc?.layouts.get('cue');
  return tracks?.length === names.length ? cueText(tracks, names, disc!.isGdRom) : undefined;
}

/** Not listed among a CHD's entries, but readable: its tracks one after the other, as a single image has them. */
export const ALL_TRACKS = 'all tracks';

/** The entry that holds one of the `count` files from which a CHD was made. */
export function trackEntry(sheetExtension: string, index: number, count: number): string {
  if (count === 1) return ALL_TRACKS;
  return sheetExtension === '.gdi' ? `track${twoDigits(index + 1)}.bin` : `(Track ${index + 1}).bin`;
}
