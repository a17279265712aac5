import path from 'node:path';

import type { Game } from '../dat/index.ts';
import { discOf } from '../names/index.ts';
import { extensionOf, naturally, occupantOf, readText, stampOf } from '../files/index.ts';
import type { Write } from '../journal/index.ts';
import { legalName } from '../output-path/index.ts';
import type { SortOptions } from './flags.ts';
import { append } from './model.ts';
import type { DiscSet } from './sets.ts';

export interface GameFile {
  game: Game;
  path: string;
  /** Copies of one game in different places get a playlist each. */
  home: string;
}

export type PlaylistOptions = Pick<SortOptions, 'playlistMode' | 'playlistExtensions'>;

function commonFolder(files: readonly string[]): string {
  let folder = path.dirname(files[0]!);
  while (files.some((file) => path.relative(folder, file).startsWith(`..${path.sep}`))) folder = path.dirname(folder);
  return folder;
}

/** The playlists for one DAT's files, by path. */
export function playlistsFor(files: readonly GameFile[], options: PlaylistOptions): Map<string, string> {
  const extensions = options.playlistExtensions.map((extension) => extension.toLowerCase().replace(/^\.?/, '.'));
  const sets = new Map<string, GameFile[]>();
  for (const file of files) {
    const name = discOf(file.game.name)?.set ?? file.game.name;
    if (extensions.includes(extensionOf(file.path))) append(sets, `${file.home}\0${name}`, file);
  }
  const playlists = new Map<string, string>();
  for (const [key, members] of sets) {
    const discs = new Set(members.flatMap(({ game }) => (game as Partial<DiscSet>).discs ?? game));
    if (discs.size < 2 && options.playlistMode !== 'always') continue;
    const paths = [...new Set(members.map((member) => member.path))].sort(naturally);
    const folder = commonFolder(paths);
    const lines = paths.map((file) => `${path.relative(folder, file).replaceAll(path.sep, '/')}\n`);
    playlists.set(path.join(folder, legalName(`${key.split('\0')[1]}.m3u`)), lines.join(''));
  }
  return playlists;
}

/** A playlist follows its discs, so an outdated one is replaced; undo keeps it. */
export function playlistWrite(file: string, text: string): Write | undefined {
  const occupant = occupantOf(file);
  if (occupant && (!occupant.isFile() || (occupant.size < 1 << 20 && readText(file) === text))) return undefined;
  return { kind: 'write', path: file, content: { kind: 'text', text }, replaces: occupant && stampOf(occupant) };
}
