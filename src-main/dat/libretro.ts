import path from 'node:path';

import { Cancelled, type Problem, problemAt } from '../base/index.ts';
import { download, fileChunks, type Progress } from '../files/index.ts';
import { parseDats } from './parse.ts';

/** Consoles by maker, as libretro-database spells them. */
type Consoles = Record<string, string[]>;

// prettier-ignore
const CARTRIDGES: Consoles = {
  Atari: ['2600', '5200', '7800', 'Jaguar', 'Lynx'],
  Bandai: ['WonderSwan', 'WonderSwan Color'],
  Casio: ['PV-1000'],
  Coleco: ['ColecoVision'],
  Emerson: ['Arcadia 2001'],
  Entex: ['Adventure Vision'],
  Epoch: ['Super Cassette Vision'],
  Fairchild: ['Channel F'],
  GCE: ['Vectrex'],
  Magnavox: ['Odyssey2'],
  Mattel: ['Intellivision'],
  Microsoft: ['MSX', 'MSX2'],
  NEC: ['PC Engine - TurboGrafx 16', 'PC Engine SuperGrafx'],
  Nintendo: [
    'Family Computer Disk System', 'Game Boy', 'Game Boy Advance', 'Game Boy Color', 'Nintendo 64', 'Nintendo DS',
    'Nintendo Entertainment System', 'Pokemon Mini', 'Satellaview', 'Super Nintendo Entertainment System',
    'Virtual Boy',
  ],
  Sega: ['32X', 'Game Gear', 'Master System - Mark III', 'Mega Drive - Genesis', 'SG-1000'],
  SNK: ['Neo Geo Pocket', 'Neo Geo Pocket Color'],
};

const DISCS: Consoles = {
  Atari: ['Jaguar CD'],
  Commodore: ['CD32', 'CDTV'],
  Microsoft: ['Xbox', 'Xbox 360'],
  NEC: ['PC Engine CD - TurboGrafx-CD', 'PC-FX'],
  Nintendo: ['GameCube', 'Wii'],
  Philips: ['CD-i'],
  Sega: ['Dreamcast', 'Mega-CD - Sega CD', 'Saturn'],
  SNK: ['Neo Geo CD'],
  Sony: ['PlayStation', 'PlayStation 2', 'PlayStation 3', 'PlayStation Portable'],
  'The 3DO Company': ['3DO'],
};

// Only one arcade DAT. Each version of MAME has its own, and they share thousands of sets with this one and with each
// other, so that with several in one folder a set would be written once for each.
const ARCADE: Consoles = { FBNeo: ['Arcade Games'] };

const filesIn = (folder: string, consoles: Consoles): { folder: string; name: string }[] =>
  Object.entries(consoles).flatMap(([maker, names]) =>
    names.map((name) => ({ folder, name: `${maker} - ${name}.dat` })),
  );

/** The DATs that are downloaded, each with its folder in libretro-database. */
export const LIBRETRO_DATS = [
  ...filesIn('metadat/no-intro', CARTRIDGES),
  ...filesIn('metadat/redump', DISCS),
  ...filesIn('metadat/fbneo-split', ARCADE),
];

/** After this many requests in a row without an answer, the network is taken to be gone. */
const MAX_UNANSWERED = 3;

export interface DatUpdate {
  folder: string;
  fetched: number;
  unchanged: number;
  problems: Problem[];
}

/** Fetches libretro-database's DATs that are new or have changed. One that fails leaves the old in place. */
export async function updateLibretroDats(
  base: string,
  folder: string,
  { signal, onProgress }: { signal?: AbortSignal; onProgress?(progress: Progress): void } = {},
): Promise<DatUpdate> {
  const update: DatUpdate = { folder, fetched: 0, unchanged: 0, problems: [] };
  let unanswered = 0;
  for (const [done, { folder: source, name }] of LIBRETRO_DATS.entries()) {
    onProgress?.({ done, total: LIBRETRO_DATS.length, bytes: 0, totalBytes: 0 });
    const url = `${base.replace(/\/$/, '')}/${source}/${encodeURIComponent(name)}`;
    const get = async (init: RequestInit): Promise<Response> => {
      unanswered++;
      const response = await fetch(url, init);
      unanswered = 0;
      return response;
    };
    const check = (file: string): Promise<unknown> => parseDats(fileChunks(file), name);
    try {
      update[(await download(url, path.join(folder, name), { signal, get, check })) ? 'fetched' : 'unchanged']++;
    } catch (error) {
      // With no network, asking for the rest would only take long and say the same.
      if (error instanceof Cancelled || unanswered > done || unanswered >= MAX_UNANSWERED) throw error;
      update.problems.push(problemAt(url, error));
    }
  }
  return update;
}
