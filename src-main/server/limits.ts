import { SerialQueue, UserError } from '../base/index.ts';

/** docs/api.md states each of these. */
export const LIMITS = {
  messageBytes: 1 << 20,
  batch: 50,
  /** WebSockets and event streams together. This machine has so many, and the network as many again. */
  listeners: 64,
  /** Of any kind, from one address. */
  connections: 256,
  callsPerSecond: 200,
  callsAtOnce: 500,
  wrongKeysPerMinute: 10,
  /** What a client may leave unread. */
  backlogBytes: 8 << 20,
  /** For a request to arrive, for an answer to be read, and for a ping to be answered. */
  timeoutMs: 30_000,
} as const;

/** docs/phone.md states each of these. */
export const PHONE_LIMITS = {
  codeMs: 5 * 60_000,
  phones: 32,
  /** Open at once, for one phone. */
  pages: 4,
  messageBytes: 4096,
  /** Characters in one call. */
  typed: 200,
  /** Games in one answer. */
  page: 48,
  /** A page speaks every second. After this long without a word, what it holds is released. */
  silenceMs: 2500,
} as const;

const MAX_ADDRESSES = 4096;

/** Limits how often each address may do something: `burst` times at once, and then `perSecond`. */
export class RateLimiter {
  readonly #burst: number;
  readonly #perSecond: number;
  readonly #spent = new Map<string, { amount: number; at: number }>();

  constructor(burst: number, perSecond: number) {
    this.#burst = burst;
    this.#perSecond = perSecond;
  }

  isSpent(address: string): boolean {
    return this.#owed(address) + 1 > this.#burst;
  }

  /** Counts one use. False if the address had none left. */
  spend(address: string): boolean {
    if (this.isSpent(address)) return false;
    const amount = this.#owed(address) + 1;
    this.#spent.delete(address);
    if (this.#spent.size >= MAX_ADDRESSES) this.#spent.delete(this.#spent.keys().next().value!);
    this.#spent.set(address, { amount, at: performance.now() });
    return true;
  }

  #owed(address: string): number {
    const spent = this.#spent.get(address);
    return spent ? Math.max(0, spent.amount - ((performance.now() - spent.at) / 1000) * this.#perSecond) : 0;
  }
}

export const wrongKeyLimiter = (): RateLimiter =>
  new RateLimiter(LIMITS.wrongKeysPerMinute, LIMITS.wrongKeysPerMinute / 60);

/** Gives a function that runs work one piece after another, and refuses more while `max` pieces are unfinished. */
export function limitedQueue(max: number, refusal: string, onFull?: () => unknown): SerialQueue['run'] {
  const queue = new SerialQueue();
  let waiting = 0;
  return async (work) => {
    if (waiting >= max) {
      onFull?.();
      throw new UserError(`Refused: ${max} ${refusal}`);
    }
    waiting++;
    return queue.run(work).finally(() => waiting--);
  };
}
