import { UserError } from '../../base/index.ts';

export class ScriptError extends UserError {
  override name = 'ScriptError';
  /** An index into the text. The message counts from 1, as people do. */
  readonly position: number;
  readonly reason: string;

  constructor(position: number, reason: string) {
    super(`At character ${position + 1}: ${reason}`);
    this.position = position;
    this.reason = reason;
  }
}

const ESCAPES = new Map([
  ['n', '\n'],
  ['r', '\r'],
  ['t', '\t'],
]);

/** What may stand between commands. It is less than what is trimmed from an argument. */
export const isBlank = (char: string): boolean => char === ' ' || char === '\t' || char === '\n' || char === '\r';

export const isQuote = (char: string): boolean => char === '"' || char === "'";

/** A place in a script. A NUL, which pads a tag, reads as the end of the text: the empty string. */
export class Cursor {
  readonly text: string;
  at = 0;
  /** Where the latest command stopped, before its separator. */
  stop = 0;

  constructor(text: string) {
    this.text = text;
  }

  peek(): string {
    const code = this.text.codePointAt(this.at);
    return code ? String.fromCodePoint(code) : '';
  }

  next(): string {
    const char = this.peek();
    this.at += char.length;
    return char;
  }

  take(char: string): boolean {
    const isNext = this.peek() === char;
    if (isNext) this.at += char.length;
    return isNext;
  }

  takeWhile(accepts: (char: string) => boolean): string {
    const from = this.at;
    for (let char = this.peek(); char && accepts(char); char = this.peek()) this.at += char.length;
    return this.text.slice(from, this.at);
  }

  /** Steps over the end of a command, if one is here: `||`, a NUL, or the end of the text with or without a `|`. */
  takeEnd(): boolean {
    const from = this.at;
    if (!this.peek()) {
      this.at = Math.min(from + 1, this.text.length);
    } else if (!this.take('|') || (this.peek() && !this.take('|'))) {
      this.at = from;
      return false;
    }
    this.stop = from;
    return true;
  }

  /** What the `^` just read stands for. At the end of the text, that is itself. */
  escaped(): string {
    const char = this.next();
    return ESCAPES.get(char) ?? (char || '^');
  }
}
