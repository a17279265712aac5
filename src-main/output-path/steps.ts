import path from 'node:path';

import { UserError } from '../base/index.ts';
import { expandHome, statOf } from '../files/index.ts';
import { nearest } from './nearest.ts';
import { TOKENS } from './tokens.ts';

/** A doubled bracket, a token in either kind of bracket, or a brace on its own. */
const MARKUP = /([{}<>])\1|\{([^{}]*)\}|<([^<>]*)>|[{}]/g;
/** Windows names volumes so. */
const GUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const SEPARATOR = path.sep === '/' ? '/' : /[\\/]/;
const HOW_TO_ESCAPE = 'For a bracket that is part of a name, write it twice.';

const isFolder = (names: readonly string[]): boolean => statOf(expandHome(names.join('/')))?.isDirectory() ?? false;

/** Splits one folder name into text and tokens. The odd items are the tokens. */
function piecesOf(step: string, known: readonly string[]): string[] {
  const pieces: string[] = [];
  let text = '';
  let from = 0;
  for (const { 0: spelled, 1: doubled, 2: braced, 3: angled, index } of step.matchAll(MARKUP)) {
    const name = braced ?? angled;
    text += step.slice(from, index);
    from = index + spelled.length;
    if (doubled) text += doubled;
    else if (name === undefined) {
      throw new UserError(`A brace in "${step}" of the output path has no partner. ${HOW_TO_ESCAPE}`);
    } else if (GUID.test(name)) text += spelled;
    else if (known.includes(name)) {
      pieces.push(text, name);
      text = '';
    } else {
      const likely = nearest(name.trim(), known);
      throw new UserError(`Unknown token ${spelled} in the output path. Did you mean {${likely}}? ${HOW_TO_ESCAPE}`);
    }
  }
  return [...pieces, text + step.slice(from)];
}

/** As `piecesOf`, but takes the name of a folder that exists in `parents` literally, unless it spells real tokens. */
function parseStep(step: string, known: readonly string[], parents: readonly string[] | undefined): string[] {
  if (!/[{}<>]/.test(step)) return [step];
  const exists = (name: string): boolean => parents !== undefined && isFolder([...parents, name]);
  let pieces: string[];
  try {
    pieces = piecesOf(step, known);
  } catch (error) {
    if (exists(step)) return [step];
    throw error;
  }
  if (pieces.length === 1 && exists(pieces[0]!)) return pieces;
  if (pieces.length === 1 && exists(step)) return [step];
  // Other programs write their tokens with two braces, and a folder called "{mister}" is never what was meant.
  const doubled = known.find((name) => pieces.some((text, at) => at % 2 === 0 && text.includes(`{${name}}`)));
  if (doubled) throw new UserError(`Unknown token {{${doubled}}} in the output path. Did you mean {${doubled}}?`);
  return pieces;
}

/** Splits an output path into folder names, and each of those into text (the even items) and tokens. */
export function parseSteps(text: string, known: readonly string[]): string[][] {
  const steps: string[][] = [];
  // A backslash before a token is a separator everywhere: it is how Windows users' scripts arrive.
  for (const step of text.replace(/\\(?=([{<])(?!\1))/g, '/').split(SEPARATOR)) {
    const isFixed = steps.every((pieces) => pieces.length === 1);
    steps.push(parseStep(step, known, isFixed ? steps.flat() : undefined));
  }
  return steps;
}

const BUILT_IN_TOKEN = new RegExp(TOKENS.map(({ name }) => `\\{${name}\\}|<${name}>`).join('|'));

/**
 * Writes a folder's path as an output path that means that very folder, by doubling its brackets. A name that spells
 * a token and is no folder stays a token, because saved profiles have tokens in their destinations.
 */
export function escapeOutputPath(folder: string): string {
  return folder.replace(path.sep === '/' ? /[^/]+/g : /[^\\/]+/g, (name, at: number) => {
    const isToken = BUILT_IN_TOKEN.test(name) && !isFolder([folder.slice(0, at) + name]);
    return isToken ? name : name.replace(/[{}<>]/g, '$&$&');
  });
}
