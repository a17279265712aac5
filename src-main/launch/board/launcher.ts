import { Thread, UserError, workerEntry } from '../../base/index.ts';
import type { Playable } from '../../library/index.ts';
import type { Settings } from '../../settings/index.ts';
import { traitsOf } from '../../systems/index.ts';
import { PlayerCommandQueue } from '../builtin/command-queue.ts';
import { PLAYER_ACTIONS } from '../builtin/model.ts';
import type { Launcher, Running } from '../launcher.ts';
import { guessLesson, isLessonFile } from './lesson-files.ts';
import { parseMessage } from './messages.ts';
import type { Lesson, Update } from './model.ts';
import type { BOARD_TASKS } from './tasks.ts';

/** How long the board has to write what it keeps, once asked to stop. */
const STOP_TIMEOUT_MS = 5000;
/** Far more than hands can do. Past it, a window's input is dropped until the board has caught up. */
const MAX_PENDING_INPUTS = 1000;
const ACTIONS = PLAYER_ACTIONS.filter((action) => action !== 'save_ram' && action !== 'fast_forward');

type BoardThread = Thread<typeof BOARD_TASKS>;

export interface BoardOptions {
  home: string;
  /** The folder of our demos. */
  demos: string;
  settings(): Settings['board'];
}

/** Where the picture and the sound go. */
export interface Viewer {
  update(update: Update): void;
  sound(samples: Int16Array): void;
  close(): void;
}

interface RunningBoard {
  run: number;
  thread: BoardThread;
  commands: PlayerCommandQueue;
  viewer?: Viewer;
  deadline?: NodeJS.Timeout;
}

const boardThread = (): BoardThread => new Thread(workerEntry(import.meta.url, './worker.ts', './board-worker.js'));

async function once<T>(work: (thread: BoardThread) => Promise<T>): Promise<T> {
  const thread = boardThread();
  return work(thread).finally(() => thread.close());
}

function explained(error: Error): UserError {
  if (error instanceof UserError) return error;
  return new UserError(`The board stopped working (${error.message}). Your saved states are kept. Start it again.`);
}

/** Runs the emulated board in a thread, and relays messages between that and the window. */
export class BoardLauncher implements Launcher {
  readonly id = 'board';
  readonly name = 'Emulated board';
  readonly kind = 'builtin';
  readonly #options: BoardOptions;
  #lessons?: Lesson[];
  #board?: RunningBoard;
  #lastRun = 0;

  constructor(options: BoardOptions) {
    this.#options = options;
  }

  canPlay({ system }: Pick<Playable, 'system'>): boolean {
    return !!traitsOf(system).runsOnBoard;
  }

  async start(game: Playable): Promise<Running> {
    const { home, demos, settings } = this.#options;
    const thread = boardThread();
    await thread.call('open', { home, demos, game, settings: settings() }).catch(async (error) => {
      await thread.close();
      throw explained(error);
    });
    const board: RunningBoard = (this.#board = { run: ++this.#lastRun, thread, commands: new PlayerCommandQueue() });
    const ended = thread
      .call('run', undefined, (output) =>
        output instanceof Int16Array ? board.viewer?.sound(output) : board.viewer?.update(output),
      )
      .catch((error) => Promise.reject(explained(error)))
      .finally(() => {
        if (this.#board === board) this.#board = undefined;
        clearTimeout(board.deadline);
        board.commands.close();
        board.viewer?.close();
        return thread.close();
      });
    const stop = (): void => this.stop(board.run);
    return { ended, stop, controls: board.commands.controls('The board', ACTIONS, { stop, ended }) };
  }

  stop(run: number): void {
    const board = this.#board;
    if (board?.run !== run || board.deadline) return;
    board.deadline = setTimeout(() => void board.thread.close(), STOP_TIMEOUT_MS);
    // A failure is told by `ended`.
    board.thread.call('stop', undefined).catch(() => {});
  }

  /** Takes the place of an earlier viewer. `receive` is for whatever that sends back, which is not trusted. */
  connect(viewer: Viewer): { run: number; receive(data: unknown): void } {
    const board = this.#board;
    if (!board) throw new UserError('The board is not running.');
    board.viewer?.close();
    board.viewer = viewer;
    let waiting = 0;
    board.thread.call('newWindow', undefined).catch(() => {});
    return {
      run: board.run,
      receive: (data) => {
        const message = parseMessage(data);
        if (!message || this.#board !== board) return;
        // Without the word that it has drawn, the window would never get another picture.
        if (waiting >= MAX_PENDING_INPUTS * (message.kind === 'drawn' ? 2 : 1)) return;
        waiting++;
        board.thread
          .call('receive', message)
          .catch(() => {})
          .then(() => waiting--);
      },
    };
  }

  threadOf(run: number): BoardThread {
    if (this.#board?.run !== run) throw new UserError('That game is no longer running.');
    return this.#board.thread;
  }

  commandsOf(run: number): PlayerCommandQueue | undefined {
    return this.#board?.run === run ? this.#board.commands : undefined;
  }

  addLessons(): Promise<void> {
    const { home, demos } = this.#options;
    return once((thread) => thread.call('addLessons', { home, demos }));
  }

  async lessonsFor(file: string): Promise<{ lessons: Lesson[]; guess: string } | undefined> {
    if (isLessonFile(file)) return undefined;
    const lessons = (this.#lessons ??= await once((thread) => thread.call('romLessons', undefined)));
    return { lessons, guess: guessLesson(file, lessons) };
  }
}
