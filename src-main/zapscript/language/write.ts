import { isDeepStrictEqual } from 'node:util';
import { UserError } from '../../base/index.ts';
import { ScriptError } from './cursor.ts';
import { canonicalJson, parseJson } from './json.ts';
import { KEY_COMMANDS, keyOfCharacter, splitRepeat, TEXT_COMMAND, TIMED_MACRO } from './keys.ts';
import { MAX_REPEAT } from './limits.ts';
import type { Script, Text } from './model.ts';
import { parseScript } from './parse.ts';
import { asText, literalOf, trimSpace } from './text.ts';

type Table<T> = ReadonlyMap<string, T> | Readonly<Record<string, T>>;

export interface CommandToWrite {
  name: string;
  args?: readonly (string | Text)[];
  advanced?: Table<string | Text>;
}

const entriesOf = <T>(table: Table<T> = {}): [string, T][] =>
  table instanceof Map ? [...table] : Object.entries(table);

const shortest = (spellings: string[]): string => spellings.reduce((a, b) => (b.length < a.length ? b : a));

// What needs a ^ in each place. A ? before a space or a dot cannot begin advanced arguments, and a [ or | matters only
// beside another, which the next part or command may bring.
const IN_PATH = /[\^\n\r\t]|\[(?=\[|$)|\|(?=\||$)|\?(?![ .])/g;
const IN_ARGUMENT = new RegExp(`${IN_PATH.source}|,`, 'g');
const IN_TITLE = /[\^\n\r\t]|\|(?=\||$)|\?(?![ .])/g;
const IN_ADVANCED = /[\^\n\r\t&]|\[(?=\[|$)|\|(?=\||$)/g;
const IN_QUOTES = { '"': /[\^\n\r\t"]|\[(?=\[|$)/g, "'": /[\^\n\r\t']|\[(?=\[|$)/g };
const LETTERS: Record<string, string> = { '\n': 'n', '\r': 'r', '\t': 't' };

function escape(text: Text, special: RegExp): string {
  const spell = (char: string): string => `^${LETTERS[char] ?? char}`;
  return text
    .map((part) => (typeof part === 'string' ? part.replace(special, spell) : `[[${part.expression}]]`))
    .join('');
}

const quotations = (text: Text): string[] =>
  Object.entries(IN_QUOTES).map(([quote, special]) => quote + escape(text, special) + quote);

function isCanonicalJson(text: string): boolean {
  try {
    return text.startsWith('{') && canonicalJson(parseJson(text)) === text;
  } catch {
    return false;
  }
}

function writeValue(text: Text, special: RegExp): string {
  const literal = literalOf(text);
  if (special !== IN_PATH && literal && isCanonicalJson(literal)) return literal;
  const bare = escape(text, special);
  const opensSomething = special === IN_PATH ? /^["'{*@#]/ : /^["'{]/;
  return shortest([...quotations(text), opensSomething.test(bare) ? `^${bare}` : bare]);
}

/** Even quotes do not save the spaces at a value's ends from trimming. An expression that gives them does. */
function keepSpaces(given: string | Text): Text {
  const text = asText(given);
  const spaces = (run: string): Text => (run ? [{ expression: JSON.stringify(run) }] : []);
  return asText(
    text.flatMap((part, index) => {
      if (typeof part !== 'string') return [part];
      const from = index === 0 ? part.length + 1 - trimSpace(`${part}.`).length : 0;
      const to = index === text.length - 1 ? Math.max(from, trimSpace(`.${part}`).length - 1) : part.length;
      return [...spaces(part.slice(0, from)), part.slice(from, to), ...spaces(part.slice(to))];
    }),
  );
}

function writeKeyRun(key: Text, times: number): string {
  const literal = literalOf(key);
  if (literal === undefined) return escape(key, IN_ARGUMENT).repeat(times);
  const isCharacter = [...literal].length === 1;
  const macro = isCharacter ? literal : literal.slice(1, -1);
  const once = isCharacter ? literal.replace(/[\\{?|[]/, '\\$&') : literal;
  if (TIMED_MACRO.test(macro) || /^["}]$/.test(macro)) return once.repeat(times);
  const counted = `{${macro}*${times}}`;
  // A name that itself ends in a count is kept only by another count.
  if (splitRepeat(macro)[1] !== undefined) return counted;
  return shortest([once.repeat(times), counted]);
}

function writeKeys(keys: Text[]): string {
  let written = '';
  for (let at = 0, times; at < keys.length; at += times) {
    for (times = 1; times < MAX_REPEAT && isDeepStrictEqual(keys[at], keys[at + times]);) times++;
    written += writeKeyRun(keys[at]!, times);
  }
  return written;
}

/** For `input.text`, whose caller may give the text whole or a key at a time. */
const typedText = (args: Text[]): string =>
  args
    .map((arg) => literalOf(arg) ?? refuse(TEXT_COMMAND, 'it cannot hold an expression. Use input.keyboard.'))
    .map((key) => (key === '{enter}' ? '\n' : key === '{tab}' ? '\t' : key))
    .join('');

function refuse(what: string, reason: string): never {
  throw new UserError(`${what} cannot be written as ZapScript: ${reason}`);
}

/** The ways to write a command up to its advanced arguments, the best first. */
function spellings(name: string, args: Text[]): string[] {
  if (args.length === 0) return [`**${name}`];
  if (name === TEXT_COMMAND) return [`**${name}:${typedText(args)}`];
  if (KEY_COMMANDS.has(name)) return [`**${name}:${writeKeys(args)}`];

  const values = args.map((arg) => writeValue(arg, IN_ARGUMENT));
  // An empty last argument would not count.
  const full = `**${name}:${values.with(-1, values.at(-1) || '""').join(',')}`;
  if (args.length > 1 || args[0]!.length === 0) return [full];
  if (name === 'launch') return [writeValue(args[0]!, IN_PATH), full];
  return name === 'launch.title' ? [`@${escape(args[0]!, IN_TITLE)}`, full] : [full];
}

function tryParse(text: string): Script | ScriptError {
  try {
    return parseScript(text);
  } catch (error) {
    if (error instanceof ScriptError) return error;
    throw error;
  }
}

/** Writes a command as text that parses back to it, alone or chained with `||`. Throws if there is none. */
export function writeCommand(command: CommandToWrite): string {
  const name = command.name.toLowerCase();
  if (!/^[a-z\d.]+$/.test(name)) refuse(`"${name}"`, "a command's name holds only letters, digits and dots.");
  let args = (command.args ?? []).map(KEY_COMMANDS.has(name) || name === TEXT_COMMAND ? asText : keepSpaces);
  if (name === TEXT_COMMAND) args = [...typedText(args)].map((char) => [keyOfCharacter(char)]);
  const advanced = new Map(entriesOf(command.advanced).map(([key, value]) => [key, keepSpaces(value)]));

  const pairs = [...advanced].map(([key, value]) => {
    if (!/^\w+$/.test(key)) refuse(name, `"${key}" must be only letters, digits and _ to name an advanced argument.`);
    return value.length > 0 ? `${key}=${writeValue(value, IN_ADVANCED)}` : key;
  });
  const tail = pairs.length > 0 ? `?${pairs.join('&')}` : '';

  let reason = 'no argument can hold a NUL, nor an expression "]]" or a last "]". Take it out.';
  if (name === TEXT_COMMAND) reason = 'it has no advanced arguments, no "||" and no last "|". Use input.keyboard.';
  if (KEY_COMMANDS.has(name)) reason = 'each argument must be one character, one {key} or one expression.';
  if (name === 'traits') reason = 'with a JSON object it is no command. Write that as traits, such as #name=value.';
  for (const head of spellings(name, args)) {
    const parsed = tryParse(head + tail);
    if (parsed instanceof ScriptError) {
      reason = parsed.reason;
      continue;
    }
    const [read] = parsed.commands;
    if (isDeepStrictEqual([read?.name, read?.args, read?.advanced], [name, args, advanced])) return head + tail;
  }
  return refuse(name, reason);
}
