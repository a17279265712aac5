import fs from 'node:fs';

import { type Checksums, type HashName, Hasher } from '../checksums.ts';
import { rangeChunks, writeAt } from '../io.ts';
import { checkLimit, checkResultSize, maxResultSize } from './limits.ts';
import { Damaged, WrongRom } from './refusals.ts';

const PAGE = 1 << 15;
const PAGES = 1024;
const WORK_BETWEEN_CHECKPOINTS = 4 << 20;

interface Page {
  start: number;
  bytes: Buffer;
  changed: boolean;
}

/** Copies bytes between buffers. Most copies are a few bytes long, and a loop is then faster than a native call. */
export function copyBytes(from: Buffer, start: number, into: Buffer, at: number, length: number): void {
  if (length > 48) from.copy(into, at, start, start + length);
  else for (let i = 0; i < length; i++) into[at + i] = from[start + i]!;
}

/** A file behind a cache of fixed size, because patches jump about in small steps. Past its end it reads as zeros. */
abstract class PagedFile {
  readonly fd: number;
  readonly checkpoint: () => void;
  size: number;
  protected pages = new Array<Page | undefined>(PAGES);
  #work = 0;

  constructor(fd: number, checkpoint: () => void) {
    this.fd = fd;
    this.checkpoint = checkpoint;
    this.size = fs.fstatSync(fd).size;
  }

  readInto(into: Buffer, at: number, position: number, length: number): void {
    for (let done = 0; done < length;) {
      const page = this.pageAt(position + done);
      const offset = position + done - page.start;
      const count = Math.min(length - done, PAGE - offset);
      copyBytes(page.bytes, offset, into, at + done, count);
      done += count;
    }
    this.spend(length);
  }

  read(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    this.readInto(bytes, 0, position, length);
    return bytes;
  }

  checksums(...hashes: HashName[]): Checksums {
    this.flush();
    const hasher = new Hasher(hashes);
    for (const chunk of rangeChunks(this.fd)) {
      hasher.add(chunk);
      this.spend(chunk.length);
    }
    return hasher.finish();
  }

  flush(): void {
    for (const page of this.pages) if (page) this.#store(page);
  }

  protected spend(bytes: number): void {
    // The constant makes a flood of tiny records count too.
    if ((this.#work += bytes + 64) < WORK_BETWEEN_CHECKPOINTS) return;
    this.#work = 0;
    this.checkpoint();
  }

  protected pageAt(position: number): Page {
    const index = Math.floor(position / PAGE);
    const page = (this.pages[index % PAGES] ??= { start: -1, bytes: Buffer.allocUnsafeSlow(PAGE), changed: false });
    if (page.start === index * PAGE) return page;
    this.#store(page);
    page.start = index * PAGE;
    let filled = 0;
    for (let got = 1; got > 0 && filled < Math.min(PAGE, this.size - page.start); filled += got) {
      got = fs.readSync(this.fd, page.bytes, filled, PAGE - filled, page.start + filled);
    }
    page.bytes.fill(0, filled);
    this.spend(filled);
    return page;
  }

  #store(page: Page): void {
    if (page.changed) writeAt(this.fd, page.bytes.subarray(0, Math.min(PAGE, this.size - page.start)), page.start);
    page.changed = false;
  }
}

/** The ROM that a patch starts from. */
export class Original extends PagedFile {
  expectSize(size: number): void {
    if (size !== this.size) throw new WrongRom(`one of ${size} bytes, not ${this.size}`);
  }
}

/** The patched ROM, as it is being written. It holds every format to the limits. */
export class Result extends PagedFile {
  #original: Original;
  #written = 0;
  #scratch = Buffer.allocUnsafe(PAGE);

  constructor(fd: number, original: Original) {
    super(fd, original.checkpoint);
    this.#original = original;
  }

  /** Refuses a size before any time is spent on it. */
  allow(size: number): void {
    checkResultSize(size, this.#original.size);
  }

  /** Begins as a copy of the original, cut or filled with zeros to `size`. */
  startFromOriginal(size = this.#original.size): void {
    this.allow(size);
    for (const chunk of rangeChunks(this.#original.fd, 0, size)) {
      writeAt(this.fd, chunk, this.size);
      this.size += chunk.length;
      this.spend(chunk.length);
    }
    this.resize(size);
  }

  resize(size: number): void {
    this.allow(size);
    this.flush();
    this.pages.fill(undefined);
    fs.ftruncateSync(this.fd, size);
    this.size = size;
  }

  write(position: number, bytes: Buffer, start = 0, length = bytes.length - start): void {
    this.allow(position + length);
    checkLimit('the patch would write', (this.#written += length), maxResultSize(this.#original.size));
    for (let done = 0; done < length;) {
      const page = this.pageAt(position + done);
      const offset = position + done - page.start;
      const count = Math.min(length - done, PAGE - offset);
      copyBytes(bytes, start + done, page.bytes, offset, count);
      page.changed = true;
      done += count;
      this.size = Math.max(this.size, position + done);
    }
    this.spend(length);
  }

  xor(position: number, mask: Buffer): void {
    for (let done = 0; done < mask.length; done += PAGE) {
      const count = Math.min(PAGE, mask.length - done);
      this.readInto(this.#scratch, 0, position + done, count);
      for (let i = 0; i < count; i++) this.#scratch[i]! ^= mask[done + i]!;
      this.write(position + done, this.#scratch, 0, count);
    }
  }

  /** Copies a range of `file` to `position`. Within the result itself, the two ranges must not overlap. */
  copy(position: number, file: Original | Result, from: number, length: number): void {
    if (from < 0 || from + length > file.size) throw new Damaged('it copies from outside the ROM');
    for (let done = 0; done < length; done += PAGE) {
      const count = Math.min(PAGE, length - done);
      file.readInto(this.#scratch, 0, from + done, count);
      this.write(position + done, this.#scratch, 0, count);
    }
  }
}
