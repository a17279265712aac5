import { SerialQueue } from '../../../base/index.ts';
import { type Call, ERRORS, type Handle, isPcscError, type Library, PcscError } from './library.ts';

const SCOPE_SYSTEM = 2;
const SHARED = 2;
const T0_OR_T1 = 3;
const LEAVE = 0;
const RESET = 1;
/** Sixteen readers of 128 characters are pcsc-lite's most. */
const NAMES_BYTES = 16 << 10;

export const STATES = { changed: 0x02, present: 0x20, exclusive: 0x80, mute: 0x200 };

export interface SlotState {
  reader: string;
  /** `STATES`, under a count of the cards that have come and gone, where the system keeps one. */
  flags: number;
  atr: Buffer;
}

/** A connection to the PC/SC service. It carries one call at a time, so the driver and each card have their own. */
export class Context {
  readonly library: Library;
  readonly handle: Handle;
  readonly #queue = new SerialQueue();
  #released?: Promise<void>;

  private constructor(library: Library, handle: Handle) {
    this.library = library;
    this.handle = handle;
  }

  static async establish(library: Library): Promise<Context> {
    const handle: [Handle] = [0];
    await library.call('EstablishContext', SCOPE_SYSTEM, null, null, handle);
    return new Context(library, handle[0]);
  }

  call(name: Call, ...args: unknown[]): Promise<void> {
    if (this.#released) return Promise.reject(new PcscError(name, ERRORS.cancelled));
    return this.#queue.run(() => this.library.call(name, ...args));
  }

  async readers(): Promise<string[]> {
    const unit = this.library.abi.isWide ? 2 : 1;
    const names = Buffer.alloc(NAMES_BYTES);
    const length = [NAMES_BYTES / unit];
    try {
      await this.call('ListReaders', this.handle, null, names, length);
    } catch (error) {
      if (isPcscError(error, ERRORS.noReaders)) return [];
      throw error;
    }
    return names
      .toString(unit === 2 ? 'utf16le' : 'utf8', 0, length[0]! * unit)
      .split('\0')
      .filter(Boolean);
  }

  /** Waits until a state differs from `known`. Gives undefined on a time-out, an abort or the loss of a reader. */
  async change(known: SlotState[], ms: number, signal: AbortSignal): Promise<SlotState[] | undefined> {
    if (signal.aborted) return undefined;
    const states = known.map(({ reader, flags }) => ({
      reader,
      userData: null,
      current: flags,
      event: 0,
      atrLength: 0,
      atr: new Uint8Array(this.library.abi.maxAtrBytes),
    }));
    // A cancel that comes before the wait has begun is lost, so it is repeated.
    let again: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      this.library.call('Cancel', this.handle).catch(() => undefined);
      again = setTimeout(cancel, 50);
    };
    // A process cannot end while a thread of its pool is in a call.
    const cancelNow = (): void => this.library.cancelNow(this.handle);
    signal.addEventListener('abort', cancel);
    process.on('exit', cancelNow);
    try {
      await this.call('GetStatusChange', this.handle, ms, states, states.length);
    } catch (error) {
      if (isPcscError(error, ERRORS.timeout, ERRORS.cancelled, ERRORS.unknownReader, ERRORS.readerUnavailable))
        return undefined;
      throw error;
    } finally {
      clearTimeout(again);
      signal.removeEventListener('abort', cancel);
      process.off('exit', cancelNow);
    }
    return states.map(({ reader, event, atr, atrLength }) => ({
      reader,
      flags: (Number(event) & ~STATES.changed) >>> 0,
      atr: Buffer.from(atr.subarray(0, Number(atrLength))),
    }));
  }

  release(): Promise<void> {
    return (this.#released ??= this.call('ReleaseContext', this.handle).catch(() => undefined));
  }
}

/** A shared connection to the card on one reader. Once that card has been taken away, every call fails. */
export class Card {
  readonly #context: Context;
  readonly #handle: Handle;
  readonly #protocol: [number];

  private constructor(context: Context, handle: Handle, protocol: [number]) {
    this.#context = context;
    this.#handle = handle;
    this.#protocol = protocol;
  }

  static async connect(library: Library, reader: string): Promise<Card> {
    const context = await Context.establish(library);
    const handle: [Handle] = [0];
    const protocol: [number] = [0];
    try {
      await context.call('Connect', context.handle, reader, SHARED, T0_OR_T1, handle, protocol);
    } catch (error) {
      await context.release();
      throw error;
    }
    return new Card(context, handle[0], protocol);
  }

  atr(): Promise<Buffer> {
    return this.#despiteReset(async () => {
      const atr = Buffer.alloc(this.#context.library.abi.maxAtrBytes);
      const length = [this.#context.library.abi.maxAtrBytes];
      await this.#context.call('Status', this.#handle, Buffer.alloc(2048), [1024], [0], [0], atr, length);
      return atr.subarray(0, length[0]);
    });
  }

  /** Sends an APDU, and gives the answer's data, or undefined if its status is not 90 00. */
  send(...apdu: number[]): Promise<Buffer | undefined> {
    return this.#despiteReset(async () => {
      const request = { protocol: this.#protocol[0], size: this.#context.library.requestSize };
      const answer = Buffer.alloc(258);
      const length = [258];
      await this.#context.call('Transmit', this.#handle, request, Buffer.from(apdu), apdu.length, null, answer, length);
      const end = length[0]! - 2;
      if (end < 0) throw new PcscError('Transmit', ERRORS.readerUnavailable);
      return answer.readUInt16BE(end) === 0x9000 ? answer.subarray(0, end) : undefined;
    });
  }

  /** Keeps other programs from the card while `work` runs. */
  async alone<T>(work: () => Promise<T>): Promise<T> {
    await this.#despiteReset(() => this.#context.call('BeginTransaction', this.#handle));
    try {
      return await work();
    } finally {
      await this.#context.call('EndTransaction', this.#handle, LEAVE).catch(() => undefined);
    }
  }

  reset(): Promise<void> {
    return this.#reconnect(RESET);
  }

  async disconnect(): Promise<void> {
    // Said outright, since the service resets a card that a program lets go of without a word.
    this.#context.call('Disconnect', this.#handle, LEAVE).catch(() => undefined);
    await this.#context.release();
  }

  #reconnect(how: number): Promise<void> {
    return this.#context.call('Reconnect', this.#handle, SHARED, T0_OR_T1, how, this.#protocol);
  }

  /** After another program has reset the card, calls fail until that has been acknowledged. */
  async #despiteReset<T>(step: () => Promise<T>): Promise<T> {
    try {
      return await step();
    } catch (error) {
      if (!isPcscError(error, ERRORS.cardWasReset)) throw error;
      await this.#reconnect(LEAVE);
      return step();
    }
  }
}
