import { UserError } from '../../base/index.ts';
import { type Controls, unknownAction } from '../controls.ts';
import type { Running } from '../launcher.ts';
import type { CommandResult, QueuedCommand, PlayerAction, PlayerCommand } from './model.ts';

/** How long the page has for a command, once it has fetched it. A large state on a slow disk takes seconds. */
const COMMAND_TIMEOUT_MS = 20_000;
const MAX_PENDING_COMMANDS = 256;
const GAME_ENDED = 'The game has ended.';

interface PendingCommand {
  command: QueuedCommand;
  isFetched?: true;
  deadline?: NodeJS.Timeout;
  resolve(path: string): void;
  reject(error: Error): void;
}

const isRelease = (command: PlayerCommand): boolean => 'isDown' in command && !command.isDown;

/** Queues commands for a running game. Its page fetches them, so none is lost while the core starts. */
export class PlayerCommandQueue {
  readonly #pending = new Map<number, PendingCommand>();
  #lastId = 0;
  #isClosed = false;
  #wake?: () => void;

  controls(launcher: string, own: readonly PlayerAction[], running: Running): Controls {
    const send = (command: PlayerCommand): Promise<void> => this.#enqueue(command).then(() => undefined);
    const actions = [...own, 'stop'];
    return {
      ready: () => send({ kind: 'ready' }),
      key: (code, isDown) => send({ kind: 'key', code, isDown }),
      button: (button, isDown, player) => send({ kind: 'button', button, isDown, player }),
      actions,
      async act(name) {
        const action = own.find((each) => each === name);
        if (action) return send({ kind: 'act', action });
        if (name !== 'stop') throw unknownAction(launcher, name, actions);
        running.stop();
        await running.ended;
      },
      screenshot: () => this.#enqueue({ kind: 'screenshot' }),
    };
  }

  /** Waits for some. Gives none once the game is over. */
  async fetch(): Promise<QueuedCommand[]> {
    const fresh = (): PendingCommand[] => [...this.#pending.values()].filter(({ isFetched }) => !isFetched);
    if (!this.#isClosed && fresh().length === 0) await new Promise<void>((wake) => (this.#wake = wake));
    const problem = 'The game does not answer. Bring its window to the front, and try again.';
    return fresh().map((pending) => {
      const { id, kind } = pending.command;
      pending.isFetched = true;
      // Being ready may take a person's choice.
      if (kind !== 'ready') pending.deadline = setTimeout(() => this.answer({ id, problem }), COMMAND_TIMEOUT_MS);
      return pending.command;
    });
  }

  answer({ id, problem, path = '' }: CommandResult): void {
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    clearTimeout(pending?.deadline);
    if (problem === undefined) pending?.resolve(path);
    else pending?.reject(new UserError(problem));
  }

  close(): void {
    this.#isClosed = true;
    for (const { command, isFetched } of this.#pending.values()) {
      // The press that chose Quit did what it was for.
      const isDone = isRelease(command) || (isFetched && 'isDown' in command);
      this.answer({ id: command.id, problem: isDone ? undefined : GAME_ENDED });
    }
    this.#wake?.();
  }

  async #enqueue(command: PlayerCommand): Promise<string> {
    if (this.#isClosed && isRelease(command)) return '';
    if (this.#isClosed) throw new UserError(GAME_ENDED);
    if (this.#pending.size >= MAX_PENDING_COMMANDS && !isRelease(command))
      throw new UserError(`The game has ${MAX_PENDING_COMMANDS} requests waiting. Send fewer at a time.`);
    return new Promise((resolve, reject) => {
      const id = ++this.#lastId;
      this.#pending.set(id, { command: { ...command, id }, resolve, reject });
      this.#wake?.();
    });
  }
}
