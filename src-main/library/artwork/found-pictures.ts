import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import { decodeText, expandHome, folded, isWithin, splitExtension } from '../../files/index.ts';
import { type FolderFile, stampOf } from '../scan/identify.ts';
import { parseGamelist } from './gamelist.ts';

/** A picture or a description, for the games whose file has this stem. */
export interface FoundPicture {
  stem: string;
  /** The lowest is shown. */
  rank: number;
  file: string | null;
  stamp: number;
  description: string | null;
}

const PICTURE = /\.(?:png|jpe?g|webp)$/i;
const MAX_GAMELIST_BYTES = 64 << 20;
const FROM_GAMELIST = 0;
const COVER = 1;
const PLAIN = 2;
const SCENE = 3;
const COVERS = /^(?:covers?|box(?:arts?|2dfront|front)?|named_boxarts)$/i;
const SCENES = /^(?:miximages|3dboxes|screenshots?|titlescreens|snaps?|named_(?:snaps|titles))$/i;

/** Gives the rank of the pictures in a folder, which is its parent's unless its name says more. */
export function rankIn(folderName: string, parent = PLAIN): number {
  return COVERS.test(folderName) ? COVER : SCENES.test(folderName) ? SCENE : parent;
}

/** Lists the media folders of ES-DE and older EmulationStations: at home, or beside a portable ROM folder. */
export function mediaFolders(roots: readonly string[]): string[] {
  const parents = [...new Set([os.homedir(), ...roots.map((root) => path.dirname(root))])];
  const homes = parents.flatMap((parent) => ['ES-DE', '.emulationstation', ''].map((name) => path.join(parent, name)));
  return homes
    .flatMap((home) => ['downloaded_media', 'gamelists'].map((name) => path.join(home, name)))
    .filter((folder) => fs.existsSync(folder) && !roots.some((root) => isWithin(root, folder)));
}

export const stemOf = (file: string): string => folded(splitExtension(path.basename(file))[0]);

function fromGamelist(directory: string, name: string, root: string): FoundPicture[] {
  // A list may come with a download, so it may not show just any picture on the computer.
  const allowed = [root, ...['ES-DE', '.emulationstation'].map((home) => path.join(os.homedir(), home))];
  return parseGamelist(decodeText(fs.readFileSync(path.join(directory, name)))).map((game) => {
    const file = [game.thumbnail, game.image]
      .map((given = '') => path.resolve(directory, expandHome(given.replaceAll('\\', '/'))))
      .find((one) => PICTURE.test(one) && allowed.some((folder) => isWithin(folder, one)) && fs.existsSync(one));
    return {
      stem: stemOf(game.path!.replaceAll('\\', '/')),
      rank: FROM_GAMELIST,
      file: file ?? null,
      stamp: file ? stampOf(fs.statSync(file)) : 0,
      description: game.desc ?? null,
    };
  });
}

export function picturesAmong(files: FolderFile[], directory: string, rank: number, root: string): FoundPicture[] {
  const pictures: FoundPicture[] = [];
  for (const { name, size, stamp } of files) {
    if (PICTURE.test(name)) {
      // Batocera's scraper adds the kind of picture to its name.
      const [, stem, kind] = /^(.*?)(?:-(image|thumb))?$/s.exec(stemOf(name))!;
      pictures.push({ stem: stem!, rank: kind === 'thumb' ? COVER : rank, file: name, stamp, description: null });
    } else if (name === 'gamelist.xml' && size <= MAX_GAMELIST_BYTES) {
      try {
        for (const picture of fromGamelist(directory, name, root)) pictures.push(picture);
      } catch {
        // The games count without it.
      }
    }
  }
  return pictures;
}
