// Games that are a folder of files, none of which runs without the rest.

import path from 'node:path';

import { extensionOf, splitExtension } from '../files/index.ts';
import { systemByExtension, systemByFolder, systemByFolderExtension, traitsOf } from '../systems/index.ts';
import type { Listing, Listings } from './listings.ts';

export interface FolderGame {
  name: string;
  /** The console's ID, where the folder's contents tell it. */
  system?: string;
  /** The file that starts it, where there is one such. */
  file?: string;
}

const PROGRAM = /\.(?:exe|com|bat)$/i;

/** Tells the console that a folder, or the nearest one above it, is named after. */
export function systemAround(folder: string): string | undefined {
  const parent = path.dirname(folder);
  return systemByFolder(path.basename(folder))?.id ?? (parent === folder ? undefined : systemAround(parent));
}

function recognise(folder: string, { files, folders }: Listing): { system?: string; start?: string } | undefined {
  const hasFolder = (wanted: string): boolean => folders.some((name) => name.toLowerCase() === wanted);
  const fileLike = (pattern: RegExp): string | undefined => files.find((name) => pattern.test(name));
  if (hasFolder('ps3_game')) return { system: 'PS3' };
  if (['code', 'content', 'meta'].every(hasFolder)) return { system: 'WiiU' };
  // A folder of ROMs is no game, whatever else has strayed into it.
  if (files.some((name) => systemByExtension(extensionOf(name)))) return undefined;

  const marks: [RegExp, string?][] = [
    [/^eboot\.pbp$/i],
    [/^default\.xbe$/i, 'Xbox'],
    [/^default\.xex$/i, 'Xbox360'],
    [/\.scummvm$/i],
  ];
  for (const [pattern, system] of marks) {
    const starts = files.filter((name) => pattern.test(name));
    if (starts.length === 1) return { system, start: starts[0] };
  }
  if (fileLike(/^prom$|[.-]p1(?:\.\w+)?$/i) && fileLike(/^crom0$|[.-]c1(?:\.\w+)?$/i)) return { system: 'NeoGeo' };
  const holdsOtherGames = files.some((name) => /\.(?:zip|7z|rar|vhd)$/i.test(name));
  const system = fileLike(PROGRAM) && !holdsOtherGames ? systemAround(folder) : undefined;
  if (traitsOf(system).hasProgramFolders) return { system };
  return undefined;
}

/** Tells whether a folder, with all that is below it, is one game. */
export function folderGameAt(folder: string, listings: Listings): FolderGame | undefined {
  const name = path.basename(folder);
  const [stem, extension] = splitExtension(name);
  // Frontends take a folder with such an extension for a game.
  const system = systemByFolderExtension(extension)?.id;
  if (system || extension.toLowerCase() === '.scummvm') return { name: stem, system };
  const found = name === '' || systemByFolder(name) ? undefined : recognise(folder, listings.of(folder));
  return found && { name, system: found.system, file: found.start && path.join(folder, found.start) };
}
