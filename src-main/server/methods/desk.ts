import { UserError } from '../../base/index.ts';
import type { Runtime } from '../../runtime/index.ts';

const MOST_WAITING = 500;

export type Ask = Runtime['call'];

/** Sends queries to their worker one at a time, so that a token never waits there behind a client's hundred searches. */
export function oneAtATime(runtime: Runtime): Ask {
  let last: Promise<unknown> = Promise.resolve();
  let waiting = 0;
  return (task, input) => {
    if (waiting >= MOST_WAITING)
      return Promise.reject(new UserError(`Refused: ${MOST_WAITING} questions about the library are waiting.`));
    waiting++;
    const answer = last.then(() => runtime.call(task, input));
    last = answer.catch(() => {}).finally(() => waiting--);
    return answer;
  };
}
