import { findRetroArch, unpackGame } from '../launch/index.ts';
import type { GameRef, Playable } from '../library/index.ts';
import type { Services } from '../services.ts';
import type { Settings } from '../settings/index.ts';
import {
  Finder,
  type MappingDraft,
  Mappings,
  type Permission,
  Permissions,
  PlaylistFiles,
  type Token,
  TokenHistory,
  type TokenRecord,
  type GameRequest,
} from '../zapscript/index.ts';
import { mediaTasks } from './media-tasks.ts';
import { misterPlayTasks } from './mister-play-tasks.ts';
import { watchTasks } from './watch-tasks.ts';

/** The library's share of the system's watches. Larger folders are rescanned from time to time instead. */
const MOST_WATCHES = 3500;

interface Parts {
  finder: Finder;
  playlists: PlaylistFiles;
  mappings: Mappings;
  permissions: Permissions;
  tokenHistory: TokenHistory;
}

function partsOf({ home, library, userData }: Services): Parts {
  const finder = new Finder(library);
  return {
    finder,
    playlists: new PlaylistFiles(home, finder),
    mappings: new Mappings(home, userData),
    permissions: new Permissions(userData),
    tokenHistory: new TokenHistory(userData),
  };
}

/** All that the runtime reads and writes, which it leaves to threads. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is the table itself
export function stationTasks(services: Services) {
  let opened: Parts | undefined;
  const parts = (): Parts => (opened ??= partsOf(services));
  let scan: AbortController | undefined;

  return {
    ...watchTasks(),
    ...misterPlayTasks(services),
    ...mediaTasks(services, () => parts().finder),
    saveSettings: ({ before, after }: { before: Settings; after: Settings }) => services.settings.save(before, after),

    /** Gives the folders that are small enough to watch. */
    async scanLibrary(_: undefined, onChange: (nothing: undefined) => void): Promise<string[]> {
      try {
        scan = new AbortController();
        await services.library.scan({ signal: scan.signal, onChange: () => onChange(undefined) });
        return services.library.foldersToWatch(MOST_WATCHES);
      } finally {
        await services.close();
      }
    },
    cancelScan: (): void => scan?.abort(),
    /** On one thread, which leaves the rest to a game. */
    verifyLibrary(_: undefined, onChange: (nothing: undefined) => void): Promise<void> {
      const { workerPool, cache } = services.tools({}, undefined, 1);
      return services.library
        .verify({ workerPool, cache, onChange: () => onChange(undefined) })
        .finally(() => services.close());
    },

    find: (wish: GameRequest) => parts().finder.find(wish),
    portableTitle: (id: number) => parts().finder.portableTitle(id),
    playable: (id: number) => services.library.playable(id),
    previewPlayable: (id: number) => services.library.preview(id),
    playableOf: (game: GameRef) => services.library.playableOf(game),
    recordPlay: ({ key, ...play }: { key: string; started: number; seconds: number }) =>
      services.library.recordPlay(key, play),
    findRetroArch: (chosen: string) => findRetroArch(chosen),
    unpackGame: (game: Playable) => unpackGame(game, services.home),

    readPlaylist: (source: string) => parts().playlists.read(source),
    savedPlaylists: () => parts().playlists.saved(),
    savePlaylist: (playlist: Parameters<PlaylistFiles['save']>[0]) => parts().playlists.save(playlist),
    deletePlaylist: (name: string) => parts().playlists.delete(name),

    mapToken: (token: Token) => parts().mappings.lookUp(token),
    mappings: () => parts().mappings.all(),
    addMapping: (draft: MappingDraft) => parts().mappings.add(draft),
    updateMapping: ({ id, ...changes }: Partial<MappingDraft> & { id: number }) => parts().mappings.update(id, changes),
    deleteMapping: (id: number) => parts().mappings.delete(id),
    reloadMappings: () => parts().mappings.reload(),

    permissions: () => parts().permissions.all(),
    isAllowed: (permission: Permission) => parts().permissions.has(permission),
    allow: (permission: Permission) => parts().permissions.allow(permission),
    forbid: (permission: Permission) => parts().permissions.forbid(permission),

    recordToken: (record: TokenRecord) => parts().tokenHistory.add(record),
    tokenHistory: (count: number) => parts().tokenHistory.last(count),
  };
}

export type StationTasks = ReturnType<typeof stationTasks>;
