import { type Medium, SECTOR } from './medium.ts';

const REMEDY = 'format it as FAT16 or FAT32, or choose a folder';
const GPT = 0xee;
// The count of clusters decides a volume's kind. The tutorial's driver wants one more than the standard for FAT16.
const MIN_FAT16_CLUSTERS = 4086;
const MIN_FAT32_CLUSTERS = 65525;

const isSigned = (sector: Buffer): boolean => sector.readUInt16LE(510) === 0xaa55;
const isPowerOfTwo = (value: number): boolean => value > 0 && (value & (value - 1)) === 0;

function isBootSector(sector: Buffer): boolean {
  const sectorSize = sector.readUInt16LE(11);
  const hasSizes = sectorSize >= SECTOR && isPowerOfTwo(sectorSize) && isPowerOfTwo(sector[13]!);
  return isSigned(sector) && hasSizes && sector.readUInt16LE(14) > 0 && [1, 2].includes(sector[16]!);
}

/** Throws unless the image holds a whole FAT volume. Cautions about one that the tutorial's programs cannot mount. */
export function checkFat(medium: Medium, caution: (text: string) => void): void {
  const sectorAt = (number: number): Buffer => {
    const sector = Buffer.alloc(SECTOR);
    if ((number + 1) * SECTOR <= medium.size) medium.read(number * SECTOR, sector);
    return sector;
  };
  const first = sectorAt(0);
  const partitions = [446, 462, 478, 494]
    .filter((at) => isSigned(first) && (first[at]! & 0x7f) === 0 && first[at + 4] !== 0)
    .map((at) => ({ isFirst: at === 446, type: first[at + 4], start: first.readUInt32LE(at + 8) }));
  const places = [{ isFirst: true, start: 0 }, ...partitions];
  const place = places.find(({ start }) => isBootSector(sectorAt(start)));

  if (!place) {
    if (places.some(({ start }) => sectorAt(start).toString('latin1', 3, 8) === 'EXFAT')) {
      throw new Error(`the image is exFAT, which the board's programs cannot read; ${REMEDY}`);
    }
    if (partitions.some(({ type }) => type === GPT)) {
      throw new Error('the image has a GPT partition table; make one with an MBR or with none, or choose a folder');
    }
    if (partitions.some(({ start }) => start * SECTOR >= medium.size)) {
      throw new Error('the image is cut short: it ends before its partition starts; copy it again');
    }
    throw new Error(`the image holds no FAT volume; ${REMEDY}`);
  }

  const boot = sectorAt(place.start);
  if (boot.readUInt16LE(11) !== SECTOR) {
    throw new Error(`the volume has sectors of ${boot.readUInt16LE(11)} bytes, and an SD card's are 512; ${REMEDY}`);
  }
  const sectors = boot.readUInt16LE(19) || boot.readUInt32LE(32);
  const needed = (place.start + sectors) * SECTOR;
  if (needed > medium.size) {
    throw new Error(`the image is cut short: it has ${medium.size} of its volume's ${needed} bytes; copy it again`);
  }
  const isFat32 = boot.readUInt16LE(22) === 0;
  const tables = boot[16]! * (isFat32 ? boot.readUInt32LE(36) : boot.readUInt16LE(22));
  const clusters = Math.floor((sectors - boot.readUInt16LE(14) - tables - boot.readUInt16LE(17) / 16) / boot[13]!);
  if (tables === 0 || clusters < 1) throw new Error(`the volume's boot sector is damaged; ${REMEDY}`);

  if (!place.isFirst) caution("the FAT volume is not the first partition, where the tutorial's programs look for it");
  if (isFat32 && clusters < MIN_FAT32_CLUSTERS) {
    caution("the volume is too small for FAT32, so the tutorial's programs misread it; format it as FAT16");
  } else if (clusters < MIN_FAT16_CLUSTERS) {
    caution("the volume is FAT12, which the tutorial's programs cannot mount; make it 16 MiB or more, as FAT16");
  }
}
