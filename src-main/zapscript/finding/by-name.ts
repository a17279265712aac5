import path from 'node:path';

import { UserError } from '../../base/index.ts';
import { extensionOf, folded, splitExtension } from '../../files/index.ts';
import {
  type IndexedFile,
  isLesser,
  type GameRef,
  type Lookup,
  type GameVersion,
  type TagFilter,
  tagFilterTest,
  tagsOfName,
  titleKey,
  typeOfTag,
} from '../../library/index.ts';
import { nearestSentence, quoted, versionsSentence } from './by-title.ts';
import type { Route } from './places.ts';
import { nameOfSystem, systemsOfFile } from './system-names.ts';
import { matchTitle } from './titles.ts';
import { askedByName, chooseVersion, discsOf } from './versions.ts';

/** A version that differs in one of these is not the file that was asked for. */
const BINDING = ['region', 'unfinished', 'unlicensed', 'disc'];

const stemOf = (file: string): string => splitExtension(file.slice(file.search(/[^\\/]*$/)))[0];

function isSameVersion(wanted: readonly string[], { tags }: GameVersion): boolean {
  if (isLesser({ tags }) && !isLesser({ tags: [...wanted] })) return false;
  return BINDING.every((type) => {
    const ofType = (all: readonly string[]): string[] =>
      all.filter((tag) => typeOfTag(tag) === type && tag !== 'unlicensed:unlicensed');
    const asked = ofType(wanted);
    const has = ofType(tags);
    if (asked.length === 0 || asked.some((tag) => has.includes(tag))) return true;
    // An untagged file says nothing against it, and a playlist has every disc.
    if (has.length === 0) return type === 'region' || type === 'disc';
    return [...asked, ...has].includes('region:world');
  });
}

/** How many of the last folders of a route a file's path has too. */
function foldersInCommon(parts: readonly string[], file: IndexedFile): number {
  const own = [...file.path.split(path.sep), ...(file.entry ? file.entry.split('/') : [])];
  const shared = (names: string[]): number => {
    let count = 0;
    while (
      count + 2 <= Math.min(parts.length, names.length) &&
      folded(parts.at(-count - 2)!) === folded(names.at(-count - 2)!)
    )
      count++;
    return count;
  };
  return Math.max(shared(own), shared(file.path.split(path.sep)));
}

/** The library's copy of a file that is not where the route says: by its name, and then by its title and tags. */
export function findByName(lookup: Lookup, route: Route, given: string | undefined, filter: TagFilter): GameRef {
  const file = route.parts.at(-1) ?? '';
  const stem = stemOf(file);
  const extension = extensionOf(file);
  const asked = askedByName(stem, filter);
  const passes = tagFilterTest(filter);
  const alike = lookup.filesLike(stem);
  const isNamed = ({ name, path, entry }: IndexedFile): boolean =>
    [name, stemOf(entry || path), stemOf(path)].some((own) => folded(own) === folded(stem)) && passes(tagsOfName(name));

  let systems = systemsOfFile(given ?? route.system, extension);
  if (systems.length === 0) {
    systems = [...new Set((alike.some(isNamed) ? alike.filter(isNamed) : alike).map(({ system }) => system))];
    if (systems.length > 1)
      throw new UserError(
        `"${route.text}" is not here, and "${asked.title}" could be for ${quoted(systems.map(nameOfSystem))}. Start the path with the system's ID.`,
      );
  }

  for (const system of systems) {
    const named = alike.filter((file) => file.system === system && isNamed(file));
    // The name of a pack is none of its games'.
    if (
      new Set(named.map(({ key }) => key.toLowerCase())).size > 1 &&
      named.every(({ path }) => path === named[0]!.path)
    )
      continue;
    const fit = (file: IndexedFile): number =>
      (file.offline ? 0 : 1000) +
      2 * foldersInCommon(route.parts, file) +
      Number(extensionOf(file.entry || file.path) === extension);
    const [best] = named.sort((a, b) => fit(b) - fit(a));
    if (best) return lookup.refOf(best);
  }

  const wanted = tagsOfName(stem);
  const missing = `"${route.text}" is not in the library.`;
  let others: GameVersion[] = [];
  let nearest: string[] = [];
  // Consoles that share a folder have different games of the same title.
  for (const system of systems.slice(0, 1)) {
    const choose = (versions: GameVersion[]): GameVersion | undefined => {
      const candidates = wanted.some((tag) => tag.startsWith('disc:')) ? versions.flatMap(discsOf) : versions;
      others = versions.length > 0 ? versions : others;
      return chooseVersion(
        candidates.filter((version) => isSameVersion(wanted, version)),
        asked,
      );
    };
    let version = choose(lookup.versionsCalled({ system, key: titleKey(asked.title) }));
    if (!version) {
      const match = matchTitle(lookup, system, asked.title);
      if (match.cost === 0) version = choose(lookup.versionsCalled(...match.titles));
      nearest = [...match.titles.flatMap((title) => lookup.spellings(title)), ...match.nearest];
    }
    if (version) return lookup.refOf(version.files[0]);
  }
  if (others[0])
    throw new UserError(
      `${missing} ${versionsSentence(others)} To start any of them, use @${others[0].files[0].system}/${asked.title}.`,
    );
  throw new UserError(
    `${missing} ${systems[0] ? nearestSentence(nearest) : 'Check the path, or add its folder to the library.'}`,
  );
}
