import * as v from 'valibot';

import { UserError } from '../../base/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { isLoopback } from '../access-control.ts';
import { method, type Methods } from '../rpc.ts';
import { wholeNumber } from './common.ts';

const MAX_WAITING = 64;
const MAX_TIMER_MS = 2 ** 31 - 1;

const WaitSchema = v.object({
  /** The count that the caller last heard, so that it misses no press between two calls. */
  after: v.optional(wholeNumber),
  timeout: v.optional(v.pipe(wholeNumber, v.maxValue(MAX_TIMER_MS))),
});

/** Tells when the user presses something in the window, and never what. */
export function pressMethods(runtime: Runtime): Methods {
  const waiting = new Set<() => void>();
  let count = 0;
  runtime.on('pressed', () => {
    count++;
    for (const wake of waiting) wake();
  });

  return {
    'input.wait': method(WaitSchema, async ({ after = count, timeout }, { address, signal }) => {
      // The rhythm of someone's typing says something of the text.
      if (!isLoopback(address)) throw new UserError('Presses are told only to programs on this machine.');
      if (!runtime.ui.hasWindow)
        throw new UserError('Presses are heard in the window, and "cartwright serve" has none.');
      if (waiting.size >= MAX_WAITING) throw new UserError(`Refused: ${MAX_WAITING} calls are waiting for a press.`);
      if (count <= after && !signal.aborted)
        await new Promise<void>((resolve) => {
          const timer = timeout === undefined ? undefined : setTimeout(wake, timeout);
          function wake(): void {
            clearTimeout(timer);
            signal.removeEventListener('abort', wake);
            waiting.delete(wake);
            resolve();
          }
          signal.addEventListener('abort', wake);
          waiting.add(wake);
        });
      return { count };
    }),
  };
}
