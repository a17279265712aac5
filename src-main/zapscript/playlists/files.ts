import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

import { FileError, UserError } from '../../base/index.ts';
import { extensionOf, isSameFile, readText, statOf, writeWhole } from '../../files/index.ts';
import type { Finder } from '../finding/index.ts';
import { literalOf, parseScript, writeCommand } from '../language/index.ts';
import { checked, inlineJson, nameOfScript, type Playlist, type PlaylistItem } from './model.ts';
import { parsePls, writePls } from './pls.ts';

const MAX_PLS_BYTES = 8 << 20;
const FORBIDDEN_IN_NAMES = /[<>:"/\\|?*\p{Cc}]|^[. ]|[. ]$/u;

/** One of the playlists that the app's editor keeps. */
export interface SavedPlaylist {
  name: string;
  items: PlaylistItem[];
  /** Arguments for a playlist command: one that names the file, and one that holds the whole list. */
  byFile: string;
  inline: string;
  problem?: string;
}

const launchOf = (file: string): string => writeCommand({ name: 'launch', args: [file] });

function readPls(file: string): { text: string; items: PlaylistItem[] } {
  try {
    const stats = fs.statSync(file);
    if (!stats.isFile()) throw new Error('this is no file');
    if (stats.size > MAX_PLS_BYTES) throw new Error(`refused: a playlist may have at most ${MAX_PLS_BYTES >> 20} MB`);
    const text = readText(file);
    return { text, items: parsePls(text) };
  } catch (error) {
    throw FileError.at(file, error);
  }
}

/** The file that `given` names from inside `folder`, in Windows' spelling or another. */
function fileBeside(folder: string, given: string): string | undefined {
  // A path that starts with two slashes would contact a host.
  if (/^[\\/]{2}|\0/.test(given)) return undefined;
  const spellings = /^file:\/\/\//i.test(given) ? [fileURLToPath(given)] : [given, given.replaceAll('\\', '/')];
  return spellings.map((name) => path.resolve(folder, name)).find((file) => statOf(file)?.isFile());
}

/** Makes an item's relative path absolute. It is tried as a plain file name first, as other programs write these lists. */
function anchored(script: string, folder: string): string {
  try {
    const plain = fileBeside(folder, script);
    if (plain) return launchOf(plain);
    const [command, ...others] = parseScript(script).commands;
    const given = command?.name === 'launch' && others.length === 0 && literalOf(command.whole);
    const file = given && fileBeside(folder, given);
    return file
      ? writeCommand({ name: 'launch', args: [file], advanced: Object.fromEntries(command!.advanced) })
      : script;
  } catch {
    // Playing it will say what is wrong.
    return script;
  }
}

/** Playlists on the disk: folders, `.pls` files anywhere, and those in `playlists` in Cartwright's home. */
export class PlaylistFiles {
  readonly #folder: string;
  readonly #finder: Finder;

  constructor(home: string, finder: Finder) {
    this.#folder = path.join(home, 'playlists');
    this.#finder = finder;
  }

  async read(source: string): Promise<Playlist> {
    if (extensionOf(source) !== '.pls') {
      const games = await this.#finder.gamesIn(source);
      if (!games) throw new UserError(`${source} is neither a folder nor a .pls file that can be found here.`);
      const items = games.map((game) => ({ name: game.name, script: launchOf(game.path) }));
      return checked({ id: source, name: path.basename(source), items });
    }
    // Another device's path finds a saved playlist of the same name.
    const file = (await this.#finder.locate(source)) ?? fileBeside(this.#folder, source.split(/[\\/]/).at(-1)!);
    if (!file) throw new FileError(source, `no such playlist, here or in ${this.#folder}`);
    const playlist = checked({ id: file, name: path.parse(file).name, items: readPls(file).items });
    for (const item of playlist.items) {
      item.script = anchored(item.script, path.dirname(file));
      item.name ||= nameOfScript(item.script);
    }
    return playlist;
  }

  saved(): SavedPlaylist[] {
    const files = statOf(this.#folder) ? fs.readdirSync(this.#folder).filter((file) => /^[^.].*\.pls$/.test(file)) : [];
    return files
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .map((byFile) => {
        const name = byFile.slice(0, -'.pls'.length);
        try {
          const { items } = readPls(this.#fileOf(name));
          return { name, items, byFile, inline: inlineJson({ name, items }) };
        } catch (error) {
          return { name, items: [], byFile, inline: '', problem: (error as Error).message };
        }
      });
  }

  /** Writes a playlist. `was` is the name that it had, unless it is new. */
  save({ name, items, was }: { name: string; items: PlaylistItem[]; was?: string }): void {
    const file = this.#fileOf(name);
    const old = was === undefined ? undefined : this.#fileOf(was);
    if (statOf(file) && !(old && isSameFile(old, file)))
      throw new UserError(`There is a playlist called ${name} already.`);
    const isThere = old !== undefined && statOf(old);
    // A file that cannot be read is refused here, and so is never written over.
    const text = writePls(items, isThere ? readPls(old).text : undefined);
    if (isThere) fs.renameSync(old, file);
    writeWhole(file, [text]);
  }

  delete(name: string): void {
    fs.rmSync(this.#fileOf(name), { force: true });
  }

  #fileOf(name: string): string {
    if (name === '' || Buffer.byteLength(name) > 200 || FORBIDDEN_IN_NAMES.test(name))
      throw new UserError(`"${name}" cannot name a playlist: a name is short, and has none of < > : " / \\ | ? *`);
    return path.join(this.#folder, `${name}.pls`);
  }
}
