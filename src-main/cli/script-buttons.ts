import readline from 'node:readline';
import { setTimeout } from 'node:timers/promises';

import { UserError } from '../base/index.ts';
import type { ScriptConsole, ScriptButton } from '../scripting/index.ts';
import type { Terminal } from './terminal.ts';

/** A pipe that nobody writes to never ends, so an answer is waited for only this long. */
const ANSWER_TIMEOUT_MS = { asked: 5000, unasked: 500 };

const WORDS = new Map<string, ScriptButton>([
  ...['power', 'p', 'enter', 'return', 'space', ''].map((word) => [word, 'power'] as const),
  ...['vol+', '+', '=', 'up'].map((word) => [word, 'vol+'] as const),
  ...['vol-', '-', 'down'].map((word) => [word, 'vol-'] as const),
]);

function buttonsIn(line: string, source: string): ScriptButton[] {
  return line
    .trim()
    .split(/[\s,]+/)
    .map((word) => {
      const button = WORDS.get(word.toLowerCase().replace(/^btn_/, ''));
      if (!button) throw new UserError(`${source}: "${word.slice(0, 40)}" is not a button. Give power, vol+ or vol-.`);
      return button;
    });
}

/** Answers a script's <PAUSE>s: from `--press`, and then from the keyboard or the lines of standard input. */
export class ScriptButtons {
  readonly #file: string;
  readonly #terminal: Terminal;
  readonly #waiting: ScriptButton[];
  #lines?: readline.Interface;
  #reader?: AsyncIterator<string>;
  #nextLine?: Promise<IteratorResult<string>>;

  constructor(file: string, pressed: readonly string[], terminal: Terminal) {
    this.#file = file;
    this.#terminal = terminal;
    this.#waiting = pressed.flatMap((words) => buttonsIn(words, '--press'));
  }

  readonly pause: ScriptConsole['pause'] = async ({ line, isAsked }) => {
    if (this.#waiting.length === 0 && process.stdin.isTTY) return this.#key();
    if (this.#waiting.length === 0) await this.#readLine(isAsked ? ANSWER_TIMEOUT_MS.asked : ANSWER_TIMEOUT_MS.unasked);
    // To go on without an answer could take a branch that nobody chose.
    if (this.#waiting.length === 0 && isAsked) {
      throw new UserError(
        `${this.#file}:${line}: <PAUSE> asks for a button, and there is no terminal. Give --press power, vol+ or vol-.`,
      );
    }
    return this.#waiting.shift();
  };

  close(): void {
    if (!this.#lines) return;
    this.#lines.close();
    process.stdin.destroy();
  }

  async #readLine(timeoutMs: number): Promise<void> {
    this.#lines ??= readline.createInterface({ input: process.stdin });
    this.#reader ??= this.#lines[Symbol.asyncIterator]();
    this.#nextLine ??= this.#reader.next();
    const timeout = setTimeout(timeoutMs, undefined, { signal: this.#terminal.job.signal, ref: false });
    const line = await Promise.race([this.#nextLine, timeout]);
    if (!line || line.done) return;
    this.#nextLine = undefined;
    for (const button of buttonsIn(line.value, 'Standard input')) this.#waiting.push(button);
  }

  async #key(): Promise<ScriptButton> {
    const { stdin } = process;
    const { signal } = this.#terminal.job;
    const listening = new AbortController();
    readline.emitKeypressEvents(stdin);
    stdin.setRawMode(true).resume();
    this.#terminal.warn('[Enter: power   Up or +: vol+   Down or -: vol-   Ctrl-C: stop]');
    try {
      return await new Promise((resolve, reject) => {
        const onKey = (char: string | undefined, key: readline.Key): void => {
          // In raw mode the terminal sends no signal.
          if (key.ctrl && (key.name === 'c' || key.name === 'd')) return void process.emit('SIGINT');
          const button = WORDS.get(key.name ?? char ?? 'none');
          if (button) resolve(button);
        };
        stdin.on('keypress', onKey);
        listening.signal.addEventListener('abort', () => stdin.off('keypress', onKey));
        signal?.addEventListener('abort', () => reject(signal.reason), { signal: listening.signal });
      });
    } finally {
      listening.abort();
      stdin.setRawMode(false).pause();
    }
  }
}
