import path from 'node:path';

import { UserError } from '../../base/index.ts';
import { folded, splitExtension } from '../../files/index.ts';
import {
  type IndexedFile,
  isLesser,
  type GameRef,
  type Lookup,
  type GameVersion,
  type TagFilter,
  tagFilterTerms,
  tagFilterTest,
  type Title,
} from '../../library/index.ts';
import { fitsGlob } from '../glob.ts';
import { nearestSentence } from './by-title.ts';
import { nameOfSystem, systemNamed } from './system-names.ts';
import { matchTitle } from './titles.ts';

/** `SNES/*mario*`, `all/*mario*` or `*mario*`. */
export interface Search {
  system?: string;
  /** What lies between the stars. */
  pieces: string[];
}

/** How many unfinished or unplugged games a search looks past. */
const MAX_SKIPPED = 200;
const TRIED_FIRST = 50;

export function readSearch(query: string): Search {
  const slash = query.indexOf('/');
  const start = query.slice(0, Math.max(0, slash));
  const system = start.includes('*') ? undefined : systemNamed(start);
  const pattern = folded(system || start.toLowerCase() === 'all' ? query.slice(slash + 1) : query).trim();
  // Words without a star may be anywhere in the name.
  return { system, pieces: pattern.includes('*') ? pattern.split('*') : ['', ...pattern.split(/\s+/), ''] };
}

function fitsNames({ pieces }: Search, name: string, file: string, entry: string): boolean {
  if (fitsGlob(pieces, folded(name))) return true;
  const own = folded(entry ? entry.slice(entry.lastIndexOf('/') + 1) : file);
  return fitsGlob(pieces, own) || fitsGlob(pieces, splitExtension(own)[0]);
}

/** The preferred one of a title's versions that fit. */
export function versionFitting(
  lookup: Lookup,
  title: Title,
  tags: TagFilter,
  fits: (file: IndexedFile) => boolean,
): GameVersion | undefined {
  const passes = tagFilterTest(tags);
  return lookup.versionsOf(title).find((version) => passes(version.tags) && version.files.some(fits));
}

export const fileTest =
  (search: Search) =>
  (file: IndexedFile): boolean =>
    fitsNames(search, file.name, path.basename(file.path), file.entry);

export const withTags = (tags: TagFilter): string =>
  tagFilterTerms(tags).length > 0 ? ` with the tags ${tagFilterTerms(tags).join(', ')}` : '';

/** The titles that have a version that fits, in order. It reads the whole index. */
export function titlesFor(lookup: Lookup, search: Search, tags: TagFilter, onlineOnly = false): Title[] {
  return lookup.titlesWith({
    systems: search.system ? [search.system] : undefined,
    pieces: search.pieces,
    fits: search.pieces.join('') === '' ? undefined : (...names) => fitsNames(search, ...names),
    passes: tagFilterTerms(tags).length > 0 ? tagFilterTest(tags) : undefined,
    onlineOnly,
  });
}

/** The broadest patterns are the slowest to list, and are met among the first titles. */
function* inOrder(lookup: Lookup, search: Search, tags: TagFilter): Generator<Title> {
  yield* lookup.titlesFrom(search.system, 0, TRIED_FIRST);
  yield* titlesFor(lookup, search, tags);
}

/** The first title that fits, in its preferred version. One that is finished and at hand goes before others. */
export function findFirst(lookup: Lookup, query: string, tags: TagFilter): GameRef {
  const search = readSearch(query);
  const { system, pieces } = search;
  let fallback: GameVersion | undefined;
  let tries = MAX_SKIPPED;
  for (const title of inOrder(lookup, search, tags)) {
    const version = versionFitting(lookup, title, tags, fileTest(search));
    if (!version) continue;
    if (!version.offline && !isLesser(version)) return lookup.refOf(version.files[0]);
    if (!fallback || (fallback.offline && !version.offline)) fallback = version;
    if (--tries === 0) break;
  }
  if (fallback) return lookup.refOf(fallback.files[0]);
  const match = system ? matchTitle(lookup, system, pieces.join(' ').trim()) : undefined;
  const nearest = match && [...match.titles.flatMap((title) => lookup.spellings(title)), ...match.nearest];
  const where = system ? `${nameOfSystem(system)} game` : 'game';
  throw new UserError(
    `No ${where} in the library matches "${query}"${withTags(tags)}.${nearest ? ` ${nearestSentence(nearest)}` : ''}`,
  );
}
