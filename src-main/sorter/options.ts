import { UserError } from '../base/index.ts';
import { readText, statOf } from '../files/index.ts';
import { nearest, parsePattern } from '../output-path/index.ts';
import { KINDS } from '../names/index.ts';
import { systemById, SYSTEMS } from '../systems/index.ts';
import {
  CHECKSUMS,
  type Flag,
  type FlagName,
  FLAGS,
  kindFlag,
  type SortOptions,
  spellFlag,
  type Verb,
  VERBS,
} from './flags.ts';

const WRITING: readonly Verb[] = ['copy', 'move', 'link'];

export function writingVerb({ verbs }: Pick<SortOptions, 'verbs'>): Verb | undefined {
  return verbs.find((verb) => WRITING.includes(verb));
}

function oneOf(name: string, given: string, choices: readonly string[]): string {
  const plain = (word: string): string => word.toLowerCase().replace(/^\./, '');
  const found = choices.find((choice) => plain(choice) === plain(given));
  if (found) return found;
  throw new UserError(`${spellFlag(name)} does not know "${given}". Choose from ${choices.join(', ')}.`);
}

function readValue(name: string, flag: Flag, given: unknown): unknown {
  const wrong = (what: string): Error =>
    new UserError(`${spellFlag(name)} needs ${what}, not ${JSON.stringify(given)}.`);
  if (flag.type === 'switch') {
    if (typeof given !== 'boolean') throw wrong('true or false');
    return given;
  }
  if (flag.type === 'number') {
    const value = typeof given === 'string' && given.trim() !== '' ? Number(given) : given;
    if (!Number.isInteger(value) || (value as number) < 0 || (value as number) > 1e6) throw wrong('a whole number');
    return value;
  }
  const texts: unknown[] = Array.isArray(given) ? given : [given];
  if (!texts.every((text): text is string => typeof text === 'string' && !text.includes('\0'))) throw wrong('text');
  if (['paths', 'patterns', 'names'].includes(flag.type)) return texts.filter((text) => text !== '');
  if (flag.type === 'list') {
    const items = texts.flatMap((text) => text.split(',').map((item) => item.trim())).filter((item) => item !== '');
    return [...new Set(items.map((item) => (flag.choices ? oneOf(name, item, flag.choices) : item)))];
  }
  if (texts.length !== 1) throw wrong('one value');
  return flag.choices ? oneOf(name, texts[0]!.trim(), flag.choices) : texts[0];
}

/** Makes whole options from some of them, however they were typed or stored. It does not ask whether they fit together. */
export function readOptions(given: Record<string, unknown>): SortOptions {
  const { verbs = [], ...flags } = given;
  if (!Array.isArray(verbs)) throw new UserError('The verbs must be a list.');
  for (const verb of verbs) {
    if (Object.hasOwn(VERBS, verb)) continue;
    throw new UserError(`Unknown verb "${verb}". Did you mean "${nearest(String(verb), Object.keys(VERBS))}"?`);
  }
  const options: Record<string, unknown> = { verbs: Object.keys(VERBS).filter((verb) => verbs.includes(verb)) };
  for (const [name, { initial }] of Object.entries(FLAGS)) options[name] = structuredClone(initial);
  for (const [name, value] of Object.entries(flags)) {
    if (!Object.hasOwn(FLAGS, name)) {
      throw new UserError(
        `Unknown option ${spellFlag(name)}. Did you mean ${spellFlag(nearest(name, Object.keys(FLAGS))!)}?`,
      );
    }
    if (value !== undefined) options[name] = readValue(name, FLAGS[name as FlagName], value);
  }
  return options as SortOptions;
}

/** Only the options that differ from their defaults. */
export function changedOptions(options: SortOptions): Partial<Omit<SortOptions, 'verbs'>> {
  const names = (Object.keys(FLAGS) as FlagName[]).filter(
    (name) => String(options[name]) !== String(FLAGS[name].initial),
  );
  return Object.fromEntries(names.map((name) => [name, options[name]]));
}

