import fs from 'node:fs';
import path from 'node:path';
import querystring from 'node:querystring';

import { Cancelled, FileError } from '../base/index.ts';
import { makeWhole } from './atomic-write.ts';
import { digest } from './checksums.ts';
import { OWN_PREFIX } from './paths.ts';

const MAX_DOWNLOAD_BYTES = 2 ** 30;
const SILENCE_TIMEOUT_MS = 30_000;
const MAX_REDIRECTS = 5;

export const isUrl = (text: string): boolean => /^https?:\/\//i.test(text);

export interface Download {
  signal?: AbortSignal;
  maxBytes?: number;
  /** Makes the request, in place of a plain `fetch`. */
  get?(init: { headers: Record<string, string>; signal: AbortSignal }): Promise<Response>;
  /** Looks at the new file before it takes the place of the old, and throws to refuse it. */
  check?(temporary: string): Promise<unknown>;
}

/** The server answered that there is no such file. */
export class NotOnServer extends FileError {}

/** Gives the cause of a failed `fetch`, which hides every cause behind one message. */
export function fetchFailure(error: unknown): unknown {
  const { cause } = error as Error;
  return error instanceof TypeError && cause instanceof Error
    ? `it cannot be fetched: ${cause.message || cause.name}`
    : error;
}

export interface RedirectRules {
  /** Makes one request, with `redirect: 'manual'` and only the credentials that are meant for this address. */
  request(url: URL): Promise<Response>;
  /** Is asked before anything is sent to where a redirect leads, and throws to refuse it. */
  allow(redirect: { from: URL; to: URL; status: number }): void | Promise<void>;
}

/** Requests an address and follows its redirects one at a time, so that the caller can check each. */
export async function followRedirects(first: URL, { request, allow }: RedirectRules): Promise<Response> {
  let url = first;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await request(url);
    const location = [301, 302, 303, 307, 308].includes(response.status) && response.headers.get('location');
    if (!location) return response;
    await response.body?.cancel();
    const to = new URL(location, url);
    await allow({ from: url, to, status: response.status });
    url = to;
  }
  throw new Error(`it redirects more than ${MAX_REDIRECTS} times`);
}

/** Brings `file` up to date with `url`, whole or not at all. Tells whether the server had a newer one. */
export async function download(
  url: string,
  file: string,
  { signal, check, maxBytes = MAX_DOWNLOAD_BYTES, get = (init) => fetch(url, init) }: Download = {},
): Promise<boolean> {
  const tagFile = path.join(path.dirname(file), `${OWN_PREFIX}etag-${path.basename(file).slice(-200)}`);
  const silence = new AbortController();
  const timer = setTimeout(() => silence.abort(new Error('the server stopped answering')), SILENCE_TIMEOUT_MS);
  try {
    const tag = fs.existsSync(file) && fs.existsSync(tagFile) ? fs.readFileSync(tagFile, 'latin1') : '';
    const response = await get({
      headers: tag ? { 'if-none-match': tag } : {},
      signal: AbortSignal.any([silence.signal, ...(signal ? [signal] : [])]),
    });
    if (response.status === 304) return false;
    if (!response.ok || !response.body) {
      throw new (response.status === 404 ? NotOnServer : FileError)(
        url,
        `the server answered ${response.status} ${response.statusText}`,
      );
    }
    const { body, headers } = response;
    async function* limited(): AsyncGenerator<Uint8Array> {
      let size = 0;
      for await (const chunk of body) {
        timer.refresh();
        size += chunk.length;
        if (Math.max(size, Number(headers.get('content-length'))) > maxBytes)
          throw new Error(`refused: it is over ${maxBytes / 2 ** 20} MB`);
        yield chunk;
      }
      clearTimeout(timer);
    }
    await makeWhole(file, async (temporary) => {
      await fs.promises.writeFile(temporary, limited());
      await check?.(temporary);
    });
    fs.writeFileSync(tagFile, headers.get('etag') ?? '', 'latin1');
    return true;
  } catch (error) {
    if (signal?.aborted) throw new Cancelled();
    throw FileError.at(url, fetchFailure(error));
  } finally {
    clearTimeout(timer);
    silence.abort();
  }
}

/** The last name of an address, made fit for any disk. */
export function fileNameOf(url: string): string {
  const last = querystring.unescape(url.split(/[?#]/)[0]!.split('/').at(-1)!);
  const name = last.replace(/[^\p{L}\p{N} ()[\].,+_!&'-]/gu, '_').slice(-80);
  return name.replace(/^\.+|[. ]+$/g, '').replace(/^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))/i, '_') || 'download';
}

/** Keeps a copy of `url` under its own file name, somewhere in `folder`, and gives its path. */
export async function downloadInto(folder: string, url: string, signal?: AbortSignal): Promise<string> {
  const file = path.join(folder, digest(url, 16), fileNameOf(url));
  await download(url, file, { signal });
  return file;
}
