export interface JsonRpcOptions {
  /** Writes one message to the connection. */
  send(text: string): void;
  /** Makes the error that a call fails with when the server answers with one. */
  toError(message: string): Error;
  /** Without it, a call waits until the client is closed. */
  timeout?: { ms: number; toError(): Error };
  /** Ids count up from 1 unless this is given. */
  newId?(): string;
  onNotification?(method: string): void;
}

interface Message {
  id?: unknown;
  method?: unknown;
  result?: unknown;
  error?: { message?: unknown };
}

function parseMessage(text: string): Message {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}

/** A JSON-RPC 2.0 client for one connection. Its owner passes messages to `receive`, and calls `close` at the end. */
export class JsonRpcClient {
  readonly #options: JsonRpcOptions;
  readonly #pending = new Map<unknown, { resolve(result: unknown): void; reject(error: unknown): void }>();
  #lastId = 0;
  #closed?: { reason: unknown };

  constructor(options: JsonRpcOptions) {
    this.#options = options;
  }

  get isClosed(): boolean {
    return this.#closed !== undefined;
  }

  call<T>(method: string, params?: object): Promise<T> {
    const { send, timeout, newId } = this.#options;
    const id = newId?.() ?? ++this.#lastId;
    let timer: ReturnType<typeof setTimeout> | undefined;
    return new Promise<T>((resolve, reject) => {
      if (this.#closed) throw this.#closed.reason;
      this.#pending.set(id, { resolve, reject });
      if (timeout) timer = setTimeout(() => reject(timeout.toError()), timeout.ms);
      send(JSON.stringify({ jsonrpc: '2.0', id, method, params }));
    }).finally(() => {
      clearTimeout(timer);
      this.#pending.delete(id);
    });
  }

  /** Handles one message from the server. Anything but a notification or the answer to a pending call is ignored. */
  receive(text: string): void {
    const { id = null, method, result, error } = parseMessage(text);
    if (typeof method === 'string') return this.#options.onNotification?.(method);
    if (!error) return this.#pending.get(id)?.resolve(result);
    const failure = this.#options.toError(String(error.message));
    // A request that the server could not read is refused without its id, so it could be any of them.
    if (id === null) this.#rejectPending(failure);
    else this.#pending.get(id)?.reject(failure);
  }

  /** Fails the pending calls, and all later ones, with the first reason given. */
  close(reason: unknown): void {
    this.#closed ??= { reason };
    this.#rejectPending(this.#closed.reason);
  }

  #rejectPending(reason: unknown): void {
    for (const { reject } of this.#pending.values()) reject(reason);
  }
}
