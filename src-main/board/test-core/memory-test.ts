import type { Framework, Memory } from '../core/index.ts';

const SPOTS = 4;
const SPOT_BYTES = 16 << 10;

/**
 * Writes a pattern to each quarter of SDRAM (a bank) and of DDR, one a frame, and only then reads them all back, so
 * that two addresses that lead to one place show. SDRAM is written through its live pages and DDR by calls.
 */
export class MemoryTest {
  step = 0;
  round = 0;
  sdramFaults = 0;
  ddrFaults = 0;
  /** Writes count as made while the picture is drawn, and reads while it is blank. */
  readonly active = new Uint32Array(4);
  readonly blank = new Uint32Array(4);
  readonly #framework: Framework;

  constructor(framework: Framework) {
    this.#framework = framework;
  }

  get isDone(): boolean {
    return this.step >= 2 * SPOTS;
  }

  start(): void {
    this.step = this.sdramFaults = this.ddrFaults = 0;
    this.round++;
  }

  run(): void {
    this.active.fill(0);
    this.blank.fill(0);
    if (this.isDone) return;
    const { sdram, ddr } = this.#framework;
    const spot = this.step % SPOTS;
    const pattern = new Uint8Array(SPOT_BYTES).map((_, at) => at * 7 + (at >> 8) + spot * 61 + this.round);
    const end = (memory: Memory): number => (memory.size / SPOTS) * (spot + 1);
    const faults = (memory: Memory): number => {
      const found = new Uint8Array(SPOT_BYTES);
      memory.read(end(memory) - SPOT_BYTES, found);
      return found.filter((byte, at) => byte !== pattern[at]).length;
    };
    if (this.step++ < SPOTS) {
      sdram.page(end(sdram) / 0x10000 - 1).set(pattern, 0x10000 - SPOT_BYTES);
      ddr.write(end(ddr) - SPOT_BYTES, pattern);
      this.active[spot] = SPOT_BYTES;
    } else {
      this.sdramFaults += faults(sdram);
      this.ddrFaults += faults(ddr);
      this.blank[spot] = SPOT_BYTES;
    }
  }
}
