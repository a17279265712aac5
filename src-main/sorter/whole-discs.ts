// Makes a DAT's disc whole from the user's own sheet, where the DAT lists only a track of it or another sheet.

import path from 'node:path';

import type { Dat, Game, Rom } from '../dat/index.ts';
import { extensionOf, folded, splitExtension } from '../files/index.ts';
import { kindOf } from '../games/index.ts';
import { legalPath } from '../output-path/index.ts';
import { sheetOfChd } from './discs.ts';
import { type InputDisc, type InputFiles, NUMBERED_TRACK, sheetNaming, type Track } from './input-files.ts';
import type { OwnedRoms } from './match.ts';
import { type OwnedRom, romOf } from './model.ts';

export interface DiscSources {
  files: InputFiles;
  ownedRoms: OwnedRoms;
  /** The ROMs whose owned ROMs are given outright, not found by checksum. */
  pinned: Map<Rom, OwnedRom[]>;
}

const MAX_TRACKS = 99;

const isWhole = ({ tracks }: InputDisc): boolean => tracks.every(({ owned }) => owned);
const checksumsOf = ({ tracks }: InputDisc): string => tracks.map(({ owned }) => owned?.contents.crc).join();

/** Ranks a disc, lowest best: whole, then with a sheet, then an input before what is in the output already. */
const rankOf = (disc: InputDisc): number =>
  4 * Number(!isWhole(disc)) + 2 * Number(!disc.sheet) + Number(!!disc.sheet?.file.isInOutput);

/** Gives the discs that hold every one of these tracks, the best first. */
async function discsWithTracks(
  roms: Rom[],
  { files, ownedRoms }: DiscSources,
  mustRead: boolean,
): Promise<InputDisc[]> {
  const discs = new Set<InputDisc>();
  for (const owned of ownedRoms.of(roms[0]!)) for (const disc of await files.discsOf(owned, mustRead)) discs.add(disc);
  return [...discs]
    .filter((disc) => roms.every((rom) => disc.tracks.some((track) => isTrackOf(rom, track, ownedRoms))))
    .sort((a, b) => rankOf(a) - rankOf(b));
}

const isTrackOf = (rom: Rom, { owned }: Track, ownedRoms: OwnedRoms): boolean =>
  ownedRoms.of(rom).some(({ contents }) => contents === owned?.contents);

/** Gives each of a disc's tracks the ROM that the DAT lists for it, if any. Silent tracks can be alike. */
function listedTracks({ tracks }: InputDisc, roms: readonly Rom[], ownedRoms: OwnedRoms): (Rom | undefined)[] {
  const unused = new Set(roms);
  return tracks.map((track) => {
    const rom = [...unused].find((one) => isTrackOf(one, track, ownedRoms));
    if (rom) unused.delete(rom);
    return rom;
  });
}

/** Gives the name that a disc's sheet has without its extension. */
function stemOfDisc(game: Game, { name }: Rom): string {
  return NUMBERED_TRACK.exec(name)?.[1] ?? (/^track\d+\./i.test(name) ? game.name : splitExtension(name)[0]);
}

/** Names the tracks that the DAT does not list after one that it does. */
function trackNames(game: Game, { tracks }: InputDisc, listed: (Rom | undefined)[]): string[] {
  const known = listed.find((rom) => rom)!;
  const stem = stemOfDisc(game, known);
  const digits = NUMBERED_TRACK.exec(known.name)?.[2]!.length ?? String(tracks.length).length;
  const keepsNames = tracks[listed.indexOf(known)]!.name === known.name || /^track\d+\./i.test(known.name);
  const nameAt = (at: number, number: number): string =>
    `${stem} (Track ${String(number).padStart(digits, '0')})${extensionOf(tracks[at]!.name)}`;
  // Without a sheet, only its own name tells a track's number.
  const numberAt = (at: number): number => Number(NUMBERED_TRACK.exec(tracks[at]!.name)?.[2] ?? at + 1);
  const names = tracks.map(({ name, owned }, at) =>
    legalPath(listed[at]?.name ?? (keepsNames || !owned ? path.posix.basename(name) : nameAt(at, numberAt(at)))),
  );
  const areDistinct = new Set(names.map(folded)).size === names.length;
  return areDistinct ? names : tracks.map((_, at) => legalPath(nameAt(at, at + 1)));
}

