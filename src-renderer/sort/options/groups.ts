import { DRIVES, RECOGNISING, REPORTS } from './checking.ts';
import { GAMES_BY_NAME, INPUT_FILES, KINDS_OF_RELEASE, SOME_DATS, VERSIONS } from './choosing.ts';
import { ON_SCREEN } from './on-screen.ts';
import type { OptionGroup, Wording } from './wording.ts';
import { CHANGING_ROMS, DISCS_AND_ARCADE, FOLDERS, REPLACING, ZIPS_AND_LINKS } from './writing.ts';

/** What "More options" shows, the most often wanted first. */
export const OPTION_GROUPS: readonly OptionGroup[] = [
  GAMES_BY_NAME,
  KINDS_OF_RELEASE,
  VERSIONS,
  FOLDERS,
  REPLACING,
  DISCS_AND_ARCADE,
  ZIPS_AND_LINKS,
  CHANGING_ROMS,
  INPUT_FILES,
  SOME_DATS,
  REPORTS,
  RECOGNISING,
  DRIVES,
];

const WORDINGS = new Map<string, Wording>(
  [ON_SCREEN, ...OPTION_GROUPS.map(({ options }) => options)].flatMap((options) => Object.entries(options)),
);

export const isKindOfRelease = (name: string): boolean => Object.hasOwn(KINDS_OF_RELEASE.options, name);

/** The wording of one of the sorter's options. `noDemo` and `onlyDemo` share that of their kind. */
export function wordingOf(option: string): Wording | undefined {
  return WORDINGS.get(option) ?? WORDINGS.get(option.replace(/^(no|only)(?=[A-Z])/, ''));
}

/** Puts the window's labels in place of the command line's flags in one of the sorter's messages. */
export function withLabels(message: string): string {
  if (!message.includes('--')) return message;
  return message.replace(/(?<=^|\s)--([a-z][a-z\d-]*)(?=[\s,;:]|\.?$|\. )/g, (flag, words: string) => {
    const wording = wordingOf(words.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase()));
    return wording ? `“${wording.label}”` : flag;
  });
}
