import { JsonRpcClient } from '../../src-shared/json-rpc-client.ts';
import { UserError } from '../base/index.ts';
import type { TokenRecord } from '../zapscript/index.ts';

const HANDSHAKE_TIMEOUT_MS = 10_000;
/** A WebSocket close code. */
const MESSAGE_TOO_BIG = 1009;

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

  const socket = new WebSocket(`ws://127.0.0.1:${address.port}/api/v0.1`, { handshakeTimeout: HANDSHAKE_TIMEOUT_MS });
  const client = new JsonRpcClient({ send: (text) => socket.send(text), toError: (text) => new UserError(text) });
  let isOurs = false;

  await new Promise<void>((resolve, reject) => {
    function end(reason: unknown = isOurs ? new UserError('Cartwright closed before it had answered.') : absent): void {
      signal?.removeEventListener('abort', onAbort);
      reject(reason);
      client.close(reason);
      socket.terminate();
    }
    const onAbort = (): void => end(signal!.reason);
    signal?.addEventListener('abort', onAbort);
    socket
      .on('error', () => end())
      .on('close', (code) =>
        end(code === MESSAGE_TOO_BIG ? new UserError('Refused: the script is too long.') : undefined),
      )
      .on('upgrade', ({ headers }) => (isOurs = headers[MARK_HEADER] === address.mark))
      .on('open', () => (isOurs ? resolve() : end()))
      .on('message', (data) => client.receive(String(data)));
  });

  return {
    call: (method, params) => client.call(method, params),
    isLost: () => client.isClosed,
    close: () => socket.terminate(),
  };
}

/** Makes one call, on a connection of its own. */
export async function callApp<T>(home: string, method: string, params?: object, signal?: AbortSignal): Promise<T> {
  const link = await linkToApp(home, signal);
  return link.call<T>(method, params).finally(link.close);
}
