import { discMarkOf } from './discs.ts';
import { TAG, tagsOf } from './tags.ts';

/** TOSEC puts the version at the end of the title. */
export const TITLE_VERSION = / (?:v\d+\.\d+\w?|Rev (?:\d+|[A-Z]))(?= ?[([]|$)/;
const ONLY_TAGS = /^(?: ?(?:\([^()[\]]*\)|\[[^()[\]]*\]))+$/;
const NEEDS_TIDYING = /[,([]|^\s|\s$|\s\s|[^\S ]| (?:v\d|rev )|dis[ck]|cd|dvd|tape|side|taikenban|trial|barai|program/i;

/** Catalogues move a leading article behind the main title, so that names sort by the next word. */
const TRAILING_ARTICLE = /, (The|An?|Les?|La|L'|Une?|Der|Die|Das|Eine?|El|Los|Las|Il|Lo|Gli|Os|As|De|Het)$/;

function articleFirst(part: string): string {
  const match = TRAILING_ARTICLE.exec(part);
  if (!match) return part;
  const article = match[1]!;
  return article + (article.endsWith("'") ? '' : ' ') + part.slice(0, match.index);
}

/** Gives the title to show: "The Legend of Zelda" for "Legend of Zelda, The (USA)". A name of tags alone is kept. */
export function titleOf(name: string): string {
  // The second pass takes the outer half of a tag that holds another.
  const bare = name.replace(TAG, ' ').replace(TAG, ' ').replace(/\s+/g, ' ').trim();
  if (bare === '') return name;
  if (!bare.includes(', ')) return bare;
  return bare
    .split(/( [-~+] )/)
    .map(articleFirst)
    .join('');
}

type PlainName = readonly [title: string, tags: string];

let lastName = '';
let lastSplit: PlainName | undefined;

/** Splits a name into a title that needs no tidying and nothing but tags, as most names allow. */
export function splitPlainName(name: string): PlainName | undefined {
  // Indexing asks several times in a row about each name.
  if (name !== lastName) lastSplit = split(name);
  lastName = name;
  return lastSplit;
}

function split(name: string): PlainName | undefined {
  const at = name.indexOf(' (');
  if (at < 1 || !ONLY_TAGS.test(name.slice(at))) return undefined;
  const title = name.slice(0, at);
  return NEEDS_TIDYING.test(title) ? undefined : [title, name.slice(at)];
}

/** The title that a game's revisions and discs share. */
export function sharedTitle(name: string): string {
  const plain = splitPlainName(name);
  if (plain) return plain[0];
  return titleOf((discMarkOf(name)?.before || name).replace(TITLE_VERSION, ''));
}

/** A name's tags as it spells them: "USA · Rev 1". */
export function labelOf(name: string): string {
  const tags = tagsOf(name).map((tag) => tag.slice(1, -1));
  return [...(TITLE_VERSION.exec(name) ?? []), ...tags].join(' · ').trim();
}
