import { pause } from '../../../base/index.ts';
import type { DriverHost, Reader } from '../../driver.ts';
import { familyOf } from './atr.ts';
import { Card, type SlotState, STATES } from './context.ts';
import { ERRORS, isPcscError, type Library } from './library.ts';
import { PcscTag } from './tag.ts';

/** How often a resting tag is asked for its ID, in case another has taken its place unseen by the service. */
const POLL_MS = 500;

/** Guesses from its name whether a reader is contactless, which PC/SC does not say. Others attach at their first tag. */
export function looksContactless(name: string): boolean {
  return /ACR ?122|PICC|contactless|NFC|RFID|\bCL\b/i.test(name) && !/\b(SAM|ICC|contact)\b|yubi|nitrokey/i.test(name);
}

/** One of the readers that PC/SC lists, and the tag on it. */
export class Slot {
  state: SlotState;
  /** Another program keeps a tag to itself. */
  isTaken = false;
  readonly #library: Library;
  readonly #host: DriverHost;
  readonly #following: Promise<void>;
  #wake = new AbortController();
  #isClosed = false;
  #reader?: Reader;
  #tag?: PcscTag;
  /** Counts the times that the service has reported a card placed or removed. */
  #placement = 0;
  #lastTagPlacement?: number;
  #passedOver?: number;

  constructor(name: string, library: Library, host: DriverHost) {
    this.state = { reader: name, flags: 0, atr: Buffer.alloc(0) };
    this.#library = library;
    this.#host = host;
    if (looksContactless(name)) this.#attach();
    this.#following = this.#follow();
  }

  update(state: SlotState): void {
    const changed = state.flags ^ this.state.flags;
    if (changed & STATES.present || changed >>> 16 || !state.atr.equals(this.state.atr)) this.#placement++;
    this.state = state;
    this.#wake.abort();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#wake.abort();
    this.#reader?.detach();
    // With a tag, the next look may be waiting behind somebody's work on it.
    await (this.#tag?.leave() ?? this.#following);
  }

  #attach(): Reader {
    const { reader: path } = this.state;
    return (this.#reader ??= this.#host.attach({ driver: 'acr122pcsc', path, name: path, canWrite: true }));
  }

  get #holdsTag(): boolean {
    const { flags, atr } = this.state;
    return (flags & (STATES.present | STATES.mute)) === STATES.present && familyOf(atr) !== undefined;
  }

  async #follow(): Promise<void> {
    while (!this.#isClosed) {
      this.#wake = new AbortController();
      await this.#look();
      await pause(this.#tag || this.#holdsTag ? POLL_MS : 3_600_000, this.#wake.signal);
    }
  }

  async #look(): Promise<void> {
    const tag = this.#tag;
    if (tag) {
      if ((await tag.isHere()) || this.#isClosed) return;
      this.#tag = undefined;
      this.#reader?.remove();
      await tag.leave();
    }
    this.isTaken = false;
    if (this.#holdsTag && this.#passedOver !== this.#placement && !this.#isClosed)
      await this.#connectToTag(this.#placement);
  }

  async #connectToTag(placement: number): Promise<void> {
    let card: Card | undefined;
    try {
      card = await Card.connect(this.#library, this.state.reader);
      const tag = await PcscTag.on(card, this.state.reader, this.#lastTagPlacement === placement);
      if (!tag) this.#passedOver = placement;
      if (tag && !this.#isClosed) {
        this.#tag = tag;
        this.#lastTagPlacement = placement;
        return this.#attach().placeTag(tag);
      }
    } catch (error) {
      // Otherwise it has left again, or lies badly; the next look will tell.
      this.isTaken = isPcscError(error, ERRORS.sharingViolation);
    }
    await card?.disconnect();
  }
}
