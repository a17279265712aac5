import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';

import { FileError } from '../base/index.ts';

const MAX_TEXT_FILE_BYTES = 16 << 20;
const SNIFFED_BYTES = 256;

// Spelled out because some Node releases decode "windows-1252" as Latin-1.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function windows1252(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]!);
}

type Decode = (bytes: Buffer, last: boolean) => string;

function streaming(encoding: string): Decode {
  const decoder = new TextDecoder(encoding);
  return (bytes, last) => decoder.decode(bytes, { stream: !last });
}

/** Makes a decoder of UTF-8 that reads invalid runs as Windows-1252: a file edited in two programs often has both. */
function utf8OrWindows1252(): Decode {
  let held = Buffer.alloc(0);
  return (chunk, last) => {
    const all = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    let end = all.length;
    if (!last) {
      while (end > 0 && all[end - 1]! >= 0x80 && all.length - end < 4096) end--;
      while (end > 0 && end < all.length && (all[end]! & 0xc0) === 0x80 && all[end - 1]! >= 0x80) end--;
      // Binary data, which would otherwise pile up here without end.
      if (all.length - end > 8192) end = all.length;
    }
    held = Buffer.from(all.subarray(end));
    const bytes = all.subarray(0, end);
    if (isUtf8(bytes)) return bytes.toString();
    return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
      const raw = Buffer.from(run, 'latin1');
      return isUtf8(raw) ? raw.toString() : windows1252(raw);
    });
  };
}

function decoderFor(start: Buffer): Decode {
  if (start[0] === 0xff && start[1] === 0xfe) return streaming('utf-16le');
  if (start[0] === 0xfe && start[1] === 0xff) return streaming('utf-16be');
  if (start[0] && start[1] === 0 && start[3] === 0) return streaming('utf-16le');
  if (start[0] === 0 && start[1] && start[2] === 0) return streaming('utf-16be');
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start.toString('latin1', 0, SNIFFED_BYTES))?.[1];
  try {
    // Editors save as UTF-8 or Windows-1252 without touching the declaration, so only other claims are believed.
    if (declared && !/^(utf|windows-1252)/.test(new TextDecoder(declared).encoding)) return streaming(declared);
  } catch {
    // An encoding that nobody has heard of: the bytes decide.
  }
  return utf8OrWindows1252();
}

/** Turns chunks of a text file into clean text: no byte-order mark, and `\n` for every kind of line end. */
export class TextReader {
  #decode?: Decode;
  #start = Buffer.alloc(0);
  #begun = false;
  #afterReturn = false;

  read(chunk: Buffer, last = false): string {
    if (!this.#decode) {
      chunk = this.#start = Buffer.concat([this.#start, chunk]);
      if (chunk.length < SNIFFED_BYTES && !last) return '';
      this.#decode = decoderFor(chunk);
    }
    let text = this.#decode(chunk, last);
    if (text === '') return text;
    if (!this.#begun) text = text.replace(/^\uFEFF+/, '');
    this.#begun = true;
    if (this.#afterReturn && text.startsWith('\n')) text = text.slice(1);
    this.#afterReturn = text.endsWith('\r');
    return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  }

  end(): string {
    return this.read(Buffer.alloc(0), true);
  }
}

export function decodeText(bytes: Buffer): string {
  return new TextReader().read(bytes, true);
}

/** Reads a small text file (settings, JSON, a cue sheet) whole. */
export function readText(path: string): string {
  try {
    if (fs.statSync(path).size > MAX_TEXT_FILE_BYTES) throw new Error('over 16 MB, which is too large for such a file');
    return decodeText(fs.readFileSync(path));
  } catch (error) {
    throw new FileError(path, error);
  }
}
