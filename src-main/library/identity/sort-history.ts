// Follows a game through the sorts in the journal: forwards to the file that it has become, or back to its originals.

import path from 'node:path';

import { crcHex, isSheet, isWithin, splitExtension, statOf } from '../../files/index.ts';
import { kindOf } from '../../games/index.ts';
import { type Conversion, conversionsOf, sortRuns } from '../../journal/index.ts';
import { sharedTitle, titleKey } from '../../names/index.ts';
import type { Database } from '../../store/index.ts';
import type { GameFile } from '../playable.ts';
import type { RecordedGame } from './user-game-data.ts';

type Source = Conversion['sources'][number];
/** A file that a sort made, with one of the sources that it was made from. */
type Step = [Conversion, Source];

const isFrom = (source: Source, file: GameFile): boolean =>
  source.path === file.path && (!file.entry || !source.entry || source.entry.name === file.entry);

/** Tells whether a conversion's source has the size, and if that is known the checksum, of the lost game. */
function isOfGame({ sources }: Conversion, source: Source, { content, size, clue }: RecordedGame): boolean {
  // An identity outlasts every conversion but these: padding with zeros, and unpacking by Dolphin's tool.
  if (clue)
    return source.stamp?.size === size && (source.pad === 0 || ['rvz', 'wia'].includes(source.entry?.format ?? ''));
  const [sum, keySize] = content.split('-');
  const sizes = [size, Number(keySize)];
  if (isSheet(source.entry?.name ?? source.path) || sources.length > 1) {
    const tracks = sources.filter((one) => !isSheet(one.entry?.name ?? one.path));
    if (sizes.includes(tracks.reduce((total, track) => total + (track.size ?? 0), 0))) return true;
    if (tracks.length === 0) return false;
  }
  const isAsItLay = source.crc !== undefined && !source.skip && source.pad === undefined;
  if (isAsItLay && sum?.length === 8 && source.size === Number(keySize) && source.size === size)
    return crcHex(source.crc!) === sum;
  return sizes.includes((source.size ?? NaN) + (source.skip ?? 0)) || sizes.includes(source.stamp?.size ?? NaN);
}

/** Picks the file that starts a game, among those that it became: a disc's sheet, or else the first. */
function fileOf(steps: readonly Step[], entry: string): GameFile | undefined {
  const step = steps.find(([made]) => isSheet(made.path)) ?? steps[0];
  if (!step) return undefined;
  const [made, source] = step;
  const isStillPacked = source.entry === undefined && source.as === undefined;
  const isOneOfMany = source.as !== undefined && !!entry;
  return {
    path: made.path,
    entry: isStillPacked ? entry : isOneOfMany || made.sources.length === 1 ? (source.as ?? '') : '',
  };
}

const titleKeyOf = ({ path: file, entry }: Source): string =>
  titleKey(sharedTitle(splitExtension(path.basename(entry?.name ?? file))[0])).toLowerCase();

function bySource(conversions: readonly Conversion[], keyOf: (source: Source) => string): Map<string, Step[]> {
  const steps = new Map<string, Step[]>();
  for (const made of conversions)
    for (const source of made.sources)
      if (!steps.get(keyOf(source))?.push([made, source])) steps.set(keyOf(source), [[made, source]]);
  return steps;
}

/** A file that a game may lie in. A sheet that was only copied or renamed is not sure, as it says nothing of its tracks. */
interface TracedFile extends GameFile {
  isSure: boolean;
}

/** Lists, for each lost game that a sort has converted or moved, the files that it became, the latest first. */
export function traceForwards(userData: Database, games: readonly RecordedGame[]): Map<string, GameFile[]> {
  const trails = new Map<RecordedGame, TracedFile[]>(
    games.map((game) => [game, game.place ? [{ ...game.place, isSure: false }] : []]),
  );
  for (const { id } of sortRuns(userData).reverse()) {
    const conversions = conversionsOf(userData, id);
    const byPath = bySource(conversions, (source) => source.path);
    let byTitle: typeof byPath | undefined;
    for (const [game, trail] of trails) {
      const fits = ([made, source]: Step): boolean => isOfGame(made, source, game);
      for (const at of [...trail]) {
        const steps = (byPath.get(at.path) ?? []).filter(([, source]) => isFrom(source, at));
        const sure = at.isSure ? steps : steps.filter(fits);
        const next = fileOf(sure.length > 0 || !isSheet(at.path) ? sure : steps, at.entry);
        if (next) trail.unshift({ ...next, isSure: sure.length > 0 });
      }
      const hasPlace = game.place && kindOf(game.place.path) !== 'playlist';
      if (hasPlace || game.clue || trail.some(({ isSure }) => isSure)) continue;
      const steps = ((byTitle ??= bySource(conversions, titleKeyOf)).get(game.key.toLowerCase()) ?? []).filter(fits);
      // A title alone cannot tell two versions of one size apart.
      const next = new Set(steps.map(([made]) => made)).size === 1 && fileOf(steps, '');
      if (next) trail.unshift({ ...next, isSure: true });
    }
  }
  return new Map([...trails].map(([{ content }, trail]) => [content, trail.filter(({ isSure }) => isSure)]));
}

/** Lists the files that a game was copied, converted or renamed from, the nearest first. They may be gone. */
export function traceBackwards(userData: Database, game: GameFile): GameFile[] {
  const trail = [game];
  for (const { id, roots } of sortRuns(userData)) {
    const at = trail.at(-1)!;
    if (roots.length > 0 && !roots.some((root) => isWithin(root, at.path))) continue;
    const made = conversionsOf(userData, id).find((one) => one.path === at.path);
    const source = made?.sources.find(({ as }) => as === at.entry) ?? made?.sources[0];
    if (!source?.path) continue;
    // A file of the same name that has been put there since is another game, and so is its save.
    const now = source.path === at.path ? undefined : statOf(source.path);
    if (now && source.stamp && now.size !== source.stamp.size) break;
    trail.push({ path: source.path, entry: source.entry?.name ?? (source.as === undefined ? at.entry : '') });
  }
  return trail.slice(1);
}
