import { UserError } from '../../files/index.ts';
import type { Station } from '../../station/index.ts';
import { here, type Steer, type Target } from './here.ts';
import type { PhoneTarget } from './model.ts';

const HERE = { id: 'here', name: 'This computer' };

/** The places where a phone can play. */
export class Targets {
  readonly #here: Target;

  constructor(station: Station, steer?: Steer) {
    this.#here = here(station, steer);
  }

  all(): PhoneTarget[] {
    return [HERE];
  }

  get(id: string): Target {
    if (id === HERE.id) return this.#here;
    throw new UserError('That place to play is no longer there. Choose another.');
  }
}
