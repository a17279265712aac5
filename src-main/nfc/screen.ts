import { UserError } from '../base/index.ts';
import type { Reader } from './driver.ts';
import type { ScreenTag } from './model.ts';
import type { Readers } from './readers.ts';
import { type MemoryTag, memoryTag, readTag } from './tags/index.ts';

const MAX_TAGS = 24;
const INFO = { driver: 'screen', path: 'screen', name: 'On-screen reader', canWrite: true };

/** A reader with simulated tags, for those who have no hardware. Its tags are written as real ones are. */
export class ScreenReader {
  readonly #readers: Readers;
  readonly #tags = new Map<string, MemoryTag>();
  #reader?: Reader;
  #placed?: { uid: string; link: ReturnType<MemoryTag['link']> };

  constructor(readers: Readers) {
    this.#readers = readers;
  }

  show(isShown: boolean): void {
    if (isShown) return void (this.#reader ??= this.#readers.attach(INFO));
    this.place(undefined);
    this.#reader?.detach();
    this.#reader = undefined;
  }

  tags(): Promise<ScreenTag[]> {
    return Promise.all([...this.#tags.values()].map((tag) => this.#describe(tag)));
  }

  add(type: Parameters<typeof memoryTag>[0]): Promise<ScreenTag> {
    if (this.#tags.size >= MAX_TAGS) throw new UserError(`The on-screen reader has ${MAX_TAGS} tags. Write one again.`);
    const tag = memoryTag(type);
    this.#tags.set(tag.uid, tag);
    return this.#describe(tag);
  }

  place(uid: string | undefined): void {
    const tag = this.#tags.get(uid ?? '');
    if (uid !== undefined && !tag) throw new UserError('There is no such tag.');
    if (uid === this.#placed?.uid) return;
    this.#placed?.link.takeAway();
    this.#placed = tag && { uid: tag.uid, link: tag.link() };
    if (!this.#placed) return this.#reader?.remove();
    this.show(true);
    this.#reader!.placeTag(this.#placed.link);
  }

  async #describe(tag: MemoryTag): Promise<ScreenTag> {
    const { uid, type, text } = await readTag(tag.link());
    return { uid, type, text, isPlaced: uid === this.#placed?.uid };
  }
}
