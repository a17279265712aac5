import type { ChdHeader, Metadata } from './chd-header.ts';

/** A CHD keeps each sector of a CD in a frame of this size, with its subchannels. */
export const FRAME = 2448;

/** Frames in a row, and how to take a track file's bytes from each. */
export interface Run {
  first: number;
  frames: number;
  sectorSize: number;
  /** Audio is kept big-endian. */
  swapped: boolean;
}

export interface Track {
  /** As a cue sheet spells it. */
  mode: string;
  /** What its file is made of. */
  runs: Run[];
  /** Frames at the start of its file that come before index 1. */
  pregap: number;
  /** Frames before and after it that no file holds. */
  silentPregap: number;
  postgap: number;
  /** Where on the disc it starts. */
  address: number;
}

export type Layout = 'cue' | 'gdi';

export interface Disc {
  isGdRom: boolean;
  hasSubchannels: boolean;
  /** The ways to cut it into files, the one that it was made from first. */
  layouts: Map<Layout, Track[]>;
}

/** A track as the CHD holds it: its frames end in `pad` empty ones, which fill a gap of the disc. */
type Held = Omit<Track, 'runs'> & { run: Run; pad: number };

const MODES = new Map<string | undefined, [mode: string, sectorSize: number]>([
  ['MODE1', ['MODE1/2048', 2048]],
  ['MODE1_RAW', ['MODE1/2352', 2352]],
  ['MODE2', ['MODE2/2336', 2336]],
  ['MODE2_FORM1', ['MODE2/2048', 2048]],
  ['MODE2_FORM2', ['MODE2/2324', 2324]],
  ['MODE2_FORM_MIX', ['MODE2/2336', 2336]],
  ['MODE2_RAW', ['MODE2/2352', 2352]],
  ['AUDIO', ['AUDIO', 2352]],
]);
const CD_TAGS = ['CHTR', 'CHT2'];
const GD_TAGS = ['CHGT', 'CHGD'];
const MAX_TRACKS = 99;
/** Tracks start at a multiple of this many frames. */
const ALIGNMENT = 4;
/** The index of the track that opens a GD-ROM's high-density area. */
export const HIGH_DENSITY = 2;

const withoutLast = ({ run, ...track }: Held, frames: number): Track => ({
  ...track,
  runs: [{ ...run, frames: run.frames - frames }],
});

/**
 * Moves a GD-ROM's pregaps to where Redump has them. A GD-ROM's CHD counts each pregap to the track before, as a GDI
 * does; Redump counts it to its own track. The lengths are not recorded, but all discs follow one pattern. Undefined
 * if this one cannot.
 */
function asRedump(held: Held[]): Track[] | undefined {
  const movedTo = (at: number): number => {
    if (at === 0 || at === HIGH_DENSITY || !held[at] || held[at].pregap > 0) return 0;
    return held[at].mode !== 'AUDIO' && held[at - 1]!.mode === 'AUDIO' ? 225 : 150;
  };
  const fits = ({ run, pad }: Held, at: number): boolean =>
    run.sectorSize === 2352 && run.frames > movedTo(at + 1) && (pad === 0 || [0, pad].includes(movedTo(at + 1)));
  if (!held.every(fits)) return undefined;
  return held.map((own, at) => {
    const track = withoutLast(own, Math.max(own.pad, movedTo(at + 1)));
    const frames = movedTo(at);
    if (frames === 0) return track;
    const before = held[at - 1]!.run;
    const pregap = { ...before, first: before.first + before.frames - frames, frames };
    return { ...track, pregap: frames, silentPregap: 0, runs: [pregap, ...track.runs] };
  });
}

/** The tracks of a CD or GD-ROM; undefined for any other kind of CHD. */
export function discOf(metadata: Metadata[], { version, size }: Pick<ChdHeader, 'version' | 'size'>): Disc | undefined {
  if (metadata.some(({ tag }) => tag === 'CHCD'))
    throw new Error('its tracks are in an old form; update it with chdman copy');
  const lines = metadata.filter(({ tag }) => CD_TAGS.includes(tag) || GD_TAGS.includes(tag));
  if (lines.length === 0) return undefined;
  const isGdRom = GD_TAGS.includes(lines[0]!.tag);
  let hasSubchannels = false;
  let first = 0;
  let address = 0;

  const held = lines.map(({ tag, text }, at): Held => {
    const field = (name: string): string | undefined => new RegExp(`(?:^| )${name}:(\\S+)`).exec(text)?.[1];
    const counts = ['TRACK', 'FRAMES', 'PAD', 'PREGAP', 'POSTGAP'].map((name) => field(name) ?? '0');
    const [number = 0, frames = 0, pad = 0, gap = 0, postgap = 0] = counts.map(Number);
    const type = MODES.get(field('TYPE'));
    const isSound = counts.every((count) => /^\d{1,8}$/.test(count)) && number === at + 1 && number <= MAX_TRACKS;
    if (!type || !isSound || pad > frames || (first + frames) * FRAME > size) {
      throw new Error(`damaged CHD: its description of track ${at + 1} is wrong`);
    }
    hasSubchannels ||= (field('SUBTYPE') ?? 'NONE') !== 'NONE';
    const [mode, sectorSize] = type;
    // The first GD-ROM CHDs left audio little-endian.
    const swapped = mode === 'AUDIO' && (!isGdRom || (tag === 'CHGD' && version > 4));
    const pregap = field('PGTYPE')?.startsWith('V') ? gap : 0;
    const run = { first, frames, sectorSize, swapped };
    const track = { mode, run, pad, pregap, silentPregap: gap - pregap, postgap, address };
    first += Math.ceil(frames / ALIGNMENT) * ALIGNMENT;
    address += frames;
    return track;
  });

  const asHeld = held.map((track) => withoutLast(track, track.pad));
  const layouts = new Map<Layout, Track[]>();
  const redump = isGdRom ? asRedump(held) : asHeld;
  // A GDI leaves out the first pregap, which shows as padding; a cue sheet does not.
  if (redump && held[0]!.pad === 0) layouts.set('cue', redump);
  if (isGdRom) layouts.set('gdi', asHeld);
  if (redump) layouts.set('cue', redump);
  return { isGdRom, hasSubchannels, layouts };
}

export const sizeOf = ({ runs }: Track): number => runs.reduce((sum, run) => sum + run.frames * run.sectorSize, 0);
