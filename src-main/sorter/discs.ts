import { naturally } from '../base/index.ts';
import type { Dat, Game, Rom } from '../dat/index.ts';
import { type Content, cueOfChd, extensionOf, isSheet, layoutOf, sumOfText } from '../files/index.ts';
import { systemByDatName, systemByFolder, traitsOf } from '../systems/index.ts';
import type { OwnedRom, InputFile, Match, Piece } from './model.ts';
import type { DiscSet } from './sets.ts';

type Part = Match['parts'][number];

const MAX_CD_BYTES = 900e6;

/** A match for each disc of a merged set, or the match itself. */
export function discsOf(match: Match): Match[] {
  const { discs } = match.game as Partial<DiscSet>;
  if (discs?.reduce((sum, { roms }) => sum + roms.length, 0) !== match.parts.length) return [match];
  let next = 0;
  return discs!.map((game) => ({ ...match, game, parts: match.parts.slice(next, (next += game.roms.length)) }));
}

/** Gives a sheet for a CHD's tracks under these names, if it can stand for this one. */
export function sheetOfChd(file: InputFile, sheet: Pick<Rom, 'name' | 'crc'>, names: string[]): OwnedRom | undefined {
  const layout = extensionOf(sheet.name).slice(1);
  const contents = file.facts.archive!.entries.find(({ name }) => name.endsWith(`.${layout}`));
  if (!contents) return undefined;
  const standIn: OwnedRom = { file, entry: contents.name, contents, sums: contents, standsIn: true };
  if (layout === 'gdi') return names.every((name) => layoutOf(name) === 'gdi') ? standIn : undefined;
  try {
    const made = cueOfChd(file.path, names);
    const text =
      made && [made.replaceAll('\r', ''), made].find((form, at) => at === 1 || sumOfText(form).crc === sheet.crc);
    return text ? { ...standIn, text } : undefined;
  } catch {
    // It has gone or changed since the scan, so it cannot stand in for anything.
    return undefined;
  }
}

/** Lets a CHD that holds all of a disc's tracks supply its sheet too, which it does not keep. */
export function addSheets(match: Match): void {
  for (const { parts } of discsOf(match)) {
    const sheet = parts.find(({ rom }) => isSheet(rom.name));
    const tracks = parts.filter((part) => part !== sheet);
    for (const file of new Set(sheet && tracks[0]?.ownedRoms.map((owned) => owned.file))) {
      const isIn = ({ ownedRoms }: Part): boolean =>
        ownedRoms.some((owned) => owned.file === file && owned.entry !== undefined);
      if (file.facts.archive?.format !== 'chd' || !tracks.every(isIn) || isIn(sheet!)) continue;
      const names = tracks.map(({ rom }) => rom.name.split('/').at(-1)!).sort(naturally);
      const standIn = sheetOfChd(file, sheet!.rom, names);
      if (standIn) sheet!.ownedRoms = [...sheet!.ownedRoms, standIn];
    }
  }
}

/** What a CHD of these pieces would be made from, sheet first; undefined if they are not a disc that CHD suits. */
export function chdOf(dat: Dat, game: Game, pieces: Piece[]): { content: Content; pieces: Piece[] } | undefined {
  const sheets = pieces.filter(({ name }) => isSheet(name));
  const tracks = pieces.filter(({ name }) => !isSheet(name)).sort((a, b) => naturally(a.name, b.name));
  const isIso = sheets.length === 0 && tracks.length === 1 && extensionOf(tracks[0]!.name) === '.iso';
  const isCd =
    sheets.length === 1 && tracks.length > 0 && tracks.every(({ name }) => /\.(bin|raw|iso|img)$/i.test(name));
  const system = game.system || ((systemByDatName(dat.name) ?? systemByFolder(dat.name))?.id ?? '');
  if (!(isIso || isCd) || pieces.length < game.roms.length || traitsOf(system).lacksChdSupport) return undefined;
  const disc = isIso && (traitsOf(system).hasDvds || tracks[0]!.source.size > MAX_CD_BYTES) ? 'dvd' : 'cd';
  const ordered = [...sheets, ...tracks];
  return {
    pieces: ordered,
    content: { kind: 'chd', disc, members: ordered.map(({ name, source }) => ({ name, source })) },
  };
}
