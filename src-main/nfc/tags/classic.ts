import { NDEF_DIRECTORY, ndefSectors, SECTORS } from './directory.ts';
import type { TagCommands } from './link.ts';
import { BLOCK, DATA_BLOCKS, Sectors } from './sectors.ts';
import { isOnTheWayTo, isZero, NotKept, unlessRefused, type Closed, type Limit, type Storage } from './storage.ts';

const SECTOR_SIZE = DATA_BLOCKS * BLOCK;
export const CLASSIC_TYPE = 'MIFARE Classic 1K';
export const CLASSIC_SIZE = SECTORS.length * SECTOR_SIZE;

const KEYS = 'is protected by keys that are not known here. Use another tag, or map its ID to a script.';
const FOREIGN = "holds another application's data. Use another tag, or map its ID to a script.";
const READ_ONLY = 'has sectors that are read-only. Use another tag.';

/** MIFARE Classic 1K, with NDEF laid out as in AN1304. */
export async function openClassic(tag: TagCommands): Promise<Storage | Closed> {
  const sectors = new Sectors(tag);
  const directory = await unlessRefused(readDirectory(sectors));
  if (!directory) return { type: CLASSIC_TYPE, why: KEYS };
  const listed = ndefSectors(directory);
  if (listed?.length === 0) return { type: CLASSIC_TYPE, why: FOREIGN };
  const own = listed ?? SECTORS;
  const isOurs = isOnTheWayTo(NDEF_DIRECTORY, directory);
  /** The sectors that still have the transport key, in the order of their formatting. */
  let unformatted: number[] = [];

  const place = (offset: number): [sector: number, block: number] => [
    own[Math.floor(offset / SECTOR_SIZE)]!,
    (offset % SECTOR_SIZE) / BLOCK,
  ];

  async function isEmpty(sector: number): Promise<boolean> {
    for (let block = 0; block < DATA_BLOCKS; block++) if (!isZero(await sectors.recall(sector, block))) return false;
    return true;
  }

  async function obstacle(sector: number): Promise<string | undefined> {
    const state = await unlessRefused(sectors.state(sector));
    if (state === 'writable') return undefined;
    if (state !== 'transport') return state ? READ_ONLY : KEYS;
    if (!isOurs || !(await isEmpty(sector))) return FOREIGN;
    unformatted.push(sector);
    return undefined;
  }

  async function limit({ isBlank, isThorough }: { isBlank: boolean; isThorough: boolean }): Promise<Limit> {
    const isNew = isOurs && (isThorough || !listed) && (await sectors.state(0)) === 'transport';
    if (!listed && !isNew) return { end: 0, why: FOREIGN };
    unformatted = isNew && isBlank ? [0] : [];
    for (const [at, sector] of own.slice(0, isThorough || !listed ? undefined : 1).entries()) {
      const why = await obstacle(sector);
      // With no directory to say which sectors are NDEF's, it is all or nothing.
      if (why) return { end: listed ? at * SECTOR_SIZE : 0, why };
    }
    return listed || isBlank ? { end: own.length * SECTOR_SIZE } : { end: 0, why: FOREIGN };
  }

  /** It comes first, since it marks the sectors as ones that the next write may go on formatting. */
  async function writeDirectory(): Promise<void> {
    await sectors.write(0, 1, NDEF_DIRECTORY.subarray(0, BLOCK));
    await sectors.write(0, 2, NDEF_DIRECTORY.subarray(BLOCK));
    if (!NDEF_DIRECTORY.equals(await readDirectory(sectors))) throw new NotKept();
  }

  return {
    type: CLASSIC_TYPE,
    size: own.length * SECTOR_SIZE,
    unit: BLOCK,
    hidesData: !listed && !isOurs,
    load: (offset) => sectors.read(...place(offset)),
    store: (offset, bytes) => sectors.write(...place(offset), bytes),
    limit,
    formatting: () => [
      ...(listed ? [] : [writeDirectory]),
      ...unformatted.map((sector) => () => sectors.format(sector)),
    ],
  };
}

async function readDirectory(sectors: Sectors): Promise<Buffer> {
  return Buffer.concat([await sectors.read(0, 1), await sectors.read(0, 2)]);
}
