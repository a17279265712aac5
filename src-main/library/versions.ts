import path from 'node:path';

import { extensionOf } from '../files/index.ts';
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
} from '../names/index.ts';
import { missingDiscs } from './missing-discs.ts';
import type { Title } from './model.ts';
import type { Sql } from './statements.ts';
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
  dumps: [IndexedFile, ...IndexedFile[]];
  /** The discs and other parts that are missing. */
  lacks: string[];
  verified: boolean;
  offline: boolean;
}

type Row = [number, string, string, string, string, string, string, number, number, number, number, number, string | null, number, string | null]; // prettier-ignore

export function dumpsWhere(sql: Sql, condition: string, ...values: unknown[]): IndexedFile[] {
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

export const dumpsOf = (sql: Sql, { key, system }: Title): IndexedFile[] =>
  dumpsWhere(sql, 'title_key = ? AND system = ?', key, system);

/** The games whose own names have this title, whichever tiles they are under. */
export const dumpsCalled = (sql: Sql, { key, system }: Title): IndexedFile[] => [
  ...dumpsWhere(sql, 'title_key = ? AND system = ? AND own_key IS NULL', key, system),
  ...dumpsWhere(sql, 'own_key = ? AND system = ?', key, system),
];

/** The games in a file. A Neo Geo set that is a folder is found by that, or by any of its chips. */
export function dumpsAt(sql: Sql, file: string): IndexedFile[] {
  const dumps = dumpsWhere(
    sql,
    `path = ? AND file IN (?, '') AND system != ''`,
    path.dirname(file),
    path.basename(file),
  );
  return dumps.length > 0 ? dumps : dumpsWhere(sql, `path = ? AND file = ''`, file);
}

/** Discs belong together when they are of one format and lie side by side, or in folders of their own that do. */
function placeOf({ directory, path: file }: IndexedFile): string {
  const folder = discOf(path.basename(directory)) ? path.dirname(directory) : directory;
  return `${folder}\0${extensionOf(file)}`;
}

function releasesOf(dumps: readonly IndexedFile[]): GameVersion[] {
  const places = new Map<string, IndexedFile[]>();
  for (const dump of dumps) if (!places.get(placeOf(dump))?.push(dump)) places.set(placeOf(dump), [dump]);
  return [...places.values()]
    .flatMap((together) => versionsAmong(together, (dump) => dump.name))
    .map(({ name, discs }) => ({
      // Discs that are called only "Disc 1" and "Disc 2" leave their set no name.
      name: name || discs[0]!.name,
      tags: tagsOfName(name),
      dumps: discs as GameVersion['dumps'],
      lacks: [...missingDiscs(discs.map((dump) => dump.name)), ...discs.flatMap((dump) => dump.lacks)],
      verified: discs.every((dump) => dump.verified),
      offline: discs.some((dump) => dump.offline),
    }));
}

const LESSER = /^(?:unfinished:|unlicensed:(?!unlicensed)|dump:(?!verified))/;

/** Unfinished, altered or badly dumped. */
export const isLesser = ({ tags }: Pick<GameVersion, 'tags'>): boolean => tags.some((tag) => LESSER.test(tag));

interface Ranked extends Contender {
  release: GameVersion;
}

let remembered: { regions: readonly string[]; criteria: Criterion[] } | undefined;

function criteriaOf(regions: readonly string[]): Criterion[] {
  if (remembered?.regions !== regions)
    remembered = { regions, criteria: criteriaFor({ regions: regions.map(regionCodeOf) }) };
  return remembered.criteria;
}

/** The versions among one title's dumps, the preferred one first: as `--one-per-title` ranks them, of those at hand. */
export function rankedReleases(
  dumps: readonly IndexedFile[],
  regions: readonly string[],
  titles: Titles,
): GameVersion[] {
  const releases = releasesOf(dumps);
  if (releases.length < 2) return releases;
  titles.follow();
  const names = dumps.map(({ name }) => name);
  const ranked = releases.map((release): Ranked => ({
    release,
    name: release.name,
    facts: parseName(release.name),
    listing: titles.of(release.dumps[0].system, release.dumps[0].name).listing,
    isWhole: hasAllDiscs(
      release.dumps.map(({ name }) => name),
      names,
    ),
    isVerified: release.verified,
  }));
  const criteria = criteriaOf(regions);
  const lacksFiles = ({ release }: Ranked): number => Number(release.dumps.some(({ lacks }) => lacks.length > 0));
  const isHardDisk = ({ release }: Ranked): number => Number(extensionOf(release.dumps[0].path) === '.vhd');
  const ordered = ranked
    .sort(
      (a, b) =>
        Number(a.release.offline) - Number(b.release.offline) ||
        lacksFiles(a) - lacksFiles(b) ||
        compareVersions(a, b, criteria) ||
        // The disc beside it is mounted with it.
        isHardDisk(b) - isHardDisk(a) ||
        (a.release.dumps[0].path < b.release.dumps[0].path ? -1 : 1),
    )
    .map(({ release }) => release);
  return withOwnFirstDiscs(ordered);
}

/** A version is known by its first disc, so one that shares that with a better version keeps only its own discs. */
function withOwnFirstDiscs(releases: readonly GameVersion[]): GameVersion[] {
  const taken = new Set<IndexedFile>();
  return releases.flatMap((release) => {
    const own = release.dumps.filter((dump) => !taken.has(dump));
    for (const dump of own) taken.add(dump);
    if (own[0] === release.dumps[0]) return release;
    return own[0]
      ? { ...release, name: own[0].name, tags: tagsOfName(own[0].name), dumps: own as GameVersion['dumps'] }
      : [];
  });
}
