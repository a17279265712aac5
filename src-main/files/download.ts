import fs from 'node:fs';
import path from 'node:path';
import querystring from 'node:querystring';

import { Cancelled, FileError } from '../base/index.ts';
import { digest } from './checksums.ts';
import { rename } from './io.ts';
import { OWN_PREFIX, temporaryBeside } from './paths.ts';

const LARGEST_DOWNLOAD = 2 ** 30;
const LONGEST_SILENCE = 30_000;

export const isUrl = (text: string): boolean => /^https?:\/\//i.test(text);

export interface Download {
  signal?: AbortSignal;
  largest?: number;
  /** Makes the request, in place of a plain `fetch`. */
  get?(init: { headers: Record<string, string>; signal: AbortSignal }): Promise<Response>;
  /** Looks at the new file before it takes the place of the old, and throws to refuse it. */
  check?(temporary: string): Promise<unknown>;
}

/** The server answered that there is no such file. */
export class NotOnServer extends FileError {}

/** `fetch` hides why it failed behind one message. */
export function fetchFailure(error: unknown): unknown {
  const { cause } = error as Error;
  return error instanceof TypeError && cause instanceof Error
    ? `it cannot be fetched: ${cause.message || cause.name}`
    : error;
}

/** Brings `file` up to date with `url`, whole or not at all. Tells whether the server had a newer one. */
export async function download(
  url: string,
  file: string,
  { signal, check, largest = LARGEST_DOWNLOAD, get = (init) => fetch(url, init) }: Download = {},
): Promise<boolean> {
  const folder = path.dirname(file);
  const temporary = temporaryBeside(file);
  const tagFile = path.join(folder, `${OWN_PREFIX}etag-${path.basename(file).slice(-200)}`);
  const silence = new AbortController();
  const timer = setTimeout(() => silence.abort(new Error('the server stopped answering')), LONGEST_SILENCE);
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
    fs.mkdirSync(folder, { recursive: true });
    const handle = await fs.promises.open(temporary, 'w');
    try {
      let size = 0;
      for await (const chunk of response.body) {
        timer.refresh();
        size += chunk.length;
        if (Math.max(size, Number(response.headers.get('content-length'))) > largest)
          throw new Error(`refused: it is over ${largest / 2 ** 20} MB`);
        await handle.appendFile(chunk);
      }
      clearTimeout(timer);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await check?.(temporary);
    rename(temporary, file);
    fs.writeFileSync(tagFile, response.headers.get('etag') ?? '', 'latin1');
    return true;
  } catch (error) {
    if (signal?.aborted) throw new Cancelled();
    throw FileError.at(url, fetchFailure(error));
  } finally {
    clearTimeout(timer);
    silence.abort();
    fs.rmSync(temporary, { force: true });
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
