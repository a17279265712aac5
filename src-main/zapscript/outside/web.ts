import { FileError } from '../../base/index.ts';
import { collect, decodeText, fetchFailure, followRedirects } from '../../files/index.ts';
import { MAX_SCRIPT_BYTES } from '../language/index.ts';
import type { WebRequest } from '../script-host.ts';
import { credentialsFor } from './auth.ts';
import { addressOf, withoutPassword } from './hosts.ts';
import type { Ask } from './permissions.ts';

const REQUEST_TIMEOUT_MS = 30_000;
const ZAP_LINK = 'application/vnd.zaparoo.zapscript';

type Init = Pick<RequestInit, 'method' | 'body'> & { headers?: Record<string, string>; signal: AbortSignal };

/** Makes the HTTP requests of scripts, only to hosts that the user has allowed. */
export class Web {
  readonly #home: string;
  readonly #ask: Ask;

  constructor(home: string, ask: Ask) {
    this.#home = home;
    this.#ask = ask;
  }

  allow(address: URL, signal: AbortSignal): Promise<void> {
    return this.#ask({ kind: 'host', name: address.host.toLowerCase() }, withoutPassword(address), signal);
  }

  /** Fetches an allowed address. A redirect to another host needs its own permission, and gets its own credentials. */
  fetch(first: URL, init: Init): Promise<Response> {
    return followRedirects(first, {
      request: (address) => {
        const { username = '', password = '', bearer } = credentialsFor(address, this.#home) ?? {};
        const basic = username && `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
        const authorization = bearer ? `Bearer ${bearer}` : basic;
        const headers = { ...init.headers, ...(authorization && { authorization }) };
        return fetch(withoutPassword(address), { ...init, headers, redirect: 'manual' });
      },
      allow: async ({ from, to, status }) => {
        if (status < 307) init = { ...init, method: 'GET', body: undefined };
        // addressOf refuses any scheme but http and https.
        if (addressOf(to.href).host !== from.host) await this.allow(to, init.signal);
      },
    });
  }

  /** Sends a request once its host is allowed. Cancelling the script after that does not abort it. */
  async request({ url, method, type, body }: WebRequest, signal: AbortSignal): Promise<{ answered: Promise<void> }> {
    const address = addressOf(url);
    await this.allow(address, signal);
    const headers: Record<string, string> = type ? { 'content-type': type } : {};
    const init = { method, body, headers, signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS) };
    return { answered: this.#answer(address, init, async (response) => void (await response.body?.cancel())) };
  }

  /** Downloads the script behind a Zap Link. */
  async follow(url: string, signal: AbortSignal): Promise<string> {
    const address = addressOf(url);
    await this.allow(address, signal);
    const init = {
      headers: { accept: ZAP_LINK },
      signal: AbortSignal.any([signal, AbortSignal.timeout(REQUEST_TIMEOUT_MS)]),
    };
    return this.#answer(address, init, async (response) => {
      if (!response.body || !response.headers.get('content-type')?.toLowerCase().startsWith(ZAP_LINK)) {
        await response.body?.cancel();
        throw new Error('it is no Zap Link. If it is a game, add its console, as in ?system=Genesis');
      }
      const bytes = await collect(chunksOf(response.body), MAX_SCRIPT_BYTES + 1);
      if (bytes.length > MAX_SCRIPT_BYTES) throw new Error(`refused: its script is over ${MAX_SCRIPT_BYTES} bytes`);
      return decodeText(bytes).trim();
    });
  }

  async #answer<T>(address: URL, init: Init, read: (response: Response) => Promise<T>): Promise<T> {
    try {
      const response = await this.fetch(address, init);
      if (response.ok) return await read(response);
      await response.body?.cancel();
      throw new Error(`the server answered ${response.status} ${response.statusText}`);
    } catch (error) {
      throw FileError.at(withoutPassword(address), fetchFailure(error));
    }
  }
}

async function* chunksOf(body: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  for await (const chunk of body) yield Buffer.from(chunk);
}
