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
import type { IndexedFile } from '../database/indexed-files.ts';
import { missingDiscs } from './missing-discs.ts';
import type { Titles } from './titles.ts';

/** One version of a title. It is one file, or one for each of its discs. */
export interface GameVersion {
  name: string;
  tags: string[];
  files: [IndexedFile, ...IndexedFile[]];
  /** The discs and other parts that are missing. */
  lacks: string[];
  verified: boolean;
  offline: boolean;
}

const namesOf = (files: readonly IndexedFile[]): string[] => files.map(({ name }) => name);

/** Gives a key that the discs of one game share: one format, and one folder or sibling folders of their own. */
function placeOf({ directory, path: file }: IndexedFile): string {
  const folder = discOf(path.basename(directory)) ? path.dirname(directory) : directory;
  return `${folder}\0${extensionOf(file)}`;
}

function groupIntoVersions(files: readonly IndexedFile[]): GameVersion[] {
  const places = new Map<string, IndexedFile[]>();
  for (const file of files) if (!places.get(placeOf(file))?.push(file)) places.set(placeOf(file), [file]);
  return [...places.values()]
    .flatMap((together) => versionsAmong(together, (file) => file.name))
    .map(({ name, discs }) => ({
      // Discs that are called only "Disc 1" and "Disc 2" leave their set no name.
      name: name || discs[0]!.name,
      tags: tagsOfName(name),
      files: discs as GameVersion['files'],
      lacks: [...missingDiscs(namesOf(discs)), ...discs.flatMap((file) => file.lacks)],
      verified: discs.every((file) => file.verified),
      offline: discs.some((file) => file.offline),
    }));
}

const LESSER = /^(?:unfinished:|unlicensed:(?!unlicensed)|dump:(?!verified))/;

/** Tells whether a version is unfinished, altered or badly dumped. */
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

/** Groups one title's files into versions, and ranks them as `--one-per-title` does, after those that are offline. */
export function rankedVersions(
  files: readonly IndexedFile[],
  regions: readonly string[],
  titles: Titles,
): GameVersion[] {
  const versions = groupIntoVersions(files);
  if (versions.length < 2) return versions;
  titles.follow();
  const names = namesOf(files);
  const ranked = versions.map((version): Ranked => ({
    version,
    name: version.name,
    facts: parseName(version.name),
    listing: titles.of(version.files[0].system, version.files[0].name).listing,
    isWhole: hasAllDiscs(namesOf(version.files), names),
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

/** Takes from each version the discs that a better one has, as a version is known by its first disc. */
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
