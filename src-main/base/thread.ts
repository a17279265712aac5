import { parentPort, Worker, type WorkerOptions } from 'node:worker_threads';

import { Cancelled, reviveError, type SerializedError, serializeError } from './errors.ts';

/** The functions that a worker offers. Each takes one argument, may send events while it runs, and may be cancelled. */
export type Tasks = Record<string, (input: never, emit: never, signal: AbortSignal) => unknown>;

type Request = { id: number; task: string; input: unknown } | { id: number; cancelReason: string | undefined };
type Reply = { id: number } & ({ event: unknown } | { result: unknown } | { error: SerializedError });

interface Pending {
  resolve(result: never): void;
  reject(error: Error): void;
  onEvent?(event: never): void;
}

/** Gives the address of a worker's file: its TypeScript source in tests, and its chunk in a build. */
export function workerEntry(from: string, source: string, built: string): URL {
  return new URL(from.endsWith('.ts') ? source : built, from);
}

/** Answers a `Thread`'s calls, in the worker. `explain` may put a clearer error in the place of one that is thrown. */
export function serveTasks(tasks: Tasks, explain = async (error: unknown): Promise<unknown> => error): void {
  const running = new Map<number, AbortController>();
  const reply = (message: Reply): void => parentPort!.postMessage(message);
  parentPort!.on('message', async (request: Request) => {
    const { id } = request;
    if ('cancelReason' in request) return running.get(id)?.abort(request.cancelReason);
    const controller = new AbortController();
    running.set(id, controller);
    try {
      const emit = (event: unknown): void => reply({ id, event });
      reply({ id, result: await tasks[request.task]!(request.input as never, emit as never, controller.signal) });
    } catch (thrown) {
      reply({ id, error: serializeError(await explain(thrown).catch((error: unknown) => error)) });
    } finally {
      running.delete(id);
    }
  });
}

/** Makes typed calls into a worker thread, which starts on the first call and again after a crash. */
export class Thread<T extends Tasks> {
  readonly #entry: URL;
  readonly #options: WorkerOptions;
  readonly #pending = new Map<number, Pending>();
  #worker?: Worker;
  #nextId = 0;
  #isClosed = false;

  constructor(entry: URL, options: WorkerOptions = {}) {
    this.#entry = entry;
    this.#options = options;
  }

  /** Aborting `signal` aborts the task's own, with its reason if that is a text. The task decides how it ends. */
  call<K extends keyof T & string>(
    task: K,
    input: Parameters<T[K]>[0],
    onEvent?: Parameters<T[K]>[1],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<T[K]>>> {
    if (this.#isClosed || signal?.aborted) return Promise.reject(new Cancelled());
    const id = this.#nextId++;
    const worker = (this.#worker ??= this.#start());
    const cancel = (): void => {
      const cancelReason = typeof signal?.reason === 'string' ? signal.reason : undefined;
      worker.postMessage({ id, cancelReason } satisfies Request);
    };
    const result = new Promise<Awaited<ReturnType<T[K]>>>((resolve, reject) => {
      worker.postMessage({ id, task, input } satisfies Request);
      this.#pending.set(id, { resolve, reject, onEvent });
    });
    signal?.addEventListener('abort', cancel);
    return signal ? result.finally(() => signal.removeEventListener('abort', cancel)) : result;
  }

  /** Ends the worker, which frees its memory. The next call starts another. */
  async stop(): Promise<void> {
    await this.#worker?.terminate();
  }

  /** Ends the worker for good. Calls that are under way or come later fail as cancelled, so none keeps the process alive. */
  close(): Promise<void> {
    this.#isClosed = true;
    return this.stop();
  }

  #start(): Worker {
    let failure = new Error('A background thread stopped before it had finished.');
    return new Worker(this.#entry, this.#options)
      .on('message', (reply: Reply) => this.#receive(reply))
      .on('error', (error: Error) => (failure = error))
      .on('exit', () => {
        this.#worker = undefined;
        for (const pending of this.#pending.values()) pending.reject(this.#isClosed ? new Cancelled() : failure);
        this.#pending.clear();
      });
  }

  #receive(reply: Reply): void {
    const pending = this.#pending.get(reply.id);
    if ('event' in reply) return pending?.onEvent?.(reply.event as never);
    this.#pending.delete(reply.id);
    if ('error' in reply) pending?.reject(reviveError(reply.error));
    else pending?.resolve(reply.result as never);
  }
}
