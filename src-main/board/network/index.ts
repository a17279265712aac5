import { UserError } from '../../base/index.ts';
import type { Ethernet } from '../core/index.ts';
import { Adapter } from './adapter.ts';
import { formatAddress } from './address.ts';
import { listen } from './forward.ts';
import { PageClient, requestFor, type WebPage } from './page.ts';
import { Peer } from './peer.ts';

export type { WebPage } from './page.ts';

/** A result that is filled in while frames are run. It is no promise, so that a loop need never yield. */
export interface Outcome<T> {
  value?: T;
  error?: UserError;
}

/** A simulated network of the board and one peer. Its time passes only in `advance`. */
export class Network {
  readonly ethernet: Ethernet;
  readonly #peer: Peer;
  readonly #closing = new AbortController();

  /** Without `address`, the board is sought at 192.168.0.2 until its ARP traffic names another. */
  constructor(address?: string) {
    const adapter = new Adapter((frame) => this.#peer.receive(frame));
    this.#peer = new Peer((frame) => adapter.deliver(frame), address);
    this.ethernet = adapter;
  }

  /** The board's. */
  get address(): string {
    return formatAddress(this.#peer.boardAddress);
  }

  /** Call it after each frame, with the frame's length. */
  advance(seconds: number): void {
    this.#peer.advance(seconds);
  }

  /** Forwards a port of 127.0.0.1 to the board's port 80, and returns it. 0 takes any free one. */
  forward(port: number): Promise<number> {
    const connect = this.#peer.connect.bind(this.#peer);
    return listen(port, { connect, explain: (reason) => this.#explain(reason) }, this.#closing.signal);
  }

  fetchPage(path: string): Outcome<WebPage> {
    const page: Outcome<WebPage> = {};
    const client = new PageClient(requestFor(path, this.address), {
      now: () => this.#peer.now,
      fetched: (value) => (page.value = value),
      fail: (reason) => (page.error = new UserError(this.#explain(reason))),
    });
    this.#peer.connect(client);
    return page;
  }

  /** The round trip in seconds of the board's time, in whole frames. */
  ping(): Outcome<number> {
    const trip: Outcome<number> = {};
    this.#peer.ping({
      answered: (seconds) => (trip.value = seconds),
      fail: (reason) => (trip.error = new UserError(this.#explain(reason))),
    });
    return trip;
  }

  close(): void {
    this.#closing.abort();
    this.#peer.failAll('the board was switched off');
  }

  #explain(reason: string): string {
    return `A request to the board at ${this.address} failed: ${reason}. Check its program, and that this is its address.`;
  }
}
