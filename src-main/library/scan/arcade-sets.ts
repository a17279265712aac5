// Works out from the DATs which other files an arcade set needs: its parent, its BIOS and its CHDs.

import path from 'node:path';

import type { Dat } from '../../dat/index.ts';
import { splitExtension } from '../../files/index.ts';
import { Listings } from '../../games/index.ts';

interface ArcadeSet {
  romOf?: string;
  crcs: number[];
  /** Their paths from the folder of sets. */
  chds: string[];
  /** Its DAT lists only the ROMs that its own zip holds. */
  isSplit: boolean;
}

const MAX_ANCESTORS = 4;

/** The sets of the arcade DATs. */
export class ArcadeSets {
  readonly #sets = new Map<string, ArcadeSet>();

  add({ games }: Dat): void {
    if (!games.some(({ romOf, cloneOf, roms }) => romOf ?? cloneOf ?? roms.some(({ disk }) => disk))) return;
    const sets = new Map<string, ArcadeSet>();
    for (const { name, romOf, cloneOf, roms } of games) {
      const disks = roms.filter(({ disk, sha1 }) => disk && sha1);
      sets.set(name, {
        romOf: romOf ?? cloneOf,
        crcs: roms.flatMap(({ crc, disk }) => (crc === undefined || disk ? [] : [crc])),
        chds: disks.map((disk) => {
          const file = (disk.merge ?? disk.name).replace(/(?:\.chd)?$/i, '.chd');
          return `${disk.merge ? (cloneOf ?? romOf ?? name) : name}/${file}`;
        }),
        isSplit: false,
      });
    }
    const borrows = ({ romOf = '', crcs }: ArcadeSet): boolean =>
      crcs.some((crc) => sets.get(romOf)?.crcs.includes(crc));
    const isSplit = ![...sets.values()].some(borrows) && !games.some(({ roms }) => roms.some(({ merge }) => merge));
    for (const [name, set] of sets) this.#sets.set(name, { ...set, isSplit });
  }

  /** Lists the paths, from its folder, of the files that a set needs if its zip holds these ROMs. */
  needsOf(name: string, held: ReadonlySet<number>): string[] {
    const set = this.#sets.get(name);
    if (!set) return [];
    const ancestors: string[] = [];
    for (let at = set.romOf; at && at !== name && ancestors.length < MAX_ANCESTORS; at = this.#sets.get(at)?.romOf)
      ancestors.push(at);
    const crcsOf = (ancestor: string): number[] => this.#sets.get(ancestor)?.crcs ?? [];
    const lenders = new Set(
      set.isSplit
        ? ancestors.filter((ancestor) => crcsOf(ancestor).length > 0 && !crcsOf(ancestor).some((crc) => held.has(crc)))
        : // A parent lists its BIOS's ROMs too, so the furthest set that lists a ROM is the one that holds it.
          set.crcs.filter((crc) => !held.has(crc)).map((crc) => ancestors.findLast((one) => crcsOf(one).includes(crc))),
    );
    return [...ancestors.filter((ancestor) => lenders.has(ancestor)).map((ancestor) => `${ancestor}.zip`), ...set.chds];
  }
}

/** Finds a file that a set needs where MAME would: a set may be a 7z, and a CHD may lie beside the sets. */
export function findNeed(folder: string, need: string, listings: Listings): string | undefined {
  const [stem, extension] = splitExtension(need);
  const names = extension === '.zip' ? [need, `${stem}.7z`] : [need, path.posix.basename(need)];
  return names.map((name) => listings.find(folder, name)).find(Boolean);
}

/** Lists the names of the files that a set needs and that are not in its folder. */
export function missingNeeds(folder: string, needs: readonly string[], listings = new Listings()): string[] {
  return needs.filter((need) => !findNeed(folder, need, listings)).map((need) => path.posix.basename(need));
}