/** Refuses options that cannot work together. */
export function checkOptions(options: SortOptions): void {
  const has = (verb: Verb): boolean => options.verbs.includes(verb);
  const writing = writingVerb(options);
  const refuseIf = (condition: unknown, message: string): void => {
    if (condition) throw new UserError(message);
  };
  refuseIf(options.verbs.length === 0, 'Say what to do: copy, move, link, test, playlist, report, fixdat or dir2dat.');
  refuseIf(WRITING.filter(has).length > 1, 'Choose one of copy, move and link.');
  refuseIf(has('extract') && has('zip'), 'Choose one of extract and zip.');
  for (const verb of ['extract', 'zip'] as const)
    refuseIf(has(verb) && !has('copy') && !has('move'), `${verb} needs copy or move.`);
  refuseIf(has('clean') && !writing, 'clean needs copy, move or link.');
  refuseIf(writing && !options.output, `${writing} needs --output: the folder to sort into.`);
  const needsInput = options.verbs.some((verb) => verb !== 'fixdat');
  refuseIf(needsInput && options.input.length === 0, 'Name your ROMs with --input.');
  for (const verb of ['report', 'fixdat'] as const)
    refuseIf(has(verb) && options.dat.length === 0, `${verb} needs --dat.`);
  refuseIf(options.patch.length > 0 && has('link'), 'A link cannot be patched: use copy with --patch.');
  refuseIf(options.patchOnly && options.patch.length === 0, '--patch-only needs --patch.');
  refuseIf(options.convertToChd && !has('copy') && !has('move'), '--convert-to-chd needs copy or move.');
  refuseIf(options.dirLetterGroup && !options.dirLetterLimit, '--dir-letter-group needs --dir-letter-limit.');
  refuseIf(
    options.dirLetterCount < 1 || options.dirLetterCount > 100,
    '--dir-letter-count needs a number from 1 to 100.',
  );
  refuseIf(
    CHECKSUMS.indexOf(options.inputChecksumMin) > CHECKSUMS.indexOf(options.inputChecksumMax) &&
      options.inputChecksumMax !== 'SHA1',
    '--input-checksum-min cannot be stronger than --input-checksum-max.',
  );
  refuseIf(
    options.inputChecksumQuick && options.inputChecksumMin !== 'CRC32',
    '--input-checksum-quick reads only CRC32, so it cannot go with --input-checksum-min.',
  );
  for (const kind of KINDS) {
    refuseIf(
      options[kindFlag('no', kind)] && options[kindFlag('only', kind)],
      `Choose one of --no-${kind} and --only-${kind}.`,
    );
  }
  for (const name of Object.keys(changedOptions(options))) {
    const isPreference = name.startsWith('prefer') && !name.startsWith('preferFile');
    refuseIf(
      (isPreference || name === 'keepVersion') && !options.single && !options.onePerTitle,
      `${spellFlag(name)} needs --single or --one-per-title.`,
    );
  }
  refuseIf(options.cloneList.length > 0 && !options.onePerTitle, '--clone-list needs --one-per-title.');
  for (const name of options.filterSystem) {
    if (systemById(name)) continue;
    const known = SYSTEMS.flatMap(({ id, aliases = [] }) => [id, ...aliases]);
    throw new UserError(`--filter-system does not know "${name}". Did you mean ${nearest(name, known)}?`);
  }
}

/** Which flags take effect only in certain runs, and what each needs. */
const NEEDS: [flags: RegExp, what: string, applies: (options: SortOptions) => unknown][] = [
  [/^zip/, 'zip', ({ verbs }) => verbs.includes('zip')],
  [/^clean/, 'clean', ({ verbs }) => verbs.includes('clean')],
  [/^playlist/, 'playlist', ({ verbs }) => verbs.includes('playlist')],
  [/^report/, 'report', ({ verbs }) => verbs.includes('report')],
  [/^fixdat/, 'fixdat', ({ verbs }) => verbs.includes('fixdat')],
  [/^dir2dat/, 'dir2dat', ({ verbs }) => verbs.includes('dir2dat')],
  [/^move/, 'move', ({ verbs }) => verbs.includes('move')],
  [/^linkMode/, 'link', ({ verbs }) => verbs.includes('link')],
  [/^symlink/, 'link --link-mode symlink', ({ verbs, linkMode }) => verbs.includes('link') && linkMode === 'symlink'],
  [/^patchExclude/, '--patch', ({ patch }) => patch.length > 0],
  [/^patch$/, 'copy or move', writingVerb],
  [/^dirLetter./, '--dir-letter', ({ dirLetter }) => dirLetter],
  [/^(dir[A-Z]|overwrite|removeHeaders|trimAddPadding)/, 'copy, move or link', writingVerb],
  [/^dat(Exclude|Name|Description)/, '--dat', ({ dat }) => dat.length > 0],
];

/** Explains the flags that were given but change nothing. */
export function idleFlags(options: SortOptions): string[] {
  return Object.keys(changedOptions(options)).flatMap((name) => {
    if (name === 'datThreads')
      return '--dat-threads has no effect: all DATs are planned together, and then files are written in parallel.';
    if (name === 'single' && options.onePerTitle) return '--single has no effect beside --one-per-title.';
    const need = NEEDS.find(([flags, , applies]) => flags.test(name) && !applies(options));
    return need ? `${spellFlag(name)} has no effect without ${need[1]}.` : [];
  });
}

type PatternFlag = { [Name in FlagName]: Name extends `${string}Regex${string}` ? Name : never }[FlagName];

/** Each value is an expression, or a file with one on each line. */
export function patternsOf<N extends PatternFlag>(options: Pick<SortOptions, N>, name: N): RegExp[] {
  const linesOf = (file: string): string[] =>
    readText(file)
      .split('\n')
      .filter((line) => line.trim() !== '');
  const texts = (options[name] as string[]).flatMap((value) => (statOf(value)?.isFile() ? linesOf(value) : value));
  try {
    return texts.map(parsePattern);
  } catch (error) {
    throw new UserError(`${spellFlag(name)}: ${(error as Error).message}`);
  }
}
