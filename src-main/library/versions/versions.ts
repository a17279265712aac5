import path from 'node:path';

import { extensionOf } from '../../files/index.ts';
import {
  compareVersions,
  type Contender,
  criteriaFor,
  type Criterion,
  discOf,
  hasAllDiscs,
  parseName,
  regionCodeOf,
  tagsOfName,
  versionsAmong,
} from '../../names/index.ts';
import { missingDiscs } from './missing-discs.ts';
import type { Title } from '../model.ts';
import type { Sql } from '../database/statements.ts';
import type { Titles } from './titles.ts';

/** A row of the index: a file, an entry in an archive, a sheet with its parts, or a folder of chips. */
export interface IndexedFile extends Title {
  id: number;
  directory: string;
  path: string;
  entry: string;
  name: string;
  size: number;
  stamp: number;
  discs: number;
  verified: boolean;
  offline: boolean;
  content: string | null;
  /** Its tile has another title than its name gives. */
  isRenamed: boolean;
  /** The parts that the last scan found missing. */
  lacks: string[];
}

/** One version of a title. It is one dump, or one for each of its discs. */
export interface GameVersion {
  name: string;
  tags: string[];
  files: [IndexedFile, ...IndexedFile[]];
  /** The discs and other parts that are missing. */
  lacks: string[];
  verified: boolean;
  offline: boolean;
}

type Row = [number, string, string, string, string, string, string, number, number, number, number, number, string | null, number, string | null]; // prettier-ignore

export function filesWhere(sql: Sql, condition: string, ...values: unknown[]): IndexedFile[] {
  const rows = sql(
    `SELECT games.id, path, file, entry, name, system, title_key, size, stamp, discs, verified, offline, content,
       own_key IS NOT NULL, lacks_json
     FROM games JOIN directories ON directories.id = directory WHERE ${condition}`,
  )
    .raw()
    .all(...values) as Row[];
  return rows.map(
    ([
      id,
      directory,
      file,
      entry,
      name,
      system,
      key,
      size,
      stamp,
      discs,
      verified,
      offline,
      content,
      isRenamed,
      lacks,
    ]) => ({
      id,
      directory,
      entry,
      name,
      system,
      key,
      size,
      stamp,
      discs,
      content,
      path: path.join(directory, file),
      verified: !!verified,
      offline: !!offline,
      isRenamed: !!isRenamed,
      lacks: lacks === null ? [] : JSON.parse(lacks),
    }),
  );
}

export const filesOfTitle = (sql: Sql, { key, system }: Title): IndexedFile[] =>
  filesWhere(sql, 'title_key = ? AND system = ?', key, system);

/** The games whose own names have this title, whichever tiles they are under. */
export const filesCalled = (sql: Sql, { key, system }: Title): IndexedFile[] => [
  ...filesWhere(sql, 'title_key = ? AND system = ? AND own_key IS NULL', key, system),
  ...filesWhere(sql, 'own_key = ? AND system = ?', key, system),
];

/** The games in a file. A Neo Geo set that is a folder is found by that, or by any of its chips. */
export function filesAt(sql: Sql, file: string): IndexedFile[] {
  const files = filesWhere(
    sql,
    `path = ? AND file IN (?, '') AND system != ''`,
    path.dirname(file),
    path.basename(file),
  );
  return files.length > 0 ? files : filesWhere(sql, `path = ? AND file = ''`, file);
}

/** Discs belong together when they are of one format and lie side by side, or in folders of their own that do. */
function placeOf({ directory, path: file }: IndexedFile): string {
  const folder = discOf(path.basename(directory)) ? path.dirname(directory) : directory;
  return `${folder}\0${extensionOf(file)}`;
}

function releasesOf(files: readonly IndexedFile[]): GameVersion[] {
  const places = new Map<string, IndexedFile[]>();
  for (const file of files) if (!places.get(placeOf(file))?.push(file)) places.set(placeOf(file), [file]);
  return [...places.values()]
    .flatMap((together) => versionsAmong(together, (file) => file.name))
    .map(({ name, discs }) => ({
      // Discs that are called only "Disc 1" and "Disc 2" leave their set no name.
      name: name || discs[0]!.name,
      tags: tagsOfName(name),
      files: discs as GameVersion['files'],
      lacks: [...missingDiscs(discs.map((file) => file.name)), ...discs.flatMap((file) => file.lacks)],
      verified: discs.every((file) => file.verified),
      offline: discs.some((file) => file.offline),
    }));
}

const LESSER = /^(?:unfinished:|unlicensed:(?!unlicensed)|dump:(?!verified))/;

/** Unfinished, altered or badly dumped. */
export const isLesser = ({ tags }: Pick<GameVersion, 'tags'>): boolean => tags.some((tag) => LESSER.test(tag));

interface Ranked extends Contender {
  version: GameVersion;
}

let remembered: { regions: readonly string[]; criteria: Criterion[] } | undefined;

function criteriaOf(regions: readonly string[]): Criterion[] {
  if (remembered?.regions !== regions)
    remembered = { regions, criteria: criteriaFor({ regions: regions.map(regionCodeOf) }) };
  return remembered.criteria;
}

/** The versions among one title's dumps, the preferred one first: as `--one-per-title` ranks them, of those at hand. */
export function rankedVersions(
  files: readonly IndexedFile[],
  regions: readonly string[],
  titles: Titles,
): GameVersion[] {
  const versions = releasesOf(files);
  if (versions.length < 2) return versions;
  titles.follow();
  const names = files.map(({ name }) => name);
  const ranked = versions.map((version): Ranked => ({
    version,
    name: version.name,
    facts: parseName(version.name),
    listing: titles.of(version.files[0].system, version.files[0].name).listing,
    isWhole: hasAllDiscs(
      version.files.map(({ name }) => name),
      names,
    ),
    isVerified: version.verified,
  }));
  const criteria = criteriaOf(regions);
  const lacksFiles = ({ version }: Ranked): number => Number(version.files.some(({ lacks }) => lacks.length > 0));
  const isHardDisk = ({ version }: Ranked): number => Number(extensionOf(version.files[0].path) === '.vhd');
  const ordered = ranked
    .sort(
      (a, b) =>
        Number(a.version.offline) - Number(b.version.offline) ||
        lacksFiles(a) - lacksFiles(b) ||
        compareVersions(a, b, criteria) ||
        // The disc beside it is mounted with it.
        isHardDisk(b) - isHardDisk(a) ||
        (a.version.files[0].path < b.version.files[0].path ? -1 : 1),
    )
    .map(({ version }) => version);
  return withOwnFirstDiscs(ordered);
}

/** A version is known by its first disc, so one that shares that with a better version keeps only its own discs. */
function withOwnFirstDiscs(versions: readonly GameVersion[]): GameVersion[] {
  const taken = new Set<IndexedFile>();
  return versions.flatMap((version) => {
    const own = version.files.filter((file) => !taken.has(file));
    for (const file of own) taken.add(file);
    if (own[0] === version.files[0]) return version;
    return own[0]
      ? { ...version, name: own[0].name, tags: tagsOfName(own[0].name), files: own as GameVersion['files'] }
      : [];
  });
}
