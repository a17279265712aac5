// Where everything lies on a card made from a folder, and the sectors at its start that say so.

import { SLOT } from './fat-entries.ts';
import { SECTOR } from './medium.ts';

const PARTITION_START = 2048;
const FAT16_ROOT_SLOTS = 512;
const FREE_BYTES = 16 * 2 ** 20;
// Clusters decide a volume's kind, and drivers differ by a few on where the borders lie, so these keep clear of them.
// There is no FAT12, which the tutorial's programs cannot mount.
const FAT16_CLUSTERS = { min: 4200, max: 65_400 };
const MIN_FAT32_CLUSTERS = 65_600;
const FAT32_BACKUP = 6;

/** Places are in sectors from the start of the card. */
export interface Layout {
  isFat32: boolean;
  clusterBytes: number;
  clusters: number;
  usedClusters: number;
  tableStart: number;
  tableSectors: number;
  /** FAT32's root is a folder like any other, so there this is `dataStart`. */
  rootStart: number;
  dataStart: number;
  end: number;
}

/** Takes the bytes of the root folder, and of every other folder and file. */
export function layOut(rootBytes: number, sizes: number[]): Layout {
  const layout = (isFat32: boolean, clusterBytes: number): Layout => {
    const rootClusters = isFat32 ? Math.ceil(rootBytes / clusterBytes) : 0;
    const usedClusters = sizes.reduce((sum, size) => sum + Math.ceil(size / clusterBytes), rootClusters);
    const min = isFat32 ? MIN_FAT32_CLUSTERS : FAT16_CLUSTERS.min;
    const clusters = Math.max(min, usedClusters + FREE_BYTES / clusterBytes);
    const tableStart = PARTITION_START + (isFat32 ? 32 : 1);
    const tableSectors = Math.ceil(((clusters + 2) * (isFat32 ? 4 : 2)) / SECTOR);
    const rootStart = tableStart + 2 * tableSectors;
    const dataStart = rootStart + (isFat32 ? 0 : (FAT16_ROOT_SLOTS * SLOT) / SECTOR);
    const end = dataStart + (clusters * clusterBytes) / SECTOR;
    return { isFat32, clusterBytes, clusters, usedClusters, tableStart, tableSectors, rootStart, dataStart, end };
  };
  const fat16 = rootBytes > FAT16_ROOT_SLOTS * SLOT ? [] : [4096, 8192, 16_384, 32_768];
  const fitting = fat16.map((bytes) => layout(false, bytes)).find(({ clusters }) => clusters <= FAT16_CLUSTERS.max);
  return fitting ?? layout(true, 32_768);
}

/** The sectors before the first table that are not blank, by number. */
export function leadingSectors(layout: Layout): Map<number, Buffer> {
  const sectors = new Map([[0, partitionTable(layout)]]);
  for (const copy of layout.isFat32 ? [0, FAT32_BACKUP] : [0]) {
    sectors.set(PARTITION_START + copy, bootSector(layout));
    if (layout.isFat32) sectors.set(PARTITION_START + copy + 1, freeSpaceSector(layout));
  }
  return sectors;
}

function signedSector(): Buffer {
  const sector = Buffer.alloc(SECTOR);
  sector.writeUInt16LE(0xaa55, 510);
  return sector;
}

function partitionTable({ isFat32, end }: Layout): Buffer {
  const sector = signedSector();
  const noCylinder = [0xfe, 0xff, 0xff];
  sector.set([0, ...noCylinder, isFat32 ? 0x0c : 0x06, ...noCylinder], 446);
  sector.writeUInt32LE(PARTITION_START, 454);
  sector.writeUInt32LE(end - PARTITION_START, 458);
  return sector;
}

function bootSector({ isFat32, clusterBytes, tableStart, tableSectors, end }: Layout): Buffer {
  const sector = signedSector();
  const total = end - PARTITION_START;
  sector.set([0xeb, isFat32 ? 0x58 : 0x3c, 0x90]);
  sector.write('MSWIN4.1', 3); // The name that the specification recommends, since some drivers look at it.
  sector.writeUInt16LE(SECTOR, 11);
  sector[13] = clusterBytes / SECTOR;
  sector.writeUInt16LE(tableStart - PARTITION_START, 14);
  sector[16] = 2; // tables
  sector[21] = 0xf8; // a fixed disk
  sector.writeUInt16LE(32, 24); // sectors a track
  sector.writeUInt16LE(64, 26); // heads
  sector.writeUInt32LE(PARTITION_START, 28);
  if (total < 0x10000) sector.writeUInt16LE(total, 19);
  else sector.writeUInt32LE(total, 32);
  if (isFat32) {
    sector.writeUInt32LE(tableSectors, 36);
    sector.writeUInt32LE(2, 44); // the root's cluster
    sector.writeUInt16LE(1, 48); // the sector that counts free space
    sector.writeUInt16LE(FAT32_BACKUP, 50);
  } else {
    sector.writeUInt16LE(FAT16_ROOT_SLOTS, 17);
    sector.writeUInt16LE(tableSectors, 22);
  }
  const rest = isFat32 ? 64 : 36;
  sector.set([0x80, 0, 0x29], rest); // the drive, and the sign that a serial number, a label and a kind follow
  sector.write(`CARDNO NAME    FAT${isFat32 ? 32 : 16}   `, rest + 3);
  return sector;
}

function freeSpaceSector({ clusters, usedClusters }: Layout): Buffer {
  const sector = signedSector();
  sector.write('RRaA', 0);
  sector.write('rrAa', 484);
  sector.writeUInt32LE(clusters - usedClusters, 488);
  sector.writeUInt32LE(usedClusters + 2, 492);
  return sector;
}
