import type { Memory } from '../core/index.ts';

export const PAGE_BYTES = 1 << 16;

/** Its size is a power of two, and addresses wrap round as they do on the address lines. */
export class SparseMemory implements Memory {
  readonly size: number;
  /** The pages that have been written or asked for, by index. */
  readonly pages = new Map<number, Uint8Array>();

  constructor(size: number) {
    this.size = size;
  }

  page(index: number): Uint8Array {
    index &= this.size / PAGE_BYTES - 1;
    let page = this.pages.get(index);
    if (!page) this.pages.set(index, (page = new Uint8Array(PAGE_BYTES)));
    return page;
  }

  read(address: number, into: Uint8Array): void {
    for (let done = 0; done < into.length;) {
      const at = (address + done) & (this.size - 1);
      const offset = at % PAGE_BYTES;
      const length = Math.min(PAGE_BYTES - offset, into.length - done);
      const page = this.pages.get(at >>> 16);
      if (page) into.set(page.subarray(offset, offset + length), done);
      else into.fill(0, done, done + length);
      done += length;
    }
  }

  write(address: number, from: Uint8Array): void {
    for (let done = 0; done < from.length;) {
      const at = (address + done) & (this.size - 1);
      const piece = from.subarray(done, done + PAGE_BYTES - (at % PAGE_BYTES));
      this.page(at >>> 16).set(piece, at % PAGE_BYTES);
      done += piece.length;
    }
  }

  /** Holds these pages and nothing else. They are copied in place, because cores keep hold of theirs. */
  restore(pages: Iterable<readonly [number, Uint8Array]>): void {
    for (const page of this.pages.values()) page.fill(0);
    for (const [index, bytes] of pages) this.page(index).set(bytes);
  }
}
