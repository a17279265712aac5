import path from 'node:path';

import { Cancelled, type Problem, problemAt } from '../base/index.ts';
import { download, NotOnServer, type Progress, readText } from '../files/index.ts';
import { parseCloneList } from './clone-list.ts';

type Consoles = Record<string, string[]>;

// The names of Retool's lists, which are those of No-Intro's and Redump's DATs.
// prettier-ignore
const NO_INTRO: Consoles = {
  Atari: ['Atari 2600', 'Atari 5200', 'Atari 7800', 'Atari Jaguar', 'Atari Lynx'],
  Bandai: ['WonderSwan', 'WonderSwan Color'],
  Coleco: ['ColecoVision'],
  Fairchild: ['Channel F'],
  GCE: ['Vectrex'],
  Magnavox: ['Odyssey 2'],
  Mattel: ['Intellivision'],
  Microsoft: ['MSX', 'MSX2'],
  NEC: ['PC Engine - TurboGrafx-16'],
  Nintendo: [
    'Family Computer Disk System', 'Game Boy', 'Game Boy Advance', 'Game Boy Color', 'Nintendo 64', 'Nintendo DS',
    'Nintendo Entertainment System', 'Pokemon Mini', 'Satellaview', 'Super Nintendo Entertainment System', 'Virtual Boy',
  ],
  Sega: ['32X', 'Game Gear', 'Master System - Mark III', 'Mega Drive - Genesis', 'SG-1000'],
  SNK: ['NeoGeo Pocket Color'],
};
const REDUMP: Consoles = {
  Commodore: ['Amiga CD32'],
  NEC: ['PC Engine CD & TurboGrafx CD', 'PC-FX & PC-FXGA'],
  Nintendo: ['GameCube', 'Wii'],
  Panasonic: ['3DO Interactive Multiplayer'],
  Philips: ['CD-i'],
  Sega: ['Dreamcast', 'Mega CD & Sega CD', 'Saturn'],
  Sony: ['PlayStation', 'PlayStation 2', 'PlayStation Portable'],
};

const filesOf = (consoles: Consoles, catalogue: string): string[] =>
  Object.entries(consoles).flatMap(([maker, names]) => names.map((name) => `${maker} - ${name} (${catalogue}).json`));
const FILES = [...filesOf(NO_INTRO, 'No-Intro'), ...filesOf(REDUMP, 'Redump')];

export interface CloneListUpdate {
  folder: string;
  fetched: number;
  unchanged: number;
  problems: Problem[];
}

/**
 * Fetches the clone lists that are new or have changed. A list that does not parse leaves the old one in place.
 * Nothing but cancelling makes it throw.
 */
export async function updateCloneLists(
  source: string,
  folder: string,
  { signal, onProgress }: { signal?: AbortSignal; onProgress?(progress: Progress): void } = {},
): Promise<CloneListUpdate> {
  const update: CloneListUpdate = { folder, fetched: 0, unchanged: 0, problems: [] };
  if (source === '') return update;
  const base = `${source.replace(/\/$/, '')}/clonelists/`;
  for (const [done, name] of FILES.entries()) {
    onProgress?.({ done, total: FILES.length, bytes: 0, totalBytes: 0 });
    const url = base + encodeURIComponent(name);
    let isReached = false;
    const check = async (file: string): Promise<void> => {
      isReached = true;
      parseCloneList(readText(file));
    };
    try {
      const isNew = await download(url, path.join(folder, name), { signal, check, maxBytes: 32 << 20 });
      update[isNew ? 'fetched' : 'unchanged']++;
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      // A source need not have a list for every console.
      if (error instanceof NotOnServer) continue;
      update.problems.push(problemAt(url, error));
      // With no network, asking for the rest would only take long and say the same.
      if (!isReached) break;
    }
  }
  if (update.fetched + update.unchanged + update.problems.length === 0)
    update.problems.push({ path: base, reason: 'there are no clone lists here; check the setting cloneListSource' });
  return update;
}
