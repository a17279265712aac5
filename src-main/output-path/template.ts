import { UserError } from '../base/index.ts';
import type { Game } from '../dat/index.ts';
import { languagesOf, regionsOf, typeOf } from '../names/index.ts';
import { splitExtension } from '../files/index.ts';
import { BUILT_IN_CONSOLES, type Console, type ConsoleTable } from './consoles.ts';
import { legalName, legalPath } from './legal-names.ts';
import { parseSteps } from './steps.ts';
import { FIXED_TOKENS, type FixedToken, FRONTEND_NAMES } from './tokens.ts';

export interface Template {
  /** The folders before the first token. Undefined when the path starts at the input's own folder. */
  root?: string;
  /** The folders from there on. In each, the odd items are tokens and the even ones text. */
  steps: string[][];
  tokens: string[];
  consoles: ConsoleTable;
}

/** One output file, as far as tokens are concerned. */
export interface Subject {
  dat: { name: string; description: string };
  game: Game;
  console?: Console;
  /** The input file's folder, as the user would spell it. */
  inputDirname: string;
  outputBasename: string;
}

/** Folders below the root, with `/` between their steps; or the reason why the file has no place. */
export type Expansion = { folders: string[] } | { missing: string };

/** Throws a UserError for a token that is not known. */
export function parseTemplate(text: string, consoles = BUILT_IN_CONSOLES): Template {
  const known = [...consoles.tokens, ...Object.keys(FIXED_TOKENS)];
  const parsed = parseSteps(text, known);
  const first = parsed.findIndex((pieces) => pieces.length > 1);
  const steps = first < 0 ? [] : parsed.slice(first).filter(([text, token]) => token || (text && text !== '.'));
  if (steps.some(([text, token]) => text === '..' && !token)) {
    throw new UserError('The output path cannot go up with ".." after a token.');
  }
  const tokens = [...new Set(steps.flatMap((pieces) => pieces.filter((_, at) => at % 2)))];
  if (first === 0 && steps[0]!.join('|') === '|inputDirname|') return { steps: steps.slice(1), tokens, consoles };
  const fixed = (first < 0 ? parsed : parsed.slice(0, first)).map(([name]) => name).join('/');
  const root = first < 0 ? fixed : first === 0 ? '.' : `${fixed}/`;
  return { root, steps, tokens, consoles };
}

const VALUES: Record<FixedToken, (subject: Subject) => readonly string[]> = {
  datName: ({ dat }) => [dat.name],
  datDescription: ({ dat }) => [dat.description],
  region: ({ game }) => regionsOf(game),
  language: ({ game }) => languagesOf(game),
  type: ({ game }) => [typeOf(game)],
  category: ({ game }) => game.categories ?? [],
  genre: ({ game }) => (game.genre ? [game.genre] : []),
  inputDirname: ({ inputDirname }) => [inputDirname],
  outputBasename: ({ outputBasename }) => [outputBasename],
  outputName: ({ outputBasename }) => [splitExtension(outputBasename)[0]],
  outputExt: ({ outputBasename }) => [splitExtension(outputBasename)[1].slice(1) || '-'],
};

/** Values that are paths in their own right. Any other value stays one name, whatever it holds. */
function asText(token: string, value: string, isConsole: boolean): string {
  if (!isConsole && token !== 'inputDirname') return value.replace(/[\\/]/g, '_');
  return value === '.' ? '' : legalPath(value);
}

function whyMissing(token: string, { console }: Subject, isConsole: boolean): string {
  if (!isConsole) return `It has no ${token} for {${token}}`;
  if (!console) return `Neither the DAT's name nor the extension tells its console, which {${token}} needs`;
  const frontend = FRONTEND_NAMES[token as keyof typeof FRONTEND_NAMES] as string | undefined;
  return `${console.name} has no folder ${frontend ? `on ${frontend}` : `for {${token}}`}`;
}

/** Fills in a template's tokens. Gives a folder for each combination of their values. */
export function expand({ steps, tokens, consoles }: Template, subject: Subject): Expansion {
  let combinations: Record<string, string>[] = [Object.create(null)];
  for (const token of tokens) {
    const isConsole = consoles.tokens.includes(token);
    const folder = isConsole ? subject.console?.folders[token] : undefined;
    const values = isConsole ? (folder ? [folder] : []) : VALUES[token as FixedToken](subject);
    if (values.length === 0) return { missing: whyMissing(token, subject, isConsole) };
    combinations = combinations.flatMap((chosen) =>
      values.map((value) => ({ ...chosen, [token]: asText(token, value, isConsole) })),
    );
  }
  const folders = combinations.map((chosen) =>
    steps
      .flatMap((pieces) =>
        pieces
          .map((piece, at) => (at % 2 ? chosen[piece] : piece))
          .join('')
          .split('/'),
      )
      .filter((name) => name !== '')
      .map(legalName)
      .join('/'),
  );
  return { folders: folders.length > 1 ? [...new Set(folders)] : folders };
}
