import { UserError } from '../../base/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { here, type Steer, type Target } from './here.ts';
import { MisterTarget } from './mister.ts';
import type { PhoneTarget } from './model.ts';

const HERE = { id: 'here', name: 'This computer' };
const MISTER = 'mister:';

/** The places where a phone can play. It can name no MiSTer but those of the settings. */
export class Targets {
  readonly #runtime: Runtime;
  readonly #here: Target;
  readonly #misters = new Map<string, MisterTarget>();
  /** The last session that a phone began on a MiSTer. Any other there is on the chosen one. */
  readonly #begun = { session: 0, device: '' };

  constructor(runtime: Runtime, steer?: Steer) {
    this.#runtime = runtime;
    this.#here = here(runtime, steer);
  }

  all(): PhoneTarget[] {
    const live = this.#runtime.misters.list().filter(({ card }) => !card);
    return [HERE, ...live.map(({ id, name }) => ({ id: MISTER + id, name }))];
  }

  get(id: string): Target {
    if (id === HERE.id) return this.#here;
    if (!this.#misters.has(id)) {
      if (!this.all().some((target) => target.id === id))
        throw new UserError('That MiSTer is no longer there. Choose another place to play.');
      this.#misters.set(id, new MisterTarget(this.#runtime, id.slice(MISTER.length), this.#begun));
    }
    return this.#misters.get(id)!;
  }

  /** Closes the connections to MiSTers, when no phone is left or the devices may have changed. */
  disconnect(): void {
    for (const mister of this.#misters.values()) mister.keys.close();
    this.#misters.clear();
  }
}
