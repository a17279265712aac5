// `--single` compares names as igir does: it overlooks one tag of each sort that it knows, and any other tag, such as
// "(Disc 2)" or "(Promo)", makes another game.
import { LANGUAGES } from '../languages.ts';
import { readTag } from '../read-tag.ts';
import { TAG, tagReader } from '../tags.ts';
import { MARK_IN_TITLE } from '../vocabulary.ts';
import { abbreviatedRegion, DEMO_DISCS, marksOfTag, REGIONS, spelledRegions } from './reading.ts';

const listOf = (text: string): string[] => text.trim().split(/\s*[,\n]\s*/);

/** Of all reissues, editions and hardware, igir knows only these. A star stands for any text. */
const KNOWN_PHRASES = listOf(`
  *collector's edition, *genteiban, *premium *, *preview disc, *seisanban, * the best, *taiouban, *tokubetsuban
  *virtual console, arcade, bs, build *, disc, disney classic games, edc, evercade, extra box, fds hack, fukkokuban
  gamecube, gb compatible, gc, j-cart, kc, kiosk*, limited edition, limited run games, lodgenet, made in *, major wave
  mb, midway classics, mp, not for resale, np, nss, pc10, psone books, qubyte classics, recalled, renkaban, reprint
  rerelease, retro-bit, sachen, sgb enhanced, shotenban, sn, special pack, st, steam, switch online, vs, wxn`).map(
  (phrase) => new RegExp(`^${phrase.replaceAll('*', '.*')}$`),
);
const DISPLAYS = listOf('cga, ega, vga, xga, svga, hgc, mda');
const TOSEC_STAGES = listOf('alpha, beta, preview, pre-release, proto');

const PLACE_CODES = [REGIONS, LANGUAGES].map((rows) => new Set(rows.map(({ code }) => code)));

function placeSorts(tag: string): string[] {
  if (!tag.startsWith('(')) return [];
  const words = tag
    .slice(1, -1)
    .toUpperCase()
    .split(/[,+-] ?/);
  const [areRegions, areLanguages] = PLACE_CODES.map((codes) => words.every((word) => codes.has(word)));
  return [
    areRegions && 'region codes',
    spelledRegions(tag.replace(/,(?! )/g, ', ')) && 'region names',
    abbreviatedRegion(tag),
    tag.toLowerCase() === '(latin america)' && tag,
    areLanguages && 'languages',
  ].filter((sort) => typeof sort === 'string');
}

/** The ways to number a release, each of which is a sort. */
const NUMBERINGS = [
  /^v(?:[\d.]+|[\d.]*-[a-z\d]?)[a-z]*$/,
  /^(?:rev|version) *[a-z\d.-]*$/,
  /^re?-?\d*$/,
  /^prg\d$/,
  /^alt(?: [a-z\d. ]*)?$/,
  /^m\d+$/,
];

function detailSorts(tag: string): unknown[] {
  // A BIOS or an enhancement chip is not a release of the game that shares its name.
  const sorts: unknown[] = marksOfTag(tag).filter((mark) => mark !== 'bios' && mark !== 'chip');
  if (tag.startsWith('[')) return /^\[(?:C|S|eb|\d[MS][A-Z\d]*)\]$/.test(tag) ? [tag] : sorts;
  const text = tag.slice(1, -1);
  const phrase = text.toLowerCase();
  const type = readTag(tag).facts[0]?.type;
  sorts.push(...[...NUMBERINGS, ...KNOWN_PHRASES].filter((pattern) => pattern.test(phrase)));
  if (/^\d{4}-\d\d-\d\d$/.test(text)) sorts.push('full date');
  if (/^[\dx]{4}(?:-[\dx]{2}){0,2}$/.test(phrase)) sorts.push('date');
  if (!text.includes(',') && (type === 'video' || type === 'copyright')) sorts.push(type);
  if (text.length === 2 && type === 'region' && text === text.toUpperCase()) sorts.push('country');
  if (text.length === 2 && type === 'language' && text === phrase) sorts.push('language');
  if (DISPLAYS.includes(phrase)) sorts.push('video');
  if (TOSEC_STAGES.includes(phrase)) sorts.push('stage');
  return sorts;
}

/** A name may have any number of dump flags, such as "[a2]" or "[tr fr Traf]". */
const DUMP_FLAG = /^\[(?:(?:[abfhmoptuv]|cr)(?:\d*| .+)|tr(?: .+)?|!)\]$/i;
/** A ring code, a patch's version or the like, which counts only as the last thing in a name. */
const isClosingCode = tagReader((tag) => /^\[(?:[A-Z\d]+(?:,? [A-Z\d]+)*|[vV]\d+\.\d+)\]$/.test(tag));
const VERSION_IN_TITLE = / v\d+\.\d+(?=[ ([])/i;
/** "NHL '97" is "NHL 97". */
const YEAR_APOSTROPHE = /'(?=\d\d)/;

/** Drops one tag of each sort from a name. A second one stays: "X (Version 3.5) (Rev 1)" is not "X". */
function tagDropper(sortsOf: (tag: string) => unknown[], always?: RegExp): (name: string) => string {
  const read = tagReader((tag) => always?.test(tag) || sortsOf(tag));
  return (name) => {
    const used: unknown[] = [];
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

const dropPlaces = tagDropper(placeSorts);
const dropDetails = tagDropper(detailSorts, DUMP_FLAG);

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
      .replace(MARK_IN_TITLE, '')
      .replace(DEMO_DISCS, '')
      .replace(YEAR_APOSTROPHE, ''),
  );
  return { family, plain: family === placeless };
}
