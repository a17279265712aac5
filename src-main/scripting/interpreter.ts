import { setImmediate, setTimeout } from 'node:timers/promises';

import type { FileCommands } from './file-commands.ts';
import {
  type CardScript,
  type Colour,
  COLOURS,
  type CommandStep,
  type FlagName,
  type Mmc,
  type MmcFolders,
  MMCS,
  oneOf,
  PARTITIONS,
  type ScriptButton,
} from './language.ts';
import { CODES, CommandFailure, type Result, resultOf, SUCCESS } from './results.ts';
import type { Roots } from './roots.ts';

export interface Printed {
  text: string;
  colour: Colour;
}

export interface Failure extends Result {
  line: number;
  command: string;
  /** The script looked at it, by a flag or <ERRPRINT>, or what it wanted was so already. */
  isHandled: boolean;
}

/** Shows a script's output, and answers its pauses. */
export interface ScriptConsole {
  print(printed: Printed): void;
  /** Waits for a button. Undefined is a key that is none of the three. It rejects once the run is cancelled. */
  pause(step: { line: number; isAsked: boolean }): Promise<ScriptButton | undefined>;
  onStep?(step: CommandStep): void;
  onFailure?(failure: Failure): void;
}

interface InterpreterContext {
  files: FileCommands;
  roots: Roots;
  mmc: MmcFolders;
  /** Why a partition has no folder, and the remedy. */
  unmountable: string;
  scriptConsole: ScriptConsole;
  signal?: AbortSignal;
}

/** Control characters, and the marks that turn text around. */
// eslint-disable-next-line no-control-regex
const CONTROL_CHARACTERS = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;
const printable = (text: string): string => text.replace(CONTROL_CHARACTERS, '\uFFFD');

/** The language cannot ask what exists, so scripts make and delete without looking. */
const ALREADY_SO: Partial<Record<CommandStep['name'], number[]>> = {
  MKDIR: [CODES.exists],
  DEL: [CODES.noFile, CODES.noPath],
  'DEL-R': [CODES.noPath],
};

export class Interpreter {
  readonly failures: Failure[] = [];
  readonly #steps: CardScript['steps'];
  readonly #context: InterpreterContext;
  #next = 0;
  #result: Result | Failure = SUCCESS;
  #colour: Colour = 'white';
  #button?: ScriptButton;
  #connected: Mmc | undefined = 'sysmmc';

  constructor({ steps }: CardScript, context: InterpreterContext) {
    this.#steps = steps;
    this.#context = context;
  }

  async run(): Promise<void> {
    while (this.#next < this.#steps.length) {
      const step = this.#steps[this.#next++]!;
      if (step.kind === 'command') {
        // A local drive never really waits, and a cancel has to be heard.
        await setImmediate();
        this.#context.signal?.throwIfAborted();
        this.#context.scriptConsole.onStep?.(step);
        await this.#perform(step);
      } else if (step.kind === 'block' || this.#isTrue(step.name)) this.#next = step.to;
    }
  }

  #isTrue(flag: FlagName): boolean {
    if (flag.startsWith('BTN_')) return flag === `BTN_${this.#button?.toUpperCase()}`;
    if (flag.endsWith('EMUMMC')) return this.#has('emummc') === (flag === 'EMUMMC');
    return (this.#lookAtResult().code !== CODES.ok) === (flag === 'ERROR');
  }

  #lookAtResult(): Result {
    if ('isHandled' in this.#result) this.#result.isHandled = true;
    return this.#result;
  }

  /** Runs one command. Only those that can fail change the result, so <ERRPRINT> after <PRINT> tells of the copy. */
  async #perform(step: CommandStep): Promise<void> {
    const { files, scriptConsole, signal } = this.#context;
    const [first = '', second = ''] = step.args;
    switch (step.name) {
      case 'COPY':
        return this.#attempt(step, () => files.copy(first, second));
      case 'COPY-R':
        return this.#attempt(step, () => files.copyFolder(first, second));
      case 'MOVE':
        return this.#attempt(step, () => files.move(first, second));
      case 'DEL':
        return this.#attempt(step, () => files.delete(first));
      case 'DEL-R':
        return this.#attempt(step, () => files.deleteFolder(first));
      case 'MKDIR':
        return this.#attempt(step, () => files.makeFolder(first));
      case 'CON_MMC':
        return this.#attempt(step, () => this.#connect(first));
      case 'MNT_MMC':
        return this.#attempt(step, () => this.#mount(first));
      case 'PRINT':
        return scriptConsole.print({ text: printable(first), colour: this.#colour });
      case 'ERRPRINT': {
        const { code, reason } = this.#lookAtResult();
        return scriptConsole.print({ text: `Errorcode: ${code} (${reason})`, colour: code ? 'red' : this.#colour });
      }
      case 'COLOR':
        this.#colour = oneOf(COLOURS, first) ?? this.#colour;
        return;
      case 'PAUSE':
        this.#button = await scriptConsole.pause({ line: step.line, isAsked: this.#isButtonAsked() });
        return;
      case 'WAIT':
        return setTimeout(Number(first) * 1000, undefined, { signal });
      case 'EXIT':
        this.#next = this.#steps.length;
        return;
      case 'VERSION':
        // The parser has checked it.
        return;
    }
  }

  /** Tells whether a button's flag can be reached before another <PAUSE>, so that the answer matters. */
  #isButtonAsked(): boolean {
    const reached = new Set([this.#next]);
    for (const at of reached) {
      const step = this.#steps[at];
      if (!step || (step.kind === 'command' && (step.name === 'PAUSE' || step.name === 'EXIT'))) continue;
      if (step.kind === 'flag' && step.name.startsWith('BTN_')) return true;
      if (step.kind !== 'block') reached.add(at + 1);
      if (step.kind !== 'command') reached.add(step.to);
    }
    return false;
  }

  async #attempt({ line, name }: CommandStep, work: () => unknown): Promise<void> {
    try {
      await work();
      this.#result = SUCCESS;
    } catch (error) {
      this.#context.signal?.throwIfAborted();
      const { code, reason } = resultOf(error);
      const isHandled = !!ALREADY_SO[name]?.includes(code);
      const failure = { line, command: name, code, reason: printable(reason), isHandled };
      this.failures.push((this.#result = failure));
      this.#context.scriptConsole.onFailure?.(failure);
    }
  }

  #has(mmc: Mmc): boolean {
    return PARTITIONS.some((partition) => this.#context.mmc[mmc][partition]);
  }

  #connect(word: string): void {
    // Whatever goes wrong, what follows must not land on the MMC that was connected before.
    this.#context.roots.emmc = this.#connected = undefined;
    const mmc = oneOf(MMCS, word);
    if (!mmc) throw new CommandFailure('invalidParameter', `"${word}" is neither SYSMMC nor EMUMMC`);
    this.#connected = mmc;
    if (!this.#has(mmc)) throw new CommandFailure('notMounted', `${mmc.toUpperCase()} ${this.#context.unmountable}`);
  }

  #mount(word: string): void {
    const { roots, mmc, unmountable } = this.#context;
    roots.emmc = undefined;
    const partition = oneOf(PARTITIONS, word);
    if (!partition) throw new CommandFailure('invalidParameter', `"${word}" is neither SYSTEM nor USER`);
    if (!this.#connected) throw new CommandFailure('notMounted', 'no MMC is connected; use <CON_MMC> first');
    roots.emmc = mmc[this.#connected][partition] || undefined;
    if (!roots.emmc)
      throw new CommandFailure('notMounted', `${`${this.#connected} ${partition}`.toUpperCase()} ${unmountable}`);
  }
}
