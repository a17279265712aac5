import { Cancelled, UserError } from '../base/index.ts';
import type { Call, Memory } from './commands/command.ts';
import { commandNamed } from './commands/index.ts';
import { Budget, type Command, evaluate, parseScript, type Text } from './language/index.ts';
import { PlaylistQueue } from './playlists/queue.ts';
import type { ScriptHost } from './script-host.ts';

/** Scripts inside scripts: playlist items, `evaluate`, pickers and Zap Links. */
const MAX_NESTING = 8;
const MAX_COMMANDS = 1000;
const MAX_RUNNING_SCRIPTS = 16;

/** One token's run, with all the scripts inside it. */
interface Run {
  host: ScriptHost;
  cancel: AbortController;
  commandsLeft: number;
  budget: Budget;
  failures: Promise<unknown>[];
  onCommand?(command: Command): void;
}

const isTrue = (value: string): boolean => /^(true|yes)$/i.test(value.trim());

function argumentsOf(
  command: Command,
  read: (text: Text) => string,
): Pick<Call, 'args' | 'whole' | 'pieces' | 'advanced'> {
  // Each expression is evaluated once, though it stands in both forms of the arguments.
  const values = new Map<string, string>();
  const valueOf = (part: Text[number]): string => {
    if (typeof part === 'string') return part;
    if (!values.has(part.expression)) values.set(part.expression, read([part]));
    return values.get(part.expression)!;
  };
  const textOf = (text: Text): string => text.map(valueOf).join('');
  return {
    args: command.args.map(textOf),
    whole: textOf(command.whole),
    pieces: command.whole.map((part) => ({ text: valueOf(part), isValue: typeof part !== 'string' })),
    advanced: new Map(Array.from(command.advanced, ([key, text]) => [key, textOf(text)])),
  };
}

/** Runs scripts, each command after the one before, and several scripts side by side. */
export class Runner {
  readonly memory: Memory;
  /** The oldest first. */
  readonly #runs = new Set<Run>();

  constructor(memory: Memory = { queue: new PlaylistQueue() }) {
    this.memory = memory;
  }

  /** Runs a script up to the first command that fails. `onCommand` is called as each of its own commands begins. */
  async run(script: string, host: ScriptHost, onCommand?: Run['onCommand']): Promise<void> {
    if (this.#runs.size >= MAX_RUNNING_SCRIPTS)
      throw new UserError(`Refused: ${MAX_RUNNING_SCRIPTS} scripts are still running.`);
    const run: Run = {
      host,
      cancel: new AbortController(),
      commandsLeft: MAX_COMMANDS,
      budget: new Budget(),
      failures: [],
      onCommand,
    };
    this.#runs.add(run);
    try {
      await this.#script(script, run, 0, false);
      const failure = (await Promise.all(run.failures)).find(Boolean);
      if (failure) throw failure;
    } catch (error) {
      throw run.cancel.signal.aborted ? new Cancelled() : error;
    } finally {
      this.#runs.delete(run);
    }
  }

  cancelAll(): void {
    this.#cancelBefore();
  }

  #cancelBefore(last?: Run): void {
    for (const run of this.#runs) {
      if (run === last) return;
      run.cancel.abort();
    }
  }

  async #script(script: string, run: Run, depth: number, isRemote: boolean): Promise<void> {
    if (depth > MAX_NESTING)
      throw new UserError(`Refused: playlists and scripts are nested more than ${MAX_NESTING} deep.`);
    const { host, cancel } = run;
    for (const command of parseScript(script).commands) {
      cancel.signal.throwIfAborted();
      if (depth === 0) run.onCommand?.(command);
      if (--run.commandsLeft < 0) throw new UserError(`Refused: a token runs at most ${MAX_COMMANDS} commands.`);
      const environment = host.environment();
      const read = (text: Text): string => evaluate(text, environment, run.budget);
      const when = command.advanced.get('when');
      if (when && !isTrue(read(when))) continue;
      const kind = commandNamed(command.name);
      if (isRemote && kind.isLocalOnly) throw new UserError(`A script from the network may not use ${kind.name}.`);
      await kind.run({
        ...argumentsOf(command, read),
        name: kind.name,
        host,
        memory: this.memory,
        signal: cancel.signal,
        isRemote,
        run: (inner, isInnerRemote = false) => this.#script(inner, run, depth + 1, isRemote || isInnerRemote),
        meanwhile: (work) => void run.failures.push(work.catch((error: unknown) => error)),
        takeOver: () => this.#cancelBefore(run),
      });
    }
  }
}
