import { FileError, UserError } from '../base/index.ts';
import { collect, decodeText, readText, statOf } from '../files/index.ts';
import type { Drive } from '../journal/index.ts';
import { nearest } from '../output-path/index.ts';
import {
  type CardScript,
  COLOURS,
  type CommandName,
  COMMANDS,
  FLAGS,
  LANGUAGE_VERSION,
  MMCS,
  oneOf,
  PARTITIONS,
  type Remark,
  type Step,
} from './language.ts';

export const MAX_SCRIPT_BYTES = 1 << 20;
const MAX_ARGUMENT_LENGTH = 4096;
const MAX_BLOCK_DEPTH = 64;
const MAX_WAIT_SECONDS = 3600;
const MAX_WARNINGS = 50;

const NAMES = Object.keys(COMMANDS) as CommandName[];
const CHOICES: Partial<Record<CommandName, readonly string[]>> = { COLOR: COLOURS, CON_MMC: MMCS, MNT_MMC: PARTITIONS };

// 0x1A is what DOS editors end a file with.
// eslint-disable-next-line no-control-regex
const GAP = /[\s\u200b\x1a]+|(?:\/\/|#)[^\n]*/y;
const COMMAND = /<([^<>\n]{0,40})>/y;
const FLAG = /\$([^$\n]{0,40})\$/y;
const QUOTED = /"([^"]*)"/y;
const ANOTHER_ARGUMENT = /[ \t]*(?=")/y;
const STRAY = /[^<${}\n]+?(?=[<${}\n]|\s\/\/|$)/y;

export class ScriptError extends UserError {
  readonly remark: Remark;

  constructor(file: string, remark: Remark) {
    super(`${file}:${remark.line}:${remark.column}: ${remark.text}`);
    this.remark = remark;
  }
}

type Place = Omit<Remark, 'text'>;
type Jump = { step: Step & { to: number }; place: Place };

const usageOf = (name: CommandName): string => [`<${name}>`, ...COMMANDS[name].map((what) => `"${what}"`)].join(' ');

class Parser {
  readonly #script: CardScript = { steps: [], warnings: [] };
  readonly #text: string;
  readonly #file: string;
  readonly #openBlocks: Jump[] = [];
  readonly #waitingFlags: Jump[] = [];
  #at = 0;
  #line = 1;
  #lineStart = 0;

  constructor(text: string, file: string) {
    this.#text = text;
    this.#file = file;
  }

  parse(): CardScript {
    while (this.#skipGaps()) {
      const place = this.#place;
      const char = this.#text[this.#at];
      if (char === '<') this.#command(place);
      else if (char === '$') this.#flag(place);
      else if (char === '{') this.#open(place);
      else if (char === '}') this.#close(place);
      else this.#warn(place, `"${this.#take(STRAY)![0].trim().slice(0, 40)}" is not a command, and is passed over.`);
    }
    const block = this.#openBlocks.at(-1);
    const flag = this.#waitingFlags[0];
    if (block) this.#fail(block.place, 'This { is never closed. Add a }.');
    if (flag) this.#fail(flag.place, 'This flag has no { to jump to. Add a block after it.');
    const { steps, warnings } = this.#script;
    if (steps.length === 0 && warnings[0])
      this.#fail(warnings[0], 'This is not TegraScript 1.3, whose commands look like <PRINT> "text".');
    return this.#script;
  }

  get #place(): Place {
    return { line: this.#line, column: this.#at - this.#lineStart + 1 };
  }

  #command(place: Place): void {
    const word = this.#take(COMMAND)?.[1] ?? this.#fail(place, 'This < has no >. Start a comment with //.');
    const name =
      oneOf(NAMES, word) ?? this.#fail(place, `Unknown command <${word}>. Did you mean <${nearest(word, NAMES)}>?`);
    const args = COMMANDS[name].map(() => this.#argument(name, place));
    if (this.#take(ANOTHER_ARGUMENT)) this.#fail(this.#place, `One argument too many. Write ${usageOf(name)}.`);
    this.#script.steps.push({ kind: 'command', name, args, line: place.line });
  }

  #argument(name: CommandName, command: Place): string {
    this.#skipGaps();
    const place = this.#place;
    const char = this.#text[this.#at] ?? '';
    if (/[“”„'‘’]/.test(char)) this.#fail(place, `An argument needs straight double quotes ("), not ${char}.`);
    if (char !== '"') this.#fail(command, `An argument is missing, or has no quotes. Write ${usageOf(name)}.`);
    const value = this.#take(QUOTED)?.[1];
    if (value && value.length > MAX_ARGUMENT_LENGTH)
      this.#fail(place, `This argument is over ${MAX_ARGUMENT_LENGTH} characters long. Is its closing " missing?`);
    // Printed text may run over several lines, but not over the next command.
    if (value === undefined || (value.includes('\n') && (name !== 'PRINT' || /<[\w-]+>\s*$/.test(value))))
      this.#fail(place, 'This " is never closed. Add another.');
    this.#check(name, value, place);
    return value;
  }

  #check(name: CommandName, value: string, place: Place): void {
    if (name === 'VERSION' && !/^\s*\d+\s*$/.test(value))
      this.#fail(place, `"${value}" is not a version. Write ${usageOf(name)}.`);
    if (name === 'VERSION' && Number(value) > LANGUAGE_VERSION)
      this.#fail(place, `This script needs version ${value}, and Cartwright runs scripts up to ${LANGUAGE_VERSION}.`);
    if (name === 'WAIT' && !(/^\s*\d+(\.\d+)?\s*$/.test(value) && Number(value) <= MAX_WAIT_SECONDS))
      this.#fail(place, `"${value}" is not a time to wait. Give seconds, from 0 to ${MAX_WAIT_SECONDS}.`);
    const choices = CHOICES[name];
    if (choices && !oneOf(choices, value))
      this.#warn(place, `<${name}> knows ${choices.join(', ').toUpperCase()}, but not "${value}".`);
  }

  #flag(place: Place): void {
    const word = this.#take(FLAG)?.[1] ?? this.#fail(place, 'This $ has no second $. Start a comment with //.');
    const name =
      oneOf(FLAGS, word) ?? this.#fail(place, `Unknown flag $${word}$. Did you mean $${nearest(word, FLAGS)}$?`);
    const step = { kind: 'flag' as const, name, to: 0 };
    this.#script.steps.push(step);
    this.#waitingFlags.push({ step, place });
  }

  #open(place: Place): void {
    this.#at++;
    const step = { kind: 'block' as const, to: 0 };
    const inside = this.#script.steps.push(step);
    if (this.#openBlocks.push({ step, place }) > MAX_BLOCK_DEPTH)
      this.#fail(place, `Blocks are nested more than ${MAX_BLOCK_DEPTH} deep.`);
    if (this.#waitingFlags.length === 0) this.#warn(place, 'No flag leads to this block, so it never runs.');
    for (const flag of this.#waitingFlags.splice(0)) flag.step.to = inside;
  }

  #close(place: Place): void {
    this.#at++;
    const block = this.#openBlocks.pop() ?? this.#fail(place, 'This } closes nothing. Remove it, or add a {.');
    block.step.to = this.#script.steps.length;
  }

  /** Tells whether any text is left. */
  #skipGaps(): boolean {
    while (this.#take(GAP));
    return this.#at < this.#text.length;
  }

  #take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#text);
    if (!match) return undefined;
    for (; this.#at < pattern.lastIndex; this.#at++) {
      if (this.#text[this.#at] === '\n') {
        this.#line++;
        this.#lineStart = this.#at + 1;
      }
    }
    return match;
  }

  #warn(place: Place, text: string): void {
    if (this.#script.warnings.length < MAX_WARNINGS) this.#script.warnings.push({ ...place, text });
  }

  #fail(place: Place, text: string): never {
    throw new ScriptError(this.#file, { ...place, text });
  }
}

function checkSize(file: string, size: number): void {
  if (size > MAX_SCRIPT_BYTES) throw new FileError(file, 'over 1 MB, which is too large for a script');
}

/** Throws a ScriptError for the first fault, so that a faulty script never half runs. */
export function parseCardScript(text: string, file: string): CardScript {
  checkSize(file, text.length);
  if (text.includes('\0')) throw new FileError(file, 'not a text file; choose a .tegrascript file');
  return new Parser(text, file).parse();
}

export function readScriptText(file: string): string {
  checkSize(file, statOf(file)?.size ?? 0);
  return readText(file);
}

export async function readScriptOn(drive: Drive, file: string): Promise<string> {
  const bytes = await collect(drive.read(file), MAX_SCRIPT_BYTES + 1);
  checkSize(file, bytes.length);
  return decodeText(bytes);
}
