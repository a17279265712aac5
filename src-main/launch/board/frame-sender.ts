import type { Picture } from '../../board/index.ts';
import type { Rows, Signs, Update } from './model.ts';

/** Sends the window what differs from what it has, and nothing more until it has drawn that. */
export class FrameSender {
  readonly #send: (update: Update) => void;
  #shown = Buffer.alloc(0);
  #shape = '';
  #signs = '';
  #latest?: { picture: Picture; signs: Signs };
  #isWindowReady = false;

  constructor(send: (update: Update) => void) {
    this.#send = send;
  }

  offer(picture: Picture, signs: Signs): void {
    this.#latest = { picture, signs };
    this.#sendChanges();
  }

  /** Notes that the window has drawn all that it was sent. One that `isBlank` is sent everything again. */
  windowIsReady(isBlank = false): void {
    if (isBlank) this.#shape = this.#signs = '';
    this.#isWindowReady = true;
    this.#sendChanges();
  }

  #sendChanges(): void {
    if (!this.#isWindowReady || !this.#latest) return;
    const { picture, signs } = this.#latest;
    const rows = this.#changedRows(picture);
    const described = JSON.stringify(signs);
    if (!rows && described === this.#signs) return;
    this.#signs = described;
    this.#isWindowReady = false;
    this.#send({ rows, signs });
  }

  #changedRows({ pixels, ...shape }: Picture): Rows | undefined {
    const stride = shape.width * 4;
    const bytes = Buffer.from(pixels.buffer, pixels.byteOffset, stride * shape.height);
    const isSame = (row: number): boolean =>
      bytes.compare(this.#shown, row * stride, (row + 1) * stride, row * stride, (row + 1) * stride) === 0;
    let top = 0;
    let bottom = shape.height;
    const described = JSON.stringify(shape);
    if (described === this.#shape) {
      if (bytes.equals(this.#shown)) return undefined;
      while (isSame(top)) top++;
      while (isSame(bottom - 1)) bottom--;
    } else {
      this.#shape = described;
      this.#shown = Buffer.alloc(bytes.length);
    }
    const changed = bytes.subarray(top * stride, bottom * stride);
    this.#shown.set(changed, top * stride);
    // A view would be sent with the whole of its buffer.
    return { ...shape, top, bytes: new Uint8Array(changed) };
  }
}
