import { createRequire } from 'node:module';

import type * as Re2 from 're2js';

import { UserError } from '../../base/index.ts';
import { folded } from '../../files/index.ts';
import { nearest } from '../../output-path/index.ts';
import type { ListedAddon } from '../../settings/index.ts';
import { nameFault, quoteSafely } from './names.ts';

const ADDON_TYPES = ['gz.tar', 'tar', 'bare', 'uudecode.xz', 'github.master'] as const;
export type AddonType = (typeof ADDON_TYPES)[number];

/** An entry of the list, checked and with its defaults filled in. */
export interface Addon {
  name: string;
  owner: string;
  repo: string;
  pattern: string;
  type: AddonType;
}

const MAX_PATTERN_LENGTH = 200;
const MAX_REGEX_PROGRAM_SIZE = 2000;
const MAX_ADDONS = 500;
const MAX_TEXT_LENGTH = 2 ** 20;

const or = (given: string | undefined, usual: string): string => (!given || given === '.' ? usual : given);

export const nameOf = ({ name, repo }: ListedAddon): string => or(name, repo);
export const isNamed = (listed: ListedAddon, name: string): boolean => folded(nameOf(listed)) === folded(name);

/** Compiles a pattern with RE2, which takes time in proportion to the name, whatever the pattern. */
export function compilePattern(pattern: string): Re2.RE2JS {
  // Loaded here, because every command loads this file.
  const { RE2JS, RE2JSException } = createRequire(import.meta.url)('re2js') as typeof Re2;
  try {
    const program = pattern.length <= MAX_PATTERN_LENGTH ? RE2JS.compile(pattern) : undefined;
    if (program && program.programSize() <= MAX_REGEX_PROGRAM_SIZE) return program;
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    const cause = error.message.replace(/^error parsing regexp: /, '');
    throw new UserError(
      `The pattern ${quoteSafely(pattern)} is not a regular expression: ${cause}. Write .* for any text.`,
    );
  }
  throw new UserError(`The pattern ${quoteSafely(pattern)} is too large. Shorten it, or lower its counts of repeats.`);
}

export function addonOf(listed: ListedAddon): Addon {
  const { owner, repo } = listed;
  if (![owner, repo].every((part) => /^[\w.-]{1,100}$/.test(part) && !/^\.+$/.test(part))) {
    throw new UserError(
      `${quoteSafely(`${owner}/${repo}`)} is not a GitHub repository. Give its owner and its name, as in pocomane/webkeyboard.`,
    );
  }
  const type = ADDON_TYPES.find((one) => one === or(listed.type, 'gz.tar'));
  if (!type) throw new UserError(`${quoteSafely(listed.type)} is not a type of add-on. Use ${ADDON_TYPES.join(', ')}.`);
  const name = nameOf(listed);
  const fault = nameFault(name);
  if (fault) throw new UserError(`${quoteSafely(name)} ${fault}. Give the add-on another name.`);
  const pattern = or(listed.pattern, repo);
  if (type !== 'github.master') compilePattern(pattern);
  return { name, owner, repo, pattern, type };
}

export function unknownAddon(name: string, known: string[]): UserError {
  const hint = known.length > 0 ? `Did you mean ${nearest(name, known)}?` : 'The list is empty.';
  return new UserError(`There is no add-on named ${quoteSafely(name)}. ${hint}`);
}

/** Parses `OWNER REPO [PATTERN [TYPE [NAME]]]`. The first two may be `OWNER/REPO`, or the repository's address. */
export function listedFrom([first = '', ...rest]: readonly string[]): ListedAddon {
  const place = first.replace(/^https:\/\/github\.com\//, '').replace(/(\.git)?\/?$/, '');
  const start = /^[^/]+\/[^/]+$/.test(place) ? place.split('/') : [first];
  const [owner = '', repo = '', pattern = '.', type = '.', name = '.', extra] = [...start, ...rest];
  if (extra !== undefined)
    throw new UserError(`${quoteSafely(extra)} is one word too many. Give OWNER REPO [PATTERN [TYPE [NAME]]].`);
  const listed = { owner, repo, pattern, type, name };
  addonOf(listed);
  return listed;
}

/** Splits as a shell would, up to the end of the first command, and expands nothing. */
function wordsOf(line: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  for (const [piece] of line.matchAll(/'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^]/g)) {
    if (piece === ';' || (piece === '#' && word === undefined)) break;
    if (piece === '"' || piece === "'") throw new UserError('A quote is not closed.');
    if (/^\s$/.test(piece)) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else if (piece[0] === "'") word = (word ?? '') + piece.slice(1, -1);
    else if (piece[0] === '"') word = (word ?? '') + piece.slice(1, -1).replace(/\\([$`"\\])/g, '$1');
    else word = (word ?? '') + piece.at(-1)!;
  }
  return word === undefined ? words : [...words, word];
}

/** Parses the `us_package_do` lines of a text. Other lines are passed over, so a whole script will do. */
export function parseLines(text: string, source: string): ListedAddon[] {
  if (text.length > MAX_TEXT_LENGTH) throw new UserError(`${source}: it is over 1 MB. Give only the list's lines.`);
  const found: ListedAddon[] = [];
  const lines = text.split(/\r\n?|\n/);
  for (let at = 0; at < lines.length && found.length <= MAX_ADDONS; at++) {
    const number = at + 1;
    let line = lines[at]!;
    if (!/^\s*us_package_do\s+[^\s(]/.test(line)) continue;
    while (line.endsWith('\\') && line.length <= 4096) line = line.slice(0, -1) + (lines[++at] ?? '');
    try {
      if (line.length > 4096) throw new UserError('It is over 4,096 characters long.');
      const words = wordsOf(line).slice(2);
      // With no repository, a line stands for the updater script itself.
      if (words.slice(0, 2).some((word) => or(word, ''))) found.push(listedFrom(words));
    } catch (error) {
      throw new UserError(`${source}, line ${number}: ${(error as Error).message}`);
    }
  }
  if (found.length > 0) return found;
  throw new UserError(
    `${source}: it names no add-on. A line looks like: us_package_do "$1" OWNER REPO PATTERN TYPE NAME`,
  );
}

/** Adds entries to the list. Each replaces the one with its name. */
export function withAdded(list: readonly ListedAddon[], added: readonly ListedAddon[]): ListedAddon[] {
  const result = [...list];
  for (const one of added) {
    addonOf(one);
    const at = result.findIndex((other) => isNamed(other, nameOf(one)));
    if (at < 0) result.push(one);
    else result[at] = { ...result[at], ...one };
  }
  if (result.length > MAX_ADDONS) throw new UserError(`The list holds at most ${MAX_ADDONS} add-ons. Forget some.`);
  return result;
}

export function without(list: readonly ListedAddon[], names: readonly string[]): ListedAddon[] {
  for (const name of names) if (!list.some((one) => isNamed(one, name))) throw unknownAddon(name, list.map(nameOf));
  return list.filter((one) => !names.some((name) => isNamed(one, name)));
}

/** Changes the entry named `old` in its place, or adds one. It never takes another entry's name. */
export function withEdited(list: readonly ListedAddon[], entry: ListedAddon, old?: string): ListedAddon[] {
  const { name } = addonOf(entry);
  const at = old === undefined ? -1 : list.findIndex((one) => isNamed(one, old));
  if (list.some((one, index) => index !== at && isNamed(one, name)))
    throw new UserError(`The list has an add-on named ${quoteSafely(name)} already. Give this one another name.`);
  return at < 0 ? withAdded(list, [entry]) : list.map((one, index) => (index === at ? { ...one, ...entry } : one));
}
