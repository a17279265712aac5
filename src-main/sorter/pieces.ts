import path from 'node:path';

import type { Rom } from '../dat/index.ts';
import {
  extensionOf,
  formatOf,
  HEADERS,
  NOTHING,
  type Source,
  splitExtension,
  type Stamp,
  sumOfText,
} from '../files/index.ts';
import { kindOf } from '../games/index.ts';
import { safeParts } from '../output-path/index.ts';
import type { SortOptions } from './flags.ts';
import { type InferredGame, type InputFile, isEmpty, type Match, type OwnedRom, type Piece } from './model.ts';

export interface PieceOptions extends Pick<SortOptions, 'removeHeaders' | 'trimAddPadding' | 'preferFiletype'> {
  preferFilenames: RegExp[];
  /** Name every file by its contents, or only those that the DAT gives no name. */
  fixExtension: 'all' | 'unnamed' | 'none';
  /** The output is for a frontend or a device, none of which knows `.unh`. */
  isForDevice: boolean;
}

const SNES_FILE = /\.(smc|sfc|swc|fig)$/i;
const NEVER_HEADERED = new Set<string>(Object.values(HEADERS).flatMap(({ neverOn }) => neverOn));
const MAX_SPARES = 3;

export const stampOfFile = ({ size, modified }: InputFile): Stamp => ({ size, modified });

/** A file as it is, byte for byte. */
export function wholeSource(file: InputFile): Source {
  return { path: file.path, size: file.size, crc: file.facts.whole?.crc, stamp: stampOfFile(file) };
}

/** Whether the user has asked for this owned ROM's header to go. Nothing else ever removes one. */
export function losesHeader(
  { contents, sums, entry, file }: OwnedRom,
  removeHeaders: readonly string[],
  romName = '',
): boolean {
  const { header } = contents;
  if (!header || sums.byte !== undefined) return false;
  if (!removeHeaders.includes('all') && !removeHeaders.includes(HEADERS[header.kind].extension)) return false;
  // A SNES header is only ever a guess from the size, so it takes a DAT or a name to confirm it.
  return header.kind !== 'smc' || sums === header.bare || SNES_FILE.test(romName) || SNES_FILE.test(entry ?? file.path);
}

export function sourceOf(owned: OwnedRom, strip: boolean, pad: boolean): Source {
  const { file, entry, contents, sums } = owned;
  if (entry === undefined && !file.facts.whole) return wholeSource(file);
  const source: Source = {
    path: file.path,
    size: contents.size,
    crc: contents.crc,
    stamp: stampOfFile(file),
    entry: entry === undefined ? undefined : { format: file.facts.archive!.format, name: entry },
  };
  if (owned.text) return Object.assign(source, { text: owned.text }, sumOfText(owned.text));
  if (strip) {
    const { kind, bare } = contents.header!;
    Object.assign(source, { size: bare.size, crc: bare.crc, skip: HEADERS[kind].size });
  }
  if (owned.patch) return Object.assign(source, { patch: owned.patch }, owned.patchedSum);
  return pad && sums.byte !== undefined
    ? Object.assign(source, { size: sums.size, crc: sums.crc, pad: sums.byte })
    : source;
}

/** Ranks a file as the source of a ROM. Lower is better. */
function rank(owned: OwnedRom, rom: Rom, share: Map<InputFile, number> | undefined, options: PieceOptions): number[] {
  const { file, entry, contents, sums } = owned;
  const { header } = contents;
  // A headered file runs in more places, so it wins, unless the DAT's name for the ROM promises that there is none.
  const wantsBare = NEVER_HEADERED.has(extensionOf(rom.name));
  const form = sums.byte !== undefined ? 2 : Number(wantsBare === (sums === header?.bare));
  return [
    Number(!!file.isInOutput),
    Number(!!owned.standsIn),
    Number(!!file.facts.damage && entry !== undefined),
    Number(!!file.link),
    form,
    Number((entry !== undefined) !== (options.preferFiletype === 'archive')),
    Number(!options.preferFilenames.some((pattern) => pattern.test(file.path))),
    -(share?.get(file) ?? 0),
    Number(entry !== undefined && file.facts.archive!.format !== 'zip'),
    Number(path.basename(entry ?? file.path) !== rom.name),
  ];
}

