import fs from 'node:fs';
import path from 'node:path';

import { Cancelled, FileError } from '../../base/index.ts';
import { download, NotOnServer, OWN_PREFIX } from '../../files/index.ts';
import { systemByDatName } from '../../systems/index.ts';
import { MAX_PICTURE_BYTES, resizeInto } from './resize.ts';
import type { ScanOptions } from '../scan/scan.ts';

// libretro's folders are named after its playlists.
// prettier-ignore
const PLAYLISTS = Object.entries({
  Amstrad: ['CPC'], Atari: ['2600', '5200', '7800', '8-bit', 'Jaguar', 'Lynx', 'ST'],
  Bandai: ['WonderSwan', 'WonderSwan Color'], Casio: ['Loopy', 'PV-1000'], Coleco: ['ColecoVision'],
  Commodore: ['64', 'Amiga', 'CD32', 'CDTV', 'VIC-20'], Emerson: ['Arcadia 2001'], Entex: ['Adventure Vision'],
  Epoch: ['Super Cassette Vision'], Fairchild: ['Channel F'], GCE: ['Vectrex'], Magnavox: ['Odyssey2'],
  Mattel: ['Intellivision'], Microsoft: ['MSX', 'MSX2', 'Xbox'],
  NEC: ['PC Engine - TurboGrafx 16', 'PC Engine CD - TurboGrafx-CD', 'PC Engine SuperGrafx', 'PC-FX', 'PC-98'],
  Nintendo: ['Family Computer Disk System', 'Game Boy', 'Game Boy Advance', 'Game Boy Color', 'GameCube', 'Nintendo 3DS',
    'Nintendo 64', 'Nintendo DS', 'Nintendo Entertainment System', 'Pokemon Mini', 'Satellaview', 'Sufami Turbo',
    'Super Nintendo Entertainment System', 'Virtual Boy', 'Wii', 'Wii U'],
  Sega: ['32X', 'Dreamcast', 'Game Gear', 'Master System - Mark III', 'Mega-CD - Sega CD', 'Mega Drive - Genesis',
    'Saturn', 'SG-1000'],
  Sharp: ['X68000'], Sinclair: ['ZX 81', 'ZX Spectrum'],
  SNK: ['Neo Geo', 'Neo Geo CD', 'Neo Geo Pocket', 'Neo Geo Pocket Color'],
  Sony: ['PlayStation', 'PlayStation 2', 'PlayStation 3', 'PlayStation Portable', 'PlayStation Vita'],
  'The 3DO Company': ['3DO'], Watara: ['Supervision'],
}).flatMap(([maker, consoles]) => consoles.map((name) => `${maker} - ${name}`));

const MAX_NAMES = 4;
const DOWNLOADS_AT_ONCE = 4;
let playlists: Map<string | undefined, string> | undefined;

/** Where a title's box art may be: under each version's name, then under the name without its tags. */
export function thumbnailUrls(source: string, system: string, names: readonly string[]): string[] {
  playlists ??= new Map([...PLAYLISTS, 'MAME', 'DOS'].map((name) => [systemByDatName(name)?.id, name]));
  const playlist = playlists.get(system);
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
        await download(url, file, { signal, largest: MAX_PICTURE_BYTES });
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
