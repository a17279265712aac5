// The tags that tell releases of a game apart, rather than one game from another. Each entry is one sort of tag.
// Any tag that is not here, such as "(Disc 2)" or "(Promo)", makes a game of its own.
import { TRAIT_TAGS } from './kinds.ts';
import { LANGUAGES } from './languages.ts';
import { abbreviatedRegion, REGIONS, spelledRegions } from './regions.ts';

export interface TagSort {
  test(tag: string): boolean;
}

const anyCase = (pattern: string): RegExp => new RegExp(`^\\((?:${pattern})\\)$`, 'i');

const spelledExactly = (words: string): RegExp => new RegExp(`^\\((?:${words.replace(/\s+/g, '|')})\\)$`);

function codeList(entries: readonly { code: string }[]): RegExp {
  return anyCase(`(?:(?:${entries.map(({ code }) => code).join('|')})[,+-]? ?)+`);
}

/** Regions and languages. */
export const PLACES: readonly TagSort[] = [
  codeList(REGIONS),
  { test: (tag) => spelledRegions(tag.replace(/,(?! )/g, ', ')) !== undefined },
  ...REGIONS.map((_, row) => ({ test: (tag: string) => abbreviatedRegion(tag) === row })),
  anyCase('Latin America'),
  codeList(LANGUAGES),
];

const VERSIONS = [
  'v[\\d.]+[a-z]*|v[\\d.]*-[a-z\\d]?[a-z]*',
  '(Rev|Version) *[a-z0-9.-]*',
  'RE?-?\\d*',
  'PRG\\d',
  'Build [a-z0-9. ]+',
  'Alt( [a-z0-9. ]*)?',
  '\\d{4}-\\d\\d-\\d\\d',
  'Made in .+',
].map(anyCase);

const REISSUES = [
  'Arcade',
  '.*Virtual Console',
  'Switch Online',
  'GameCube',
  'LodgeNet',
  'Steam',
  'Evercade',
  'Disney Classic Games',
  'Limited Run Games',
  'Midway Classics',
  'QUByte Classics',
  'Retro-Bit',
  'Major Wave',
  'PSone Books',
  '.+the Best',
  'Reprint',
  'Rerelease',
  'Recalled',
  'Fukkokuban',
  'Renkaban',
].map(anyCase);

const EDITIONS = [
  ".*Collector's Edition",
  'Limited Edition',
  'Extra Box',
  'Special Pack',
  '(.+ )?Premium .+',
  '.*Genteiban',
  '.*Seisanban',
  '.*Taiouban',
  '.*Tokubetsuban',
  'Shotenban',
  '.*Preview Disc',
  'Kiosk.*',
  'Not for Resale',
  'Disc',
  'Sachen',
].map(anyCase);

const HARDWARE = [
  'NTSC|PAL|PAL-60|NTSC-PAL|PAL-NTSC|[CEVX]GA|SVGA|HGC|MDA',
  'EDC',
  'GB Compatible',
  'SGB Enhanced',
  'J-Cart',
  'NP',
  'BS',
  'ST',
  'NSS',
  'PC10',
  'VS',
  'MB',
  'MP',
  'GC',
  'SN',
  'KC',
  'WXN',
  'FDS Hack',
].map(anyCase);

// A BIOS or an enhancement chip is not a release of the game that shares its name.
const STATUSES = Object.values(TRAIT_TAGS).filter(
  (sort) => sort !== TRAIT_TAGS.bios && sort !== TRAIT_TAGS.enhancementChip,
);

const TOSEC_COUNTRIES = `AE AL AS AT AU BA BE BG BR CA CH CL CN CS CY CZ DE DK EE EG ES EU FI FR GB GR HK HR HU ID IE IL
  IN IR IS IT JO JP KR LT LU LV MN MX MY NL NO NP NZ OM PE PH PL PT QA RO RU SE SG SI SK TH TR TW US VN YU ZA`;
const TOSEC_LANGUAGES = `ar bg bs cs cy da de el en eo es et fa fi fr ga gu he hi hr hu is it ja ko lt lv ms nl no pl pt
  ro ru sk sl sq sr sv th tr ur vi yi zh`;

const TOSEC_FIELDS = [
  spelledExactly(TOSEC_COUNTRIES),
  spelledExactly(TOSEC_LANGUAGES),
  ...['[\\dx]{4}(-[\\dx]{2}){0,2}', 'M\\d+', '[CSG]W(-R)?|FW|LW|PD', 'alpha|beta|preview|pre-release|proto'].map(
    anyCase,
  ),
];

/** Versions, editions and the like. */
export const RELEASE_DETAILS: readonly TagSort[] = [
  ...VERSIONS,
  ...REISSUES,
  ...EDITIONS,
  ...HARDWARE,
  ...STATUSES,
  ...TOSEC_FIELDS,
  /^\[(\d[MS][A-Z\d]*)\]$/,
  /^\[C\]$/,
  /^\[S\]$/,
  /^\[eb\]$/,
];

/** TOSEC and GoodTools marks on a dump, such as "[a2]" or "[tr fr Traf]". A name may have any number of them. */
export const DUMP_FLAG = /^\[((a|b|cr|f|h|m|o|p|t|u|v)(\d*| .+)|tr( .+)?|!)\]$/i;

/** A ring code, a patch version or the like, which counts only as the last thing in a name. */
export const CLOSING_CODE = /^\[([A-Z\d]+(,? [A-Z\d]+)*|[vV]\d+\.\d+)\]$/;
