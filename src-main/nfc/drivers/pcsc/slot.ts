import { pause } from '../../../base/index.ts';
import type { DriverHost, Reader } from '../../driver.ts';
import { familyOf } from './atr.ts';
import { Card, type SlotState, STATES } from './context.ts';
import { ERRORS, isPcscError, type Library } from './library.ts';
import { PcscTag } from './tag.ts';

/** How often a resting tag is asked for its ID, in case another has taken its place unseen by the service. */
const LOOK_MS = 500;

/** PC/SC does not say which readers are contactless. Those that their names do not give away show it by a first tag. */
export function looksContactless(name: string): boolean {
  return /ACR ?122|PICC|contactless|NFC|RFID|\bCL\b/i.test(name) && !/\b(SAM|ICC|contact)\b|yubi|nitrokey/i.test(name);
}

/** One of the readers that PC/SC lists, and the tag on it. */
export class Slot {
  state: SlotState;
  /** Another program keeps a tag to itself. */
  isTaken = false;
  readonly #library: Library;
  readonly #news: DriverHost;
  readonly #following: Promise<void>;
  #wake = new AbortController();
  #isClosed = false;
  #reader?: Reader;
  #tag?: PcscTag;
  /** Counts the comings and goings that the service has told of. */
  #visit = 0;
  #lastTag?: number;
  #passedOver?: number;

  constructor(name: string, library: Library, news: DriverHost) {
    this.state = { reader: name, flags: 0, atr: Buffer.alloc(0) };
    this.#library = library;
    this.#news = news;
    if (looksContactless(name)) this.#attach();
    this.#following = this.#follow();
  }

  update(state: SlotState): void {
    const changed = state.flags ^ this.state.flags;
    if (changed & STATES.present || changed >>> 16 || !state.atr.equals(this.state.atr)) this.#visit++;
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
    return (this.#reader ??= this.#news.attach({ driver: 'acr122pcsc', path, name: path, canWrite: true }));
  }

  get #holdsTag(): boolean {
    const { flags, atr } = this.state;
    return (flags & (STATES.present | STATES.mute)) === STATES.present && familyOf(atr) !== undefined;
  }

  async #follow(): Promise<void> {
    while (!this.#isClosed) {
      this.#wake = new AbortController();
      await this.#look();
      await pause(this.#tag || this.#holdsTag ? LOOK_MS : 3_600_000, this.#wake.signal);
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
    if (this.#holdsTag && this.#passedOver !== this.#visit && !this.#isClosed) await this.#meet(this.#visit);
  }

  async #meet(visit: number): Promise<void> {
    let card: Card | undefined;
    try {
      card = await Card.connect(this.#library, this.state.reader);
      const tag = await PcscTag.on(card, this.state.reader, this.#lastTag === visit);
      if (!tag) this.#passedOver = visit;
      if (tag && !this.#isClosed) {
        this.#tag = tag;
        this.#lastTag = visit;
        return this.#attach().placeTag(tag);
      }
    } catch (error) {
      // Otherwise it has left again, or lies badly; the next look will tell.
      this.isTaken = isPcscError(error, ERRORS.sharingViolation);
    }
    await card?.disconnect();
  }
}
