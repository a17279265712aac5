import { UserError } from '../../../base/index.ts';
import { parseNumber } from '../traits.ts';
import { int64, type Value } from './values.ts';

/** A fault at a known place in an expression's source. */
export class Misspelling extends UserError {
  readonly at: number;

  constructor(at: number, reason: string) {
    super(reason);
    this.at = at;
  }
}

export interface Token {
  kind: 'literal' | 'word' | 'sign' | 'end';
  text: string;
  at: number;
  value?: Value;
}

const SKIPPED = /\s+|\/\/[^\n]*|\/\*[^]*?\*\//y;
const STRING = /[bB]?(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')|`(?:[^`]|``)*`/y;
// The dot of `1..3` is not the number's.
const NUMBER = /0[xob]\w+|(?:\d[\d_]*(?:\.(?!\.)[\d_]*)?|\.\d[\d_]*)(?:e[+-]?\d+)?\w*/iy;
const WORD = /[\p{L}_$][\p{L}\p{Nd}_$]*|#\w*/uy;
const SIGN = /\?\.(?!\d)|\?\?|\.\.|\*\*|&&|\|\||[=!<>]=|\/(?!\*)|[-+*%^<>!?:;,.|=()[\]{}]/y;
const ESCAPE = /(\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{[\da-fA-F]{1,6}\}|U[\da-fA-F]{8}|[0-3][0-7]{2}|.))/;
const LETTERS = new Map(
  Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, '"': 34, "'": 39, '?': 63, '\\': 92, '`': 96 }),
);

function readString(text: string, at: number): string | Uint8Array {
  if (text.startsWith('`')) return text.slice(1, -1).replaceAll('``', '`');
  const isBytes = /^b/i.test(text);
  const pieces = text
    .slice(isBytes ? 2 : 1, -1)
    .split(ESCAPE)
    .map((piece, index) => {
      if (index % 2 === 0) return Buffer.from(piece);
      const isOctal = /^\\\d{3}/.test(piece);
      const code =
        LETTERS.get(piece[1]!) ??
        (isOctal ? parseInt(piece.slice(1), 8) : parseInt(piece.slice(2).replace('{', ''), 16));
      if (!(code <= 0x10ffff) || (isBytes && /^\\u/i.test(piece))) {
        throw new Misspelling(at, `${piece} is no escape, so write \\\\ for a backslash, or use \`raw quotes\``);
      }
      return isBytes ? Buffer.of(code) : Buffer.from(String.fromCodePoint(code));
    });
  return isBytes ? Buffer.concat(pieces) : Buffer.concat(pieces).toString();
}

function readNumber(text: string, at: number): bigint | number {
  const digits = text.replaceAll('_', '');
  if (/^(?:\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(digits)) {
    if (digits.length < 100 && BigInt(digits) === int64(BigInt(digits))) return BigInt(digits);
    throw new Misspelling(at, 'this int does not fit in 64 bits');
  }
  if (Number.isFinite(parseNumber(digits))) return parseNumber(digits);
  throw new Misspelling(at, `${text.slice(0, 40)} is not a number`);
}

export function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    return pattern.exec(source)?.[0];
  };
  for (let text: string | undefined; at < source.length; at += text.length) {
    if ((text = match(SKIPPED))) continue;
    if ((text = match(STRING))) tokens.push({ kind: 'literal', text, at, value: readString(text, at) });
    else if ((text = match(NUMBER))) tokens.push({ kind: 'literal', text, at, value: readNumber(text, at) });
    else if ((text = match(WORD))) tokens.push({ kind: 'word', text, at });
    else if ((text = match(SIGN))) tokens.push({ kind: 'sign', text, at });
    else {
      const char = String.fromCodePoint(source.codePointAt(at)!);
      const reason =
        char === '/'
          ? 'this comment is never closed'
          : `this ${char} ${/["'`]/.test(char) ? 'is never closed' : 'means nothing here'}`;
      throw new Misspelling(at, reason);
    }
  }
  return [...tokens, { kind: 'end', text: '', at }];
}