/** Gives the sheets of all the copies of a disc, each as it must be to name these tracks. */
function sheetsFor(copies: readonly InputDisc[], sheet: Pick<Rom, 'name' | 'crc'>, names: string[]): OwnedRom[] {
  const relative = names.map((name) => path.posix.relative(path.posix.dirname(sheet.name), name));
  return copies.flatMap((disc) => {
    if (disc.sheet?.file.facts.archive?.format === 'chd') return sheetOfChd(disc.sheet.file, sheet, relative) ?? [];
    const fits = disc.sheet && extensionOf(disc.sheet.entry ?? disc.sheet.file.path) === extensionOf(sheet.name);
    if (!fits || (!disc.parsed && disc.tracks.some(({ name }, at) => name !== relative[at]))) return [];
    return sheetNaming(disc, relative);
  });
}

/** Gives a game's ROMs with all the tracks of its disc and a sheet that names them, if the user has such a disc. */
async function wholeDisc(game: Game, sources: DiscSources, mustRead = false): Promise<Rom[] | undefined> {
  const { ownedRoms, pinned } = sources;
  const listedSheet = game.roms.find(({ name }) => kindOf(name) === 'sheet');
  const roms = game.roms.filter(({ name }) => kindOf(name) !== 'sheet');
  if (roms.length === 0) return undefined;
  const areNamesLegal = roms.every(({ name }) => legalPath(name) === name);
  if (listedSheet && (pinned.has(listedSheet) || (areNamesLegal && ownedRoms.of(listedSheet).length > 0))) return;

  const discs = await discsWithTracks(roms, sources, mustRead);
  const [best] = discs;
  // A DAT that lists a sheet lists all the tracks.
  if (!best || (listedSheet && best.tracks.length !== roms.length)) return undefined;
  const listed = listedTracks(best, roms, ownedRoms);
  const names = trackNames(game, best, listed);
  const tracks = best.tracks.map(({ owned }, at): Rom => {
    const rom = listed[at] ?? (owned ? romOf(owned, names[at]!) : { name: names[at]! });
    if (!owned) pinned.set(rom, []);
    return rom.name === names[at] ? rom : { ...rom, name: names[at]! };
  });
  if (!best.sheet) return listedSheet ? undefined : tracks;

  const extension = extensionOf(best.sheet.entry ?? best.sheet.file.path);
  const name = legalPath(listedSheet?.name ?? stemOfDisc(game, roms[0]!) + extension);
  const copies = discs.filter((disc) => checksumsOf(disc) === checksumsOf(best));
  const sheets = sheetsFor(copies, { name, crc: listedSheet?.crc }, names);
  if (sheets.length === 0) return mustRead ? undefined : wholeDisc(game, sources, true);
  const sheet = listedSheet ? { ...listedSheet, name } : romOf(sheets[0]!, name);
  pinned.set(sheet, sheets);
  return [sheet, ...tracks];
}

/** Replaces, in each DAT, the games whose discs the user's own sheets make whole. */
export async function makeDiscsWhole(
  dats: readonly Dat[],
  sources: DiscSources,
  origins?: Map<Rom, Dat>,
): Promise<void> {
  if (!sources.files.hasDiscs) return;
  for (const { games } of dats) {
    for (const [at, game] of games.entries()) {
      const last = game.roms.at(-1);
      if (!last || game.roms.length > MAX_TRACKS + 1) continue;
      if (sources.ownedRoms.of(last).length === 0 && sources.ownedRoms.of(game.roms[0]!).length === 0) continue;
      const roms = await wholeDisc(game, sources);
      if (!roms) continue;
      games[at] = { ...game, roms };
      const origin = origins?.get(last);
      if (origin) for (const rom of roms) origins!.set(rom, origin);
    }
  }
}
