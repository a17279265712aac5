import { UserError } from '../base/index.ts';
import type { TokenRecord } from '../zapscript/index.ts';

const HANDSHAKE_MS = 10_000;

export class NotRunning extends UserError {}

/** Runs a script and waits for its end. A failure of the script is the record's `problem`. */
export function runInApp(home: string, script: string, signal?: AbortSignal): Promise<TokenRecord> {
  return callApp(home, 'run', { type: 'cli', text: script, wait: true }, signal);
}

/** One connection to the API. The keys that it holds down are released when it ends. */
export interface AppLink {
  call<T>(method: string, params?: object): Promise<T>;
  isLost(): boolean;
  close(): void;
}

/** Connects to the app or the `cartwright serve` of this home. `signal` ends each wait, but not a script. */
export async function linkToApp(home: string, signal?: AbortSignal): Promise<AppLink> {
  const [{ MARK_HEADER, readAddress }, { WebSocket }] = await Promise.all([import('../server/index.ts'), import('ws')]);
  const absent = new NotRunning(
    'Cartwright is not running, or its API is off. Start the app or "cartwright serve", or add --dry-run.',
  );
  const address = readAddress(home);
  if (!address) throw absent;
  signal?.throwIfAborted();

  const socket = new WebSocket(`ws://127.0.0.1:${address.port}/api/v0.1`, { handshakeTimeout: HANDSHAKE_MS });
  const waiting = new Map<number, { resolve(result: unknown): void; reject(error: unknown): void }>();
  let isOurs = false;
  let lastId = 0;
  let ending: unknown;

  function end(why: unknown = isOurs ? new UserError('Cartwright closed before it had answered.') : absent): void {
    ending ??= why;
    signal?.removeEventListener('abort', onAbort);
    for (const { reject } of waiting.values()) reject(ending);
    socket.terminate();
  }
  const onAbort = (): void => end(signal!.reason);
  signal?.addEventListener('abort', onAbort);

  await new Promise((resolve, reject) => {
    waiting.set(lastId, { resolve, reject });
    socket
      .on('error', () => end())
      .on('close', (code) => end(code === 1009 ? new UserError('Refused: the script is too long.') : undefined))
      .on('upgrade', ({ headers }) => (isOurs = headers[MARK_HEADER] === address.mark))
      .on('open', () => (isOurs ? resolve(undefined) : end()))
      .on('message', (data) => {
        if (!isOurs) return;
        const { id = 0, result, error } = JSON.parse(String(data)) as { id?: number; result: unknown; error?: Error };
        // A request that could not be read is refused without its id.
        if (error && !waiting.has(id)) end(new UserError(error.message));
        else if (error) waiting.get(id)!.reject(new UserError(error.message));
        else waiting.get(id)?.resolve(result);
        waiting.delete(id);
      });
  });

  return {
    call: <T>(method: string, params?: object) =>
      new Promise<T>((resolve, reject) => {
        if (ending) return reject(ending);
        waiting.set(++lastId, { resolve, reject });
        socket.send(JSON.stringify({ jsonrpc: '2.0', id: lastId, method, params }));
      }),
    isLost: () => !!ending,
    close: () => end(),
  };
}

/** Makes one call, on a connection of its own. */
export async function callApp<T>(home: string, method: string, params?: object, signal?: AbortSignal): Promise<T> {
  const link = await linkToApp(home, signal);
  return link.call<T>(method, params).finally(link.close);
}
