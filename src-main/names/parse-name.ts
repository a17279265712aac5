import type { Game } from '../dat/index.ts';
import { type Disc, discOf } from './discs.ts';
import { isSpelledRegion, readTag, type Tag } from './read-tag.ts';
import { languagesOfRegions, regionByCode, regionByName } from './regions.ts';
import { tagsOf } from './tags.ts';
import { TITLE_VERSION } from './titles.ts';
import { type Mark, MARK_IN_TITLE } from './vocabulary.ts';

/** What a name says, by the No-Intro, Redump, TOSEC and GoodTools conventions. */
export interface NameFacts {
  /** In order. TOSEC's version in the title is the first, as if it were in brackets. */
  tags: Tag[];
  regions: string[];
  /** Those stated, or else those of its regions. */
  languages: string[];
  marks: Set<Mark>;
  /** Without "Rev" or "v": "1", "a", "1.02". */
  revision?: string;
  date?: string;
  disc?: Disc;
  isReissue: boolean;
}

const CATEGORY_MARKS = new Map<string, Mark>([
  ['demos', 'demo'],
  ['preproduction', 'prototype'],
  ['applications', 'program'],
]);

const isDate = (tag: Tag | undefined): boolean => tag?.facts[0]?.type === 'date';

/** Takes away the meaning of tags that only look like facts where they stand. */
function inContext(name: string, tags: Tag[]): Tag[] {
  const spelled = tags.findIndex(isSpelledRegion);
  return tags.map((tag, at) => {
    // In TOSEC the publisher follows the date, and may be called anything.
    const isPublisher =
      at > 0 && at <= 2 && isDate(tags[at - 1]) && name.includes(tags[at - 1]!.text + tag.text) && spelled !== 0;
    // In "Collection (A) (Korea)" the letter is no country.
    const isLetter = spelled >= 0 && tag.text.length === 3 && tag.facts[0]?.type === 'region';
    return (isPublisher && /^\(.{3,}\)$/.test(tag.text)) || isLetter ? { text: tag.text, facts: [] } : tag;
  });
}

/** Reads a game's name, or a file's without its extension. */
export function parseName(name: string): NameFacts {
  const tags = inContext(name, tagsOf(name).map(readTag));
  const version = TITLE_VERSION.exec(name);
  if (version) tags.unshift(readTag(`(${version[0].trim()})`));

  const facts: NameFacts = { tags, regions: [], languages: [], marks: new Set(), disc: discOf(name), isReissue: false };
  for (const tag of tags) {
    for (const fact of tag.facts) {
      if (fact.type === 'mark') facts.marks.add(fact.value);
      else if (fact.type === 'region' && !facts.regions.includes(fact.value)) facts.regions.push(fact.value);
      else if (fact.type === 'language' && !facts.languages.includes(fact.value)) facts.languages.push(fact.value);
      else if (fact.type === 'revision') facts.revision ??= fact.value;
      else if (fact.type === 'date' || fact.type === 'buildDate') facts.date ??= fact.value;
      else if (fact.type === 'reissue') facts.isReissue = true;
    }
  }
  const inTitle = MARK_IN_TITLE.exec(name);
  if (inTitle) facts.marks.add(inTitle.groups!.demo ? 'demo' : 'program');
  if (facts.languages.length === 0) facts.languages = languagesOfRegions(facts.regions);
  return facts;
}

/**
 * The name of a game's ROM without its extension, where that is a fuller name of the game: libretro's DATs keep
 * "(Aftermarket)" and TOSEC's fields only there. The files of a set or a folder-game are named after other things.
 */
export function romNameOf({ name, roms }: Game): string | undefined {
  const file = roms[0]?.name ?? '';
  const end = Math.max(file.lastIndexOf(')'), file.lastIndexOf(']')) + 1;
  if (end === 0 || (end === name.length && file.startsWith(name))) return undefined;
  const romName = file.slice(file.lastIndexOf('/') + 1, end);
  return roms.length === 1 || romName.startsWith(name) ? romName : undefined;
}

/** The marks that a DAT gives a game apart from its name. */
export function marksOfEntry({ bios, categories, manufacturer }: Game): Mark[] {
  const marks = categories?.flatMap((category) => CATEGORY_MARKS.get(category.toLowerCase()) ?? []) ?? [];
  if (bios) marks.push('bios');
  if (manufacturer && /bootleg/i.test(manufacturer)) marks.push('bootleg');
  if (manufacturer && /hack/i.test(manufacturer)) marks.push('hack');
  return marks;
}

/** Reads a DAT's entry: its name, and where that is silent its ROM's name and its other fields. */
export function parseGame(game: Game, name = game.name): NameFacts {
  const facts = parseName(name);
  const romName = romNameOf(game);
  const ofRom = romName === undefined ? undefined : parseName(romName);
  for (const mark of [...(ofRom?.marks ?? []), ...marksOfEntry(game)]) facts.marks.add(mark);
  facts.revision ??= ofRom?.revision;
  facts.date ??= ofRom?.date;
  facts.isReissue ||= ofRom?.isReissue ?? false;

  if (facts.regions.length === 0) facts.regions = ofRom?.regions ?? [];
  if (facts.regions.length === 0) {
    const listed = game.regions?.map((region) => regionByCode(region.toUpperCase()) ?? regionByName(region));
    facts.regions = listed?.flatMap((region) => region?.code ?? []) ?? [];
  }
  const stated = [facts, ofRom].find((one) => one?.tags.some((tag) => tag.facts[0]?.type === 'language'));
  facts.languages = stated?.languages ?? (game.languages?.length ? game.languages : languagesOfRegions(facts.regions));
  return facts;
}
