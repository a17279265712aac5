/** docs/api.md states each of these. */
export const LIMITS = {
  messageBytes: 1 << 20,
  batch: 50,
  /** WebSockets and event streams together. This machine has so many, and the network as many again. */
  listeners: 64,
  /** Of any kind, from one address. */
  connections: 256,
  callsASecond: 200,
  callsAtOnce: 500,
  wrongKeysAMinute: 10,
  /** What a client may leave unread. */
  backlogBytes: 8 << 20,
  /** For a request to arrive, for an answer to be read, and for a ping to be answered. */
  patienceMs: 30_000,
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

const MOST_ADDRESSES = 4096;

/** How often each address may do something: `most` at once, and then `aSecond`. */
export class Allowance {
  readonly #most: number;
  readonly #aSecond: number;
  readonly #spent = new Map<string, { amount: number; at: number }>();

  constructor(most: number, aSecond: number) {
    this.#most = most;
    this.#aSecond = aSecond;
  }

  isSpent(address: string): boolean {
    return this.#owed(address) + 1 > this.#most;
  }

  /** Tells whether there was any left. */
  spend(address: string): boolean {
    if (this.isSpent(address)) return false;
    const amount = this.#owed(address) + 1;
    this.#spent.delete(address);
    if (this.#spent.size >= MOST_ADDRESSES) this.#spent.delete(this.#spent.keys().next().value!);
    this.#spent.set(address, { amount, at: performance.now() });
    return true;
  }

  #owed(address: string): number {
    const spent = this.#spent.get(address);
    return spent ? Math.max(0, spent.amount - ((performance.now() - spent.at) / 1000) * this.#aSecond) : 0;
  }
}
