import { findRetroArch, unpackGame } from '../launch/index.ts';
import type { GameRef, Playable } from '../library/index.ts';
import { Finder, type GameRequest, writeCommand } from '../zapscript/index.ts';
import { internalQuery, perThread, query } from './define.ts';
import { count } from './schemas.ts';

export const finderOf = perThread(({ library }) => new Finder(library));

export const scriptFor = (finder: Finder, id: number): string =>
  writeCommand({ name: 'launch.title', args: [finder.portableTitle(id)] });

export const playingOperations = {
  find: internalQuery(({ services }, request: GameRequest) => finderOf(services).find(request)),
  /** Gives the `@System/Title` that starts a version on any device. */
  scriptForGame: query({ input: count, run: ({ services }, id) => scriptFor(finderOf(services), id) }),
  playable: internalQuery(({ services }, id: number) => services.library.playable(id)),
  previewPlayable: internalQuery(({ services }, id: number) => services.library.preview(id)),
  playableOf: internalQuery(({ services }, game: GameRef) => services.library.playableOf(game)),
  recordPlay: internalQuery(({ services }, { key, ...play }: { key: string; started: number; seconds: number }) =>
    services.library.recordPlay(key, play),
  ),
  findRetroArch: internalQuery((_, chosen: string) => findRetroArch(chosen)),
  unpackGame: internalQuery(({ services }, game: Playable) => unpackGame(game, services.home)),
};
