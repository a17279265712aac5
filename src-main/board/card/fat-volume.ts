import { folderBytes, folderEntries } from './fat-entries.ts';
import { type Layout, layOut, leadingSectors } from './fat-layout.ts';
import type { CardFolder, Item } from './folder.ts';
import { type Medium, SECTOR } from './medium.ts';

const FIRST_CLUSTER = 2;
const END_OF_CHAIN = 0x0fffffff;
const MEDIA = 0x0ffffff8;

/** The clusters of a file or folder, which follow one another. */
interface Run {
  item: Item;
  parent?: CardFolder;
  first: number;
  end: number;
}

const bytesOf = (item: Item): number => ('children' in item ? folderBytes(item) : item.size);

/** A folder as a partitioned FAT card. Each sector is made when it is asked for. */
export class FatVolume implements Medium {
  readonly size: number;
  readonly #root: CardFolder;
  readonly #layout: Layout;
  readonly #leading: Map<number, Buffer>;
  readonly #runs: Run[] = [];
  readonly #clusters = new Map<Item, number>();
  readonly #listings = new Map<CardFolder, Buffer>();
  readonly #sector = Buffer.alloc(SECTOR);

  constructor(root: CardFolder) {
    const all: Pick<Run, 'item' | 'parent'>[] = [{ item: root }];
    for (const { item: parent } of all) {
      if ('children' in parent) for (const item of parent.children) all.push({ item, parent });
    }
    const below = all.slice(1);
    const sizes = below.map(({ item }) => bytesOf(item));
    this.#root = root;
    this.#layout = layOut(folderBytes(root), sizes);
    this.#leading = leadingSectors(this.#layout);
    this.size = this.#layout.end * SECTOR;

    let first = FIRST_CLUSTER;
    for (const { item, parent } of this.#layout.isFat32 ? all : below) {
      const end = first + Math.ceil(bytesOf(item) / this.#layout.clusterBytes);
      if (end === first) continue;
      this.#runs.push({ item, parent, first, end });
      // Entries name the root, like an empty file, as cluster 0.
      if (parent) this.#clusters.set(item, first);
      first = end;
    }
  }

  read(position: number, into: Uint8Array): void {
    for (let done = 0; done < into.length;) {
      const skipped = (position + done) % SECTOR;
      this.#make(Math.floor((position + done) / SECTOR), this.#sector.fill(0));
      done += this.#sector.copy(into, done, skipped);
    }
  }

  #make(number: number, sector: Buffer): void {
    const { tableStart, tableSectors, rootStart, dataStart, clusterBytes } = this.#layout;
    if (number < tableStart) return void this.#leading.get(number)?.copy(sector);
    if (number < rootStart) return this.#makeTable((number - tableStart) % tableSectors, sector);
    if (number < dataStart) return this.#makePart({ item: this.#root }, (number - rootStart) * SECTOR, sector);
    const position = (number - dataStart) * SECTOR;
    const run = this.#runAt(FIRST_CLUSTER + Math.floor(position / clusterBytes));
    if (run) this.#makePart(run, position - (run.first - FIRST_CLUSTER) * clusterBytes, sector);
  }

  #makeTable(number: number, sector: Buffer): void {
    const width = this.#layout.isFat32 ? 4 : 2;
    for (let at = 0; at < SECTOR; at += width) {
      const next = this.#following((number * SECTOR + at) / width);
      sector.writeUIntLE(width === 4 ? next : next & 0xffff, at, width);
    }
  }

  #following(cluster: number): number {
    if (cluster < FIRST_CLUSTER) return cluster === 0 ? MEDIA : END_OF_CHAIN;
    const run = this.#runAt(cluster);
    if (!run) return 0;
    return cluster + 1 < run.end ? cluster + 1 : END_OF_CHAIN;
  }

  #makePart({ item, parent }: Pick<Run, 'item' | 'parent'>, position: number, sector: Buffer): void {
    if ('children' in item) sector.set(this.#listing(item, parent).subarray(position, position + SECTOR));
    else if (position < item.size) item.read(position, sector.subarray(0, item.size - position));
  }

  #listing(folder: CardFolder, parent: CardFolder | undefined): Buffer {
    const clusterOf = (item: Item): number => this.#clusters.get(item) ?? 0;
    const listing = this.#listings.get(folder) ?? folderEntries(folder, parent && clusterOf(parent), clusterOf);
    this.#listings.set(folder, listing);
    return listing;
  }

  #runAt(cluster: number): Run | undefined {
    let low = 0;
    let high = this.#runs.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#runs[middle]!.end <= cluster) low = middle + 1;
      else high = middle;
    }
    return this.#runs[low];
  }
}
