import type { Rom } from '../dat/index.ts';
import { kindOf } from '../games/index.ts';
import type { InputFiles } from './input-files.ts';
import { append, groupBy, type InputFile, type Match, type PlacedOutput } from './model.ts';

/**
 * Tells which output each input, and each duplicate of one, turns into. A save follows its game by this, and so do the
 * lines of a playlist and a link. An archive of many games turns into none.
 */
export function destinationsOf(
  matches: Iterable<Match>,
  outputs: readonly PlacedOutput[],
  files: InputFiles,
): Map<string, PlacedOutput> {
  const outputsOf = groupBy(outputs, (output) => output.game);
  const destinations = new Map<string, PlacedOutput>();
  const duplicates = new Map<string, PlacedOutput>();
  const ofArchives = new Map<InputFile, PlacedOutput[]>();

  for (const { game, parts } of matches) {
    const byRom = new Map<Rom, PlacedOutput>();
    for (const output of outputsOf.get(game) ?? []) {
      for (const { rom, owned } of output.pieces) {
        if (!byRom.has(rom)) byRom.set(rom, output);
        const isOriginal = owned && owned.entry === undefined && !owned.patch;
        if (isOriginal && !destinations.has(owned.file.path)) destinations.set(owned.file.path, output);
      }
    }
    if ('patched' in game) continue;
    const inArchives = new Map<InputFile, PlacedOutput[]>();
    for (const { rom, ownedRoms } of parts) {
      const output = byRom.get(rom);
      for (const { file, entry } of output ? ownedRoms : []) {
        if (entry !== undefined) append(inArchives, file, output!);
        else if (!duplicates.has(file.path)) duplicates.set(file.path, output!);
      }
    }
    // The user's own sheet stands for the DAT's, which may have come from elsewhere.
    const sheet = parts.length > 1 ? [...byRom].find(([{ name }]) => kindOf(name) === 'sheet')?.[1] : undefined;
    const own = new Set(sheet ? parts.flatMap(({ ownedRoms }) => ownedRoms.map(({ file }) => file)) : []);
    for (const disc of new Set([...own].flatMap((file) => files.looseDiscsOf(file)))) {
      const isThisDisc = disc.tracks.every(({ owned }) => owned && own.has(owned.file));
      if (disc.sheet && isThisDisc) duplicates.set(disc.sheet.file.path, sheet!);
    }
    for (const [file, held] of inArchives) {
      // Arcade sets share chips, so an archive is a game's only if the game is most of it.
      if (held.length * 2 > gameEntriesIn(file))
        append(ofArchives, file, held.find((output) => kindOf(output.path) === 'sheet') ?? held[0]!);
    }
  }
  for (const [file, candidates] of ofArchives) {
    const madeFromIt = candidates.find(({ pieces }) => pieces.some(({ owned }) => owned?.file === file));
    duplicates.set(file.path, madeFromIt ?? candidates[0]!);
  }
  for (const [file, output] of duplicates) if (!destinations.has(file)) destinations.set(file, output);
  return destinations;
}

function gameEntriesIn({ facts: { archive } }: InputFile): number {
  // A GD-ROM's CHD lists each track twice.
  if (archive!.format === 'chd') return 1;
  return archive!.entries.filter(({ name }) => ['game', 'unknown'].includes(kindOf(name))).length;
}
