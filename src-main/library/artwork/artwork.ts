import fs from 'node:fs';
import path from 'node:path';

import { digest, folded, isWithin, statOf } from '../../files/index.ts';
import { sharedTitle, titleKey } from '../../names/index.ts';
import type { Sql } from '../database/statements.ts';
import type { GameRecord } from '../identity/user-game-data.ts';
import type { Title } from '../model.ts';
import { stampOf } from '../scan/identify.ts';
import type { GameVersion } from '../versions/versions.ts';
import { stemOf } from './found-pictures.ts';
import { resizeInto } from './resize.ts';

export interface Picture {
  file: string;
  /** Changes when the picture does. */
  version: string;
  kind: 'own' | 'found' | 'fetched' | 'screenshot';
}

interface Found {
  directory: string;
  system: string;
  rank: number;
  file: string | null;
  stamp: number;
  description: string | null;
}

const DIGITS = 20;
const ADDRESS = /^app:\/\/cartwright\/art\/(\d{1,15})\/([\da-f]{20})\.webp$/;

export const artAddress = (id: number, { version }: Picture): string => `app://cartwright/art/${id}/${version}.webp`;

/** Parses a picture's address. It names a game and never a file, so it can lead only to the library's pictures. */
export function parseArtAddress(url: string): { id: number; version: string } | undefined {
  const match = ADDRESS.exec(url);
  return match ? { id: Number(match[1]), version: match[2]! } : undefined;
}

/** Chooses a title's picture, and makes the small copy of it that is shown. */
export class Artwork {
  readonly #home: string;
  readonly #sql: Sql;

  constructor(home: string, index: Sql) {
    this.#home = home;
    this.#sql = index;
  }

  ownFile(name: string): string {
    return path.join(this.#home, 'artwork', 'own', name);
  }

  fetchedFile({ system, key }: Title): string {
    return path.join(this.#home, 'artwork', 'libretro', system, `${digest(key.toLowerCase(), DIGITS)}.webp`);
  }

  /** Chooses a title's picture. It touches no drive but the home's, as a sleeping one would hold up a search. */
  pictureOf(versions: readonly GameVersion[], records: readonly GameRecord[]): Picture | undefined {
    const atHome = (file: string, kind: Picture['kind']): Picture | undefined => {
      const stats = statOf(file);
      return stats && { file, kind, version: digest(`${file}\0${stampOf(stats)}`, DIGITS) };
    };
    const own = records.find(({ picture }) => picture)?.picture;
    const chosen = own && atHome(this.ownFile(own), 'own');
    if (chosen) return chosen;
    const found = this.#foundFor(versions).find(({ file }) => file);
    if (found) {
      const file = path.resolve(found.directory, found.file!);
      return { file, kind: 'found', version: digest(`${file}\0${found.stamp}`, DIGITS) };
    }
    let picture = atHome(this.fetchedFile(versions[0]!.files[0]), 'fetched');
    // It may have been fetched before a clone list put the game under another title.
    for (const { system, name } of versions.flatMap(({ files }) => (files[0].isRenamed ? files[0] : [])))
      picture ??= atHome(this.fetchedFile({ system, key: titleKey(sharedTitle(name)) }), 'fetched');
    for (const { content } of records)
      picture ??= atHome(path.join(this.#home, 'screenshots', 'last', `${content}.png`), 'screenshot');
    return picture;
  }

  descriptionOf(versions: readonly GameVersion[]): string | undefined {
    return this.#foundFor(versions).find(({ description }) => description)?.description ?? undefined;
  }

  /** Gives a small WebP copy of a picture. One that was shown before is still there when its drive is not. */
  async shown({ file, version, kind }: Picture): Promise<string> {
    if (kind === 'own' || kind === 'fetched') return file;
    // A folder for each source, so that a screenshot's copies do not pile up.
    const folder = path.join(this.#home, 'artwork', 'resized', digest(file, DIGITS));
    const copy = path.join(folder, `${version}.webp`);
    if (statOf(copy)) return copy;
    const older = statOf(folder) ? fs.readdirSync(folder).filter((name) => name.endsWith('.webp')) : [];
    await resizeInto(file, copy);
    for (const name of older) fs.rmSync(path.join(folder, name), { force: true });
    return copy;
  }

  #foundFor(versions: readonly GameVersion[]): Found[] {
    const byStem = this.#sql(
      `SELECT path AS directory, system, rank, file, stamp, description
       FROM pictures JOIN directories ON id = directory WHERE stem = ?`,
    );
    const found = versions.flatMap(({ name, files: [file] }) => {
      const stems = new Set([...(file.entry ? [stemOf(file.entry)] : []), stemOf(file.path), folded(name)]);
      return [...stems]
        .flatMap((stem) => byStem.all(stem) as Found[])
        .filter(
          ({ system, directory }) =>
            system === file.system || directory === file.directory || (!system && isWithin(file.directory, directory)),
        );
    });
    return found.sort((a, b) => a.rank - b.rank);
  }
}
