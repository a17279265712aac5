// Finds files that the inputs' paths and globs do not name, but that belong to games which they do.

import path from 'node:path';

import { folderOf, type FoundFile, foundFile, isWithin, occupantOf, statOf } from '../files/index.ts';
import { type GameFinder, kindOf } from '../games/index.ts';
import { groupBy } from './model.ts';

/** Describes a file as a walk from `root` would have found it. Gives nothing if it is gone, or outside the root. */
export function foundBelow(root: string, file: string): FoundFile | undefined {
  const stats = isWithin(root, file) ? statOf(file) : undefined;
  if (!stats?.isFile()) return undefined;
  const found = foundFile(file, stats, root, path.relative(root, folderOf(file)).replaceAll(path.sep, '/'));
  if (occupantOf(file)?.isSymbolicLink()) found.link = true;
  return found;
}

/**
 * Gives the other parts of the games of which some part was asked for: the tracks for `*.cue`, or the sheet for `*.bin`.
 * A sheet may have been downloaded, so what it names outside the input's folder is not taken.
 */
export function partsNotAskedFor(asked: readonly FoundFile[], finder: GameFinder): FoundFile[] {
  const byFolder = groupBy(asked, (file) => folderOf(file.path));
  let known: Set<string> | undefined;
  const parts: FoundFile[] = [];
  for (const [folder, files] of byFolder) {
    const names = finder.listings.of(folder).files;
    const hasSheets = (): boolean => names.some((name) => kindOf(name) === 'sheet');
    if (names.length === files.length && !hasSheets()) continue;
    known ??= new Set(asked.map((file) => file.path));
    for (const game of finder.gamesIn(folder)) {
      for (const disc of kindOf(game.file) === 'playlist' ? game.discs : game.parts.length > 0 ? [game.file] : []) {
        const members = [disc, ...finder.filesOf(disc).parts];
        for (const member of members.some((file) => known!.has(file)) ? members : []) {
          const found = known.has(member) ? undefined : foundBelow(files[0]!.root, member);
          if (found && known.add(member)) parts.push(found);
        }
      }
    }
  }
  return parts;
}
