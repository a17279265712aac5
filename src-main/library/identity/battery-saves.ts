// Finds the battery saves that other emulators have left beside a game's originals and copies.

import path from 'node:path';

import { statOf } from '../../files/index.ts';
import { batteriesBeside, mayBeSameGame } from '../../games/index.ts';
import type { LibraryContext } from '../context.ts';
import { filesWhere } from '../database/indexed-files.ts';
import { oneOf } from '../database/statements.ts';
import type { GameFile } from '../playable.ts';
import type { GameIdentity } from './identities.ts';
import { sizesFor } from './relink.ts';
import { traceBackwards } from './sort-history.ts';

/** Lists the saves beside a game's copies in the library. */
async function savesOfCopies({ sql, identities }: LibraryContext, { key, clue }: GameIdentity): Promise<string[]> {
  const sizes = JSON.stringify(sizesFor(clue));
  const found: string[] = [];
  for (const file of filesWhere(sql, `has_battery AND size ${oneOf('?')} AND NOT offline`, sizes)) {
    if (!file.content && !mayBeSameGame(clue, (await identities.clueOf(file)) ?? '')) continue;
    if ((await identities.of(file).catch(() => undefined))?.key === key) found.push(...batteriesBeside(file));
  }
  return found;
}

/** Lists the saves beside the files that a sort made this one from, which need not be in the library. */
async function savesOfOriginals(context: LibraryContext, game: GameFile, key: string): Promise<string[]> {
  const found: string[] = [];
  for (const original of traceBackwards(context.userData, game)) {
    const saves = batteriesBeside(original);
    if (saves.length === 0) continue;
    // Another game may have taken its name since.
    const isThere = statOf(original.path) && path.resolve(original.path) !== game.path;
    if (!isThere || (await context.identities.ofFile(original).catch(() => undefined))?.key === key)
      found.push(...saves);
  }
  return found;
}

export async function findBatteries(context: LibraryContext, game: GameFile, known: GameIdentity): Promise<string[]> {
  // Reading the journal takes a moment, so that is done when this file is first played.
  const isFirstTime = !context.gameData.wasPlayed(known.key) || context.gameData.placeOf(known.key)?.path !== game.path;
  const originals = isFirstTime ? await savesOfOriginals(context, game, known.key) : [];
  return [...new Set([...originals, ...(await savesOfCopies(context, known))])];
}
