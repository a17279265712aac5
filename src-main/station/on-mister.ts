import { type MisterGround, placeByName } from '../launch/index.ts';
import type { Device, Misters } from '../mister/index.ts';

/** The station's way to play on the chosen MiSTer. */
export class OnMister implements MisterGround {
  readonly #around: { misters: Misters };
  readonly place = placeByName;

  constructor(around: { misters: Misters }) {
    this.#around = around;
  }

  /** A card in a reader plays nothing. */
  isSetUp(): boolean {
    return this.#around.misters.list().some(({ card }) => !card);
  }

  open(): Promise<Device> {
    return this.#around.misters.open();
  }
}
