import { Cancelled } from './errors.ts';

/**
 * A byte count and a cancel flag in shared memory. Workers do blocking I/O and read no messages meanwhile, so this is
 * how they report on, and are stopped in, the middle of a large file.
 */
export class Meter {
  readonly memory: SharedArrayBuffer;
  readonly #count: BigInt64Array;
  readonly #flag: Int32Array;

  constructor(memory = new SharedArrayBuffer(16)) {
    this.memory = memory;
    this.#count = new BigInt64Array(memory, 0, 1);
    this.#flag = new Int32Array(memory, 8, 1);
  }

  get bytes(): number {
    return Number(Atomics.load(this.#count, 0));
  }

  get cancelled(): boolean {
    return Atomics.load(this.#flag, 0) !== 0;
  }

  cancel(): void {
    Atomics.store(this.#flag, 0, 1);
  }

  /** Counts work done, and throws `Cancelled` if it should stop. */
  add(bytes: number): void {
    if (bytes !== 0) Atomics.add(this.#count, 0, BigInt(bytes));
    if (this.cancelled) throw new Cancelled();
  }
}
