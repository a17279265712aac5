import { DEMO_WORDS, PROGRAM_WORDS } from './kinds.ts';
import { TAG, tagReader } from './tags.ts';
import { CLOSING_CODE, DUMP_FLAG, PLACES, RELEASE_DETAILS, type TagSort } from './variant-tags.ts';

/** TOSEC's "Title v1.1 (1999)". */
const VERSION_IN_TITLE = / v\d+\.\d+(?=[ ([])/i;
/** "NHL '97" is "NHL 97". */
const YEAR_APOSTROPHE = /'(?=\d\d)/;

/** Drops one tag of each sort from a name. As in igir a second one stays: "X (Version 3.5) (Rev 1)" is not "X". */
function tagDropper(sorts: readonly TagSort[], always?: RegExp): (name: string) => string {
  const read = tagReader((tag) => always?.test(tag) || sorts.filter((sort) => sort.test(tag)));
  return (name) => {
    const used: TagSort[] = [];
    return name.replace(TAG, (tag) => {
      const reading = read(tag);
      if (reading === true) return '';
      const sort = reading.find((candidate) => !used.includes(candidate));
      if (!sort) return tag;
      used.push(sort);
      return '';
    });
  };
}

const dropPlaces = tagDropper(PLACES);
const dropDetails = tagDropper(RELEASE_DETAILS, DUMP_FLAG);
const isClosingCode = tagReader((tag) => CLOSING_CODE.test(tag));

function dropClosingCode(name: string): string {
  const at = name.endsWith(']') ? name.lastIndexOf('[') : -1;
  return at >= 0 && isClosingCode(name.slice(at)) ? name.slice(0, at) : name;
}

function tidy(text: string): string {
  const trimmed = text.trim();
  return trimmed.includes('  ') ? trimmed.replace(/ +/g, ' ') : trimmed;
}

/** What all releases of a game are called, and whether this name adds no more to it than regions and languages. */
export function familyNameOf(name: string): { family: string; plain: boolean } {
  const placeless = tidy(dropPlaces(name));
  const family = tidy(
    dropDetails(dropClosingCode(placeless).replace(VERSION_IN_TITLE, ''))
      .replace(DEMO_WORDS, '')
      .replace(PROGRAM_WORDS, '')
      .replace(YEAR_APOSTROPHE, ''),
  );
  return { family, plain: family === placeless };
}
