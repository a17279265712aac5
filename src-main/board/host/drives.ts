import { type CardOptions, openCard } from '../card/index.ts';
import type { BlockDevice, Core, CoreDefinition } from '../core/index.ts';
import { openSongCard } from '../ym/index.ts';
import { SaveFile } from './save-file.ts';
import type { Store } from './store.ts';

interface Mounted {
  device: BlockDevice & { close(): void };
  /** Undefined for a save. */
  path?: string;
}

/** A core's block devices. */
export class Drives {
  /** Since it was last cleared, for the disk LED. */
  wasUsed = false;
  readonly #mounted = new Map<number, Mounted>();
  readonly #core: Core;
  readonly #blockSize: number;
  readonly #warn: (text: string) => void;

  constructor(core: Core, { blockSize = 512 }: CoreDefinition, warn: (text: string) => void) {
    this.#core = core;
    this.#blockSize = blockSize;
    this.#warn = warn;
  }

  pathIn(drive: number): string | undefined {
    return this.#mounted.get(drive)?.path;
  }

  /** If the new one cannot be opened, the old one stays. */
  mount(drive: number, path: string, options: CardOptions): void {
    const device = openCard(path, { ...options, blockSize: this.#blockSize, onWarning: this.#warn });
    this.#insert(drive, { device, path });
  }

  mountSong(path: string): void {
    this.#insert(0, { device: openSongCard(path), path });
  }

  mountSave(store: Store, name: string): void {
    // It may be the same save, which has to be read as it is now.
    this.flush();
    this.#insert(0, { device: new SaveFile(store, name, this.#blockSize) });
  }

  eject(drive: number): void {
    if (this.#mounted.has(drive)) this.#insert(drive, undefined);
  }

  flush(): void {
    for (const { device } of this.#mounted.values()) if (device instanceof SaveFile) device.flush();
  }

  close(): void {
    for (const { device } of this.#mounted.values()) device.close();
    this.#mounted.clear();
  }

  #insert(drive: number, mounted: Mounted | undefined): void {
    this.#mounted.get(drive)?.device.close();
    if (mounted) this.#mounted.set(drive, mounted);
    else this.#mounted.delete(drive);
    this.#core.mount?.(drive, mounted && this.#watched(mounted.device));
  }

  #watched(device: BlockDevice): BlockDevice {
    const noted = (isDone: boolean): boolean => {
      this.wasUsed ||= isDone;
      return isDone;
    };
    return {
      get size() {
        return device.size;
      },
      isReadOnly: device.isReadOnly,
      read: (block, into) => noted(device.read(block, into)),
      write: (block, from) => noted(device.write(block, from)),
    };
  }
}