function byRank(ownedRoms: OwnedRom[], rankOf: (owned: OwnedRom) => number[]): OwnedRom[] {
  if (ownedRoms.length < 2) return ownedRoms;
  const ranked = ownedRoms.map((owned) => ({ owned, rank: rankOf(owned) }));
  ranked.sort((a, b) => a.rank.map((value, at) => value - b.rank[at]!).find((difference) => difference !== 0) ?? 0);
  return ranked.map(({ owned }) => owned);
}

function nameOf(
  rom: Rom,
  gameName: string,
  owned: OwnedRom | undefined,
  strip: boolean,
  options: PieceOptions,
): string {
  const listed = rom.name || `${gameName}.rom`;
  const given = options.isForDevice ? listed.replace(/\.unh$/i, '.nes') : listed;
  const name = /[\\/]|^\.*$/.test(given) ? safeParts(given).join('/') : given;
  if (rom.disk) return extensionOf(name) === '.chd' ? name : `${name}.chd`;
  if (!owned) return name;
  const { header } = owned.contents;
  const signature = owned.contents.signature ?? (header && !rom.name ? HEADERS[header.kind].extension : undefined);
  const fixes = options.fixExtension === 'all' || (options.fixExtension === 'unnamed' && !rom.name);
  if (!header && !fixes) return name;
  const [stem, extension] = splitExtension(name);
  if (header && (strip || owned.sums === header.bare)) {
    const known = HEADERS[header.kind];
    const fitting = strip ? known.bareExtension : known.extension;
    const isItsOwn = [known.extension, known.bareExtension, ...known.neverOn].includes(
      extension.toLowerCase() as never,
    );
    if (isItsOwn) return stem + fitting;
  }
  // Many formats are zips inside, and are rightly named otherwise.
  if (!fixes || !signature || (formatOf(`x${signature}`) && extension && !formatOf(name))) return name;
  return stem + (strip ? HEADERS[header!.kind].bareExtension : signature);
}

/** Chooses the file that each of a game's ROMs is taken from; with `from`, out of that one file only. */
export function piecesOf({ game, parts }: Match, options: PieceOptions, from?: InputFile): Piece[] {
  // One archive that holds much of a game is better than several that hold a little.
  const share = parts.length > 1 ? new Map<InputFile, number>() : undefined;
  for (const { ownedRoms } of share ? parts : []) {
    for (const file of new Set(ownedRoms.map((owned) => owned.file))) share!.set(file, (share!.get(file) ?? 0) + 1);
  }
  const { removeHeaders } = options;
  // A sheet finds its tracks by their names, and so does a program its files.
  const keepsNames = (): boolean =>
    (game as InferredGame).folder === 'oneGame' || parts.some(({ rom }) => kindOf(rom.name) === 'sheet');
  if (options.fixExtension === 'all' && keepsNames()) options = { ...options, fixExtension: 'none' };

  const pieces = parts.map(({ rom, ownedRoms }): Piece | undefined => {
    let usable = from ? ownedRoms.filter(({ file }) => file === from) : ownedRoms;
    // Any empty file would do for an empty ROM, but only one that came with the game is part of it.
    if (isEmpty(rom) && share) usable = usable.filter(({ file }) => share.get(file)! > 1);
    const ranked = byRank(usable, (owned) => rank(owned, rom, share, options));
    const owned = from && ranked.length > 1 ? (ranked.find(({ entry }) => entry === rom.name) ?? ranked[0]) : ranked[0];
    if (!owned)
      return isEmpty(rom)
        ? { name: nameOf(rom, game.name, undefined, false, options), rom, source: NOTHING }
        : undefined;

    const sourceFor = (one: OwnedRom): Source =>
      sourceOf(one, losesHeader(one, removeHeaders, rom.name), options.trimAddPadding);
    const source = sourceFor(owned);
    if (ranked.length > 1 && source.crc !== undefined) {
      const others = ranked.slice(0, MAX_SPARES + 1).filter(({ file }) => file !== owned.file && !file.isInOutput);
      const spares = others.map(sourceFor).filter(({ size, crc }) => size === source.size && crc === source.crc);
      if (spares.length > 0) source.spares = spares;
    }
    return { name: nameOf(rom, game.name, owned, !!source.skip, options), rom, owned, source };
  });
  return pieces.filter((piece) => piece !== undefined);
}
