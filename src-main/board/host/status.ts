import type { Config } from '../../osd/index.ts';
import type { Signals } from '../core/index.ts';
import { statusOf, type Store } from './store.ts';

/** The status bits: options, which are remembered, and triggers, which last a frame. */
export class Status {
  /** The bits that go low again when this frame ends. */
  pulses = 0n;
  #isUnsaved = false;
  readonly #signals: Signals;
  readonly #store: Store;
  readonly #version: number;
  readonly #triggers: bigint;

  constructor(signals: Signals, { entries, optionsVersion }: Config, store: Store) {
    this.#signals = signals;
    this.#store = store;
    this.#version = optionsVersion;
    this.#triggers = entries.reduce(
      (bits, entry) => (entry.kind === 'trigger' ? bits | (1n << BigInt(entry.bit)) : bits),
      1n,
    );
    if (store.options.optionsVersion === optionsVersion)
      signals.status = statusOf(store.options.status) & ~this.#triggers;
  }

  /** A trigger that is up stays up for its frame, and none can be left up by writing back what was read. */
  set(status: bigint): void {
    this.#signals.status = BigInt.asUintN(128, status) | this.pulses;
    this.pulses |= this.#signals.status & this.#triggers;
    this.#isUnsaved = true;
  }

  trigger(bit: number): void {
    if (!Number.isInteger(bit) || bit < 0 || bit > 127) return;
    this.pulses |= 1n << BigInt(bit);
    this.#signals.status |= this.pulses;
  }

  endFrame(): void {
    if (this.pulses) this.#signals.status &= ~this.pulses;
    this.pulses = 0n;
  }

  save(): void {
    if (!this.#isUnsaved) return;
    this.#isUnsaved = false;
    const status = this.#signals.status & ~this.#triggers & ~this.pulses;
    this.#store.remember({ status: status.toString(16), optionsVersion: this.#version });
  }
}
