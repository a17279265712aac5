import fs from 'node:fs';
import path from 'node:path';

import { digest, FileError, statOf, writeWhole } from '../files/index.ts';
import { contentKey } from './content-key.ts';
import { packFormat } from './identify.ts';
import type { Marks } from './marks.ts';
import type { Located, Playable } from './playable.ts';
import type { Release } from './versions.ts';

function keyed(game: Located, key: string): Playable {
  const { system, title, name, path, entry, companions } = game;
  return { key, system, title, name, path, entry, ...(companions && { companions }) };
}

/** Several discs become a playlist, which starts with the one that `game` is. */
export async function playableRelease(home: string, marks: Marks, release: Release, game: Located): Promise<Playable> {
  const { name, dumps, offline } = release;
  const absent = dumps.find((dump) => !fs.existsSync(dump.path));
  if (absent && offline) throw new FileError(absent.path, 'its drive is not connected; plug it in and try again');
  if (absent) throw new FileError(absent.path, 'it is no longer there; rescan the library');
  const [first] = dumps;
  const key = await marks.attach({ ...first, offline: false });
  marks.place(key, game, first.size);
  if (dumps.length === 1 || first.entry) return keyed(game, key);
  const at = Math.max(
    0,
    dumps.findIndex(({ id }) => id === game.id),
  );
  // Emulators name their saves after the playlist.
  const folder = path.join(home, 'disc-sets', key, at > 0 ? `from-disc-${at + 1}` : '');
  const playlist = path.join(folder, `${name.replace(/[<>:"/\\|?*]/g, '_')}.m3u`);
  writeWhole(
    playlist,
    [...dumps.slice(at), ...dumps.slice(0, at)].map((dump) => `${dump.path}\n`),
  );
  return { ...keyed(game, key), path: playlist };
}

/** A game that is not in the index: a file, a Neo Geo set in a folder, or a line of an AmigaVision listing. */
export async function playableStray(marks: Marks, game: Located): Promise<Playable> {
  const stats = statOf(game.path);
  if (!stats) throw new FileError(game.path, 'it is no longer there');
  if (!stats.isFile() && !stats.isDirectory()) throw new FileError(game.path, 'only a regular file can be a game');
  // A listing changes with every release of the collection; its line stays.
  const isLine = game.entry && !packFormat(game.path);
  const key = isLine ? `listed-${digest(game.entry, 16)}` : await contentKey(game.path, game.entry);
  marks.place(key, game, Number(/^[\da-f]+-(\d+)$/.exec(key)?.[1] ?? 0));
  return keyed(game, key);
}
