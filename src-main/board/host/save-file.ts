import type { BlockDevice } from '../core/index.ts';
import type { Store } from './store.ts';

const MAX_SAVE_BYTES = 64 << 20;

/** The save that an `FS` entry mounts beside its file. It starts empty, grows as it is written, and is stored whole. */
export class SaveFile implements BlockDevice {
  readonly isReadOnly = false;
  size: number;
  #bytes: Uint8Array;
  #isChanged = false;
  readonly #store: Store;
  readonly #name: string;
  readonly #blockSize: number;

  constructor(store: Store, name: string, blockSize: number) {
    this.#store = store;
    this.#name = name;
    this.#blockSize = blockSize;
    this.#bytes = store.read(name) ?? new Uint8Array(0);
    this.size = this.#bytes.length;
  }

  read(block: number, into: Uint8Array): boolean {
    const start = block * this.#blockSize;
    if (!(start >= 0 && start < this.size)) return false;
    into.fill(0).set(this.#bytes.subarray(start, start + into.length));
    return true;
  }

  write(block: number, from: Uint8Array): boolean {
    const start = block * this.#blockSize;
    const end = start + from.length;
    if (!(start >= 0 && end <= MAX_SAVE_BYTES)) return false;
    if (end > this.#bytes.length) {
      const larger = new Uint8Array(Math.min(2 * end, MAX_SAVE_BYTES));
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#bytes.set(from, start);
    this.size = Math.max(this.size, end);
    return (this.#isChanged = true);
  }

  flush(): void {
    if (this.#isChanged) this.#isChanged = !this.#store.write(this.#name, this.#bytes.subarray(0, this.size));
  }

  close(): void {
    this.flush();
  }
}
