import { UserError } from '../../base/index.ts';
import type { Client } from './connection.ts';

const MAX_PAGE_BYTES = 1024 * 1024;
const MAX_PATH_LENGTH = 2048;
/** In seconds of the board's time. */
const MAX_FETCH_SECONDS = 300;

export interface WebPage {
  /** 200 for an answer without a status line, as in HTTP/0.9. */
  status: number;
  /** By their names in lower case. */
  headers: Map<string, string>;
  body: Uint8Array;
}

export function parsePage(answer: Buffer): WebPage {
  const text = answer.toString('latin1');
  const status = /^HTTP\/\d\.\d (\d{3})/.exec(text);
  const headers = new Map<string, string>();
  if (!status) return { status: 200, headers, body: answer };
  const gap = /\r?\n\r?\n/.exec(text);
  for (const line of text.slice(0, gap?.index).split('\n').slice(1)) {
    const colon = line.indexOf(':');
    if (colon > 0) headers.set(line.slice(0, colon).toLowerCase(), line.slice(colon + 1).trim());
  }
  return { status: Number(status[1]), headers, body: answer.subarray(gap ? gap.index + gap[0].length : text.length) };
}

export function requestFor(path: string, host: string): Buffer {
  if (!path.startsWith('/')) throw new UserError(`"${path}" is not the path of a page. Start it with a slash.`);
  if (path.length > MAX_PATH_LENGTH)
    throw new UserError(`The path of a page may have ${MAX_PATH_LENGTH} characters at most.`);
  const escaped = path.replace(/[^!-~]+/g, (text) =>
    Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
  return Buffer.from(`GET ${escaped} HTTP/1.0\r\nHost: ${host}\r\n\r\n`);
}

interface Listener {
  /** The board's time. */
  now(): number;
  fetched(page: WebPage): void;
  fail(reason: string): void;
}

/** Asks for one page, with no socket. */
export class PageClient implements Client {
  readonly hasEnded = false;
  readonly room = Infinity;
  isGone = false;
  #request: Uint8Array;
  readonly #listener: Listener;
  readonly #answer: Uint8Array[] = [];
  #size = 0;
  #firstByteAt: number | undefined;

  constructor(request: Uint8Array, listener: Listener) {
    this.#request = request;
    this.#listener = listener;
  }

  take(most: number): Uint8Array {
    const bytes = this.#request.subarray(0, most);
    this.#request = this.#request.subarray(most);
    return bytes;
  }

  give(bytes: Uint8Array): void {
    const now = this.#listener.now();
    this.#firstByteAt ??= now;
    this.#size += bytes.length;
    if (this.#size > MAX_PAGE_BYTES) this.fail('the page is larger than 1 MiB');
    else if (now - this.#firstByteAt > MAX_FETCH_SECONDS)
      this.fail(`the page took more than ${MAX_FETCH_SECONDS} seconds`);
    else this.#answer.push(bytes);
  }

  end(): void {
    if (this.#size === 0) return this.fail('the program closed the connection without an answer');
    const page = parsePage(Buffer.concat(this.#answer));
    const promised = Number(page.headers.get('content-length'));
    if (page.body.length < promised) this.fail(`the page ended after ${page.body.length} of ${promised} bytes`);
    else if (!this.isGone) this.#listener.fetched(page);
  }

  fail(reason: string): void {
    if (!this.isGone) this.#listener.fail(reason);
    this.isGone = true;
  }
}
