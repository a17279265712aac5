import type { Runtime } from '../../runtime/index.ts';
import { limitedQueue } from '../limits.ts';

const MAX_WAITING = 500;

export type Ask = Runtime['call'];

/** Sends queries to their worker one at a time, so that a token never waits there behind a client's hundred searches. */
export function oneAtATime(runtime: Runtime): Ask {
  const enqueue = limitedQueue(MAX_WAITING, 'questions about the library are waiting.');
  return (name, input) => enqueue(() => runtime.call(name, input));
}
