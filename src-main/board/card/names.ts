// A FAT folder knows each file by a long name and an 8.3 name. Both kinds must be unique in it, whatever their case.

const MAX_NAME_LENGTH = 255;
const SHORT_LETTER = "A-Z0-9!#$%&'()@^_`{}~-";
const IS_SHORT = new RegExp(`^[${SHORT_LETTER}]{1,8}(\\.[${SHORT_LETTER}]{1,3})?$`, 'i');
const NOT_SHORT = new RegExp(`[^${SHORT_LETTER}]`, 'gu');

export interface FatName {
  /** With its dot, in ASCII: the board's programs know no code page. */
  short: string;
  /** Undefined where the short name says it all. */
  long?: string;
}

/** How many of a folder's 32-byte entries a file takes up. */
export const slotsOf = ({ long }: FatName): number => 1 + Math.ceil((long?.length ?? 0) / 13);

function split(name: string): [stem: string, extension: string] {
  const dot = name.lastIndexOf('.');
  return dot > 0 ? [name.slice(0, dot), name.slice(dot)] : [name, ''];
}

const legal = (name: string): string =>
  name
    .normalize()
    .replace(/[\p{Cc}"*/:<>?\\|\uffff]/gu, '_')
    .replace(/[. ]$/, '_');

/** Puts `mark` before the extension, and shortens the name to make room. */
function marked(name: string, mark: string): string {
  const [stem, extension] = split(name);
  const ending = mark + extension.slice(0, MAX_NAME_LENGTH / 2);
  if (name.length + mark.length <= MAX_NAME_LENGTH) return stem + mark + extension;
  return stem.slice(0, MAX_NAME_LENGTH - ending.length) + ending;
}

const plain = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/[\p{M}. ]/gu, '')
    .toUpperCase()
    .replace(NOT_SHORT, '_');

/** Names the files of one folder, in the order given. */
export function fatNames(names: string[]): FatName[] {
  const taken = new Set<string>();
  // Going on from the last number keeps thousands of like names from taking quadratic time.
  const lastNumbers = new Map<string, number>();
  const claim = (name: string): boolean => !taken.has(name.toUpperCase()) && !!taken.add(name.toUpperCase());
  const numbered = (family: string, first: number, nameFor: (number: number) => string): string => {
    let number = lastNumbers.get(family) ?? first;
    while (!claim(nameFor(number))) number++;
    lastNumbers.set(family, number);
    return nameFor(number);
  };

  // Names that need no change go first, so that a program which opens SONG.YM gets the file of that name.
  const isKept = names.map((name) => name === marked(legal(name), '') && claim(name));
  const longNames = names.map((name, at) => {
    if (isKept[at]) return name;
    const wanted = legal(name);
    return numbered(wanted.toUpperCase(), 1, (number) => marked(wanted, number > 1 ? ` (${number})` : ''));
  });

  return longNames.map((long) => {
    if (IS_SHORT.test(long)) return long === long.toUpperCase() ? { short: long } : { short: long.toUpperCase(), long };
    const [stem, extension] = split(long).map(plain) as [string, string];
    const start = stem.slice(0, 6) || '_';
    const ending = extension && `.${extension.slice(0, 3)}`;
    const short = numbered(`${start}/${ending}`, 1, (number) => {
      return `${start.slice(0, 7 - String(number).length)}~${number}${ending}`;
    });
    return { short, long };
  });
}
