import fs from 'node:fs';
import path from 'node:path';

import { Cancelled, FileError } from '../../base/index.ts';
import { download, NotOnServer, OWN_PREFIX } from '../../files/index.ts';
import { libretroPlaylistOf } from '../../systems/index.ts';
import type { ScanOptions } from '../scan/scan.ts';
import { MAX_PICTURE_BYTES, resizeInto } from './resize.ts';

const MAX_NAMES = 4;
const DOWNLOADS_AT_ONCE = 4;

/** Gives where a title's box art may be: under each version's name, then under the name without its tags. */
export function thumbnailUrls(source: string, system: string, names: readonly string[]): string[] {
  const playlist = libretroPlaylistOf(system);
  if (!playlist) return [];
  const folder = `${source.replace(/\/$/, '')}/${encodeURIComponent(playlist)}/Named_Boxarts`;
  const spellings = new Set([...[...new Set(names)].slice(0, MAX_NAMES), names[0]!.replace(/ [([].*/, '')]);
  return [...spellings].map((name) => `${folder}/${encodeURIComponent(name.replace(/[&*/:`<>?\\|"]/g, '_'))}.png`);
}

/** Saves the first of these that is a picture, and tells whether there was one. A server that fails is an error. */
async function fetchThumbnail(urls: readonly string[], target: string, signal?: AbortSignal): Promise<boolean> {
  if (urls.length === 0) return false;
  fs.mkdirSync(path.dirname(target), { recursive: true });
  const scratch = fs.mkdtempSync(path.join(path.dirname(target), OWN_PREFIX));
  try {
    for (const [at, url] of urls.entries()) {
      const file = path.join(scratch, `${at}.png`);
      try {
        await download(url, file, { signal, maxBytes: MAX_PICTURE_BYTES });
        await resizeInto(file, target);
        return true;
      } catch (error) {
        const isRefused = error instanceof FileError && (error.path === file || error.reason.startsWith('refused'));
        if (!isRefused && !(error instanceof NotOnServer)) throw error;
      }
    }
    return false;
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** Stops at the first failure, since without a network the rest would only take long and say the same. */
export async function fetchThumbnails(
  wanted: readonly { urls: string[]; target: string }[],
  { signal, onProgress }: ScanOptions,
): Promise<{ fetched: number; missing: number }> {
  const outcome = { fetched: 0, missing: 0 };
  const queue = wanted.values();
  let failure: unknown;
  const work = async (): Promise<void> => {
    for (const { urls, target } of queue) {
      if (signal?.aborted) throw new Cancelled();
      if (failure) return;
      outcome[(await fetchThumbnail(urls, target, signal)) ? 'fetched' : 'missing']++;
      onProgress?.({ done: outcome.fetched + outcome.missing, total: wanted.length, bytes: 0, totalBytes: 0 });
    }
  };
  await Promise.all(Array.from({ length: DOWNLOADS_AT_ONCE }, () => work().catch((error) => (failure ??= error))));
  if (failure) throw failure;
  return outcome;
}
