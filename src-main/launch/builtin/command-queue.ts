import { UserError } from '../../base/index.ts';
import { type Controls, unknownAction } from '../controls.ts';
import type { Running } from '../launcher.ts';
import type { Answer, Order, PlayerAction, PlayerCommand } from './model.ts';

/** How long the page has for an order, once it has fetched it. A large state on a slow disk takes seconds. */
const COMMAND_TIMEOUT_MS = 20_000;
const MAX_PENDING_COMMANDS = 256;
const GAME_ENDED = 'The game has ended.';

interface Waiting {
  order: Order;
  isFetched?: true;
  deadline?: NodeJS.Timeout;
  resolve(path: string): void;
  reject(error: Error): void;
}

const isRelease = (wish: PlayerCommand): boolean => 'isDown' in wish && !wish.isDown;

/** What is asked of one game from outside. Its page fetches the orders, so none is lost while the core starts. */
export class PlayerCommandQueue {
  readonly #waiting = new Map<number, Waiting>();
  #lastId = 0;
  #isClosed = false;
  #wake?: () => void;

  controls(launcher: string, own: readonly PlayerAction[], running: Running): Controls {
    const give = (wish: PlayerCommand): Promise<void> => this.#give(wish).then(() => undefined);
    const actions = [...own, 'stop'];
    return {
      ready: () => give({ kind: 'ready' }),
      key: (code, isDown) => give({ kind: 'key', code, isDown }),
      button: (button, isDown, player) => give({ kind: 'button', button, isDown, player }),
      actions,
      async act(name) {
        const action = own.find((each) => each === name);
        if (action) return give({ kind: 'act', action });
        if (name !== 'stop') throw unknownAction(launcher, name, actions);
        running.stop();
        await running.ended;
      },
      screenshot: () => this.#give({ kind: 'screenshot' }),
    };
  }

  /** Waits for some. Gives none once the game is over. */
  async fetch(): Promise<Order[]> {
    const fresh = (): Waiting[] => [...this.#waiting.values()].filter(({ isFetched }) => !isFetched);
    if (!this.#isClosed && fresh().length === 0) await new Promise<void>((wake) => (this.#wake = wake));
    const problem = 'The game does not answer. Bring its window to the front, and try again.';
    return fresh().map((waiting) => {
      const { id, kind } = waiting.order;
      waiting.isFetched = true;
      // Being ready may take a person's choice.
      if (kind !== 'ready') waiting.deadline = setTimeout(() => this.answer({ id, problem }), COMMAND_TIMEOUT_MS);
      return waiting.order;
    });
  }

  answer({ id, problem, path = '' }: Answer): void {
    const waiting = this.#waiting.get(id);
    this.#waiting.delete(id);
    clearTimeout(waiting?.deadline);
    if (problem === undefined) waiting?.resolve(path);
    else waiting?.reject(new UserError(problem));
  }

  close(): void {
    this.#isClosed = true;
    for (const { order, isFetched } of this.#waiting.values()) {
      // The press that chose Quit did what it was for.
      const isDone = isRelease(order) || (isFetched && 'isDown' in order);
      this.answer({ id: order.id, problem: isDone ? undefined : GAME_ENDED });
    }
    this.#wake?.();
  }

  async #give(wish: PlayerCommand): Promise<string> {
    if (this.#isClosed && isRelease(wish)) return '';
    if (this.#isClosed) throw new UserError(GAME_ENDED);
    if (this.#waiting.size >= MAX_PENDING_COMMANDS && !isRelease(wish))
      throw new UserError(`The game has ${MAX_PENDING_COMMANDS} requests waiting. Send fewer at a time.`);
    return new Promise((resolve, reject) => {
      const id = ++this.#lastId;
      this.#waiting.set(id, { order: { ...wish, id }, resolve, reject });
      this.#wake?.();
    });
  }
}
