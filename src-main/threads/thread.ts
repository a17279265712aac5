import { parentPort, Worker, type WorkerOptions } from 'node:worker_threads';

/** The functions that a worker offers. Each takes one argument and may send events while it runs. */
export type Tasks = Record<string, (input: never, emit: never) => unknown>;

type Request = { id: number; task: string; input: unknown };
type Reply = { id: number } & ({ event: unknown } | { result: unknown } | { error: { name: string; message: string } });

interface Pending {
  resolve(result: never): void;
  reject(error: Error): void;
  onEvent?(event: never): void;
}

/** Tests run the TypeScript sources directly; a build has every worker beside its other chunks. */
export function workerEntry(from: string, source: string, built: string): URL {
  return new URL(from.endsWith('.ts') ? source : built, from);
}

/** The worker's side of a `Thread`. */
export function serveTasks(tasks: Tasks, explained = async (error: unknown): Promise<unknown> => error): void {
  const reply = (message: Reply): void => parentPort!.postMessage(message);
  parentPort!.on('message', async ({ id, task, input }: Request) => {
    try {
      const emit = (event: unknown): void => reply({ id, event });
      reply({ id, result: await tasks[task]!(input as never, emit as never) });
    } catch (raw) {
      const thrown = await explained(raw).catch((error: unknown) => error);
      const { name, message } = thrown instanceof Error ? thrown : new Error(String(thrown));
      reply({ id, error: { name, message } });
    }
  });
}

/** Typed calls into a worker thread, which starts on the first call and again after a crash. */
export class Thread<T extends Tasks> {
  readonly #entry: URL;
  readonly #options: WorkerOptions;
  readonly #pending = new Map<number, Pending>();
  #worker?: Worker;
  #nextId = 0;

  constructor(entry: URL, options: WorkerOptions = {}) {
    this.#entry = entry;
    this.#options = options;
  }

  call<K extends keyof T & string>(
    task: K,
    input: Parameters<T[K]>[0],
    onEvent?: Parameters<T[K]>[1],
  ): Promise<Awaited<ReturnType<T[K]>>> {
    return new Promise((resolve, reject) => {
      const id = this.#nextId++;
      (this.#worker ??= this.#start()).postMessage({ id, task, input } satisfies Request);
      this.#pending.set(id, { resolve, reject, onEvent });
    });
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
  }

  #start(): Worker {
    let failure = new Error('A background thread stopped before it had finished.');
    return new Worker(this.#entry, this.#options)
      .on('message', (reply: Reply) => this.#receive(reply))
      .on('error', (error: Error) => (failure = error))
      .on('exit', () => {
        this.#worker = undefined;
        for (const pending of this.#pending.values()) pending.reject(failure);
        this.#pending.clear();
      });
  }

  #receive(reply: Reply): void {
    const pending = this.#pending.get(reply.id);
    if ('event' in reply) return pending?.onEvent?.(reply.event as never);
    this.#pending.delete(reply.id);
    if ('error' in reply) pending?.reject(Object.assign(new Error(reply.error.message), { name: reply.error.name }));
    else pending?.resolve(reply.result as never);
  }
}
