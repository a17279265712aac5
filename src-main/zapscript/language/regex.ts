import { RE2JS, RE2JSException } from 're2js';
import { UserError } from '../../base/index.ts';
import { MAX_REGEX_LENGTH, MAX_REGEX_SIZE } from './limits.ts';

export function compileProgram(pattern: string): RE2JS {
  if (pattern.length > MAX_REGEX_LENGTH) {
    throw new UserError(
      `A regular expression is at most ${MAX_REGEX_LENGTH} characters long. Shorten "${pattern.slice(0, 30)}…".`,
    );
  }
  let program: RE2JS;
  try {
    program = RE2JS.compile(pattern);
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    const cause = error.message.replace(/^error parsing regexp: /, '');
    throw new UserError(
      `"${pattern}" is not a regular expression: ${cause}. Use RE2's syntax, which has no lookaround or backreferences.`,
    );
  }
  if (program.programSize() > MAX_REGEX_SIZE) {
    throw new UserError(`The regular expression "${pattern}" is too large. Lower its counts of repeats.`);
  }
  return program;
}

/** Whether the pattern, in Go's syntax, is found anywhere in a text. It takes time in proportion to the text. */
export function compileRegex(pattern: string): (text: string) => boolean {
  const program = compileProgram(pattern);
  return (text) => program.test(text);
}
