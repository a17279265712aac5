// What --port and --get add to "board run".

import { setTimeout as sleep } from 'node:timers/promises';

import { UserError } from '../../base/index.ts';
import type { Machine, Outcome, WebPage } from '../../board/index.ts';
import type { Context } from '../command.ts';

/** After a longer stall, the board goes on from where it was and does not race to catch up. */
const MAX_LAG_MS = 250;

export const usesNetwork = (flags: Context['flags']): boolean => flags.port !== undefined || flags.get !== undefined;

export class NetworkRun {
  port?: number;
  readonly #context: Pick<Context, 'flags' | 'terminal'>;
  #page?: Outcome<WebPage>;
  #due = 0;

  constructor(context: Pick<Context, 'flags' | 'terminal'>) {
    this.#context = context;
  }

  async begin({ network, definition }: Machine): Promise<void> {
    const { flags, terminal } = this.#context;
    if (!usesNetwork(flags) && flags.address === undefined) return;
    if (!network)
      throw new UserError(`Lesson ${definition.id} has no Ethernet; --port, --get and --address need lesson 10.`);
    if (flags.get !== undefined) this.#page = network.fetchPage(String(flags.get));
    if (flags.port === undefined) return;
    if (!/^\d+$/.test(String(flags.port)))
      throw new UserError(`--port takes a number up to 65535, or 0 for any free port, not "${flags.port}".`);
    this.port = await network.forward(Number(flags.port));
    terminal.warn(`The board's web server is at http://127.0.0.1:${this.port}/. Ctrl-C stops it.`);
  }

  /** Tells whether to run another frame. `--frames` is the minimum for a page, and the maximum for a port. */
  shouldContinue(count: number, frames: number): boolean {
    const { flags, terminal } = this.#context;
    const isFetching = this.#page !== undefined && !this.#page.value && !this.#page.error;
    if (this.port === undefined) return isFetching || count < frames;
    return !terminal.job.signal?.aborted && (isFetching || count < frames || flags.frames === undefined);
  }

  /** Sleeps to keep real time while a port is served, so that the board's timeouts suit a browser. */
  async pace(seconds: number): Promise<void> {
    const now = performance.now();
    if (now - this.#due > MAX_LAG_MS) this.#due = now;
    this.#due += seconds * 1000;
    await sleep(Math.max(0, this.#due - now));
  }

  /** For `--json`. */
  result(): object {
    const page = this.#fetched();
    const body = page && Buffer.from(page.body).toString();
    return { port: this.port, page: page && { status: page.status, headers: Object.fromEntries(page.headers), body } };
  }

  /** Prints the fetched page. False without `--get`. */
  printPage(): boolean {
    const page = this.#fetched();
    if (!page) return false;
    if (process.stdout.isTTY) this.#context.terminal.print(Buffer.from(page.body).toString().replaceAll('\r\n', '\n'));
    else process.stdout.write(page.body);
    return true;
  }

  #fetched(): WebPage | undefined {
    if (this.#page?.error) throw this.#page.error;
    const page = this.#page?.value;
    if (page && page.status >= 400)
      throw new UserError(`${this.#context.flags.get}: the board answered with status ${page.status}; check the path.`);
    return page;
  }
}
