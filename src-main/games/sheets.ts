// Reads and rewrites the files that name other files: cue, GDI and TOC sheets, and m3u playlists.

import { isUtf8 } from 'node:buffer';
import path from 'node:path';

import { decodeText, extensionOf, sheetFiles, sheetLine, splitExtension } from '../files/index.ts';
import { kindOf } from './file-kinds.ts';
import type { Listings } from './listings.ts';

export interface Reference {
  /** As the sheet spells it, but with `/` between folders. */
  name: string;
  /** Absent when no file answers to the name. */
  file?: string;
}

export interface Sheet {
  path: string;
  /** With `\n` for every line end. */
  text: string;
  lineEnd: '\n' | '\r\n';
  /** Its names are in an old code page, in which no emulator of today finds them. */
  hasOldEncoding: boolean;
  references: Reference[];
}

const MAX_REFERENCES = 10_000;
const CODE_PAGES = ['shift_jis', 'gbk', 'big5', 'euc-kr', 'windows-1251', 'windows-1250', 'ibm866'];
/** The letters from 0x80 on that DOS's code pages 437 and 850 share. TextDecoder knows neither. */
const DOS_LETTERS = 'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑ';
const TRACK_TAG = / ?\(Track \d+\)$/i;

/** Yields what the bytes may say, the likeliest first. */
function* readings(bytes: Buffer): Generator<string> {
  yield decodeText(bytes);
  if (isUtf8(bytes)) return;
  const tidied = (text: string): string => text.replace(/\r\n?/g, '\n');
  for (const codePage of CODE_PAGES) yield tidied(new TextDecoder(codePage).decode(bytes));
  yield tidied(bytes.toString('latin1').replace(/[\x80-\xa5]/g, (byte) => DOS_LETTERS[byte.charCodeAt(0) - 0x80]!));
}

function findAbsolute(name: string, sheet: string, listings: Listings): string | undefined {
  const { root } = path.parse(path.normalize(name));
  // A sheet may have been downloaded, and on Windows even a look at `//host/share` contacts that host.
  const isOwnShare = root.length > 1 && root === path.parse(sheet).root;
  if (root === '' || (name.startsWith('//') && !isOwnShare)) return undefined;
  return listings.find(root, name.slice(root.length));
}

function findNamed(name: string, sheet: string, listings: Listings): string | undefined {
  const folder = path.dirname(sheet);
  const isAbsolute = /^(?:\/|[a-z]:\/)/i.test(name);
  const found = isAbsolute ? findAbsolute(name, sheet, listings) : listings.find(folder, name);
  // Rippers wrote the path that a file had on their own computer.
  return found ?? listings.find(folder, path.posix.basename(name));
}

/** Finds the tracks of a disc whose files were all renamed by hand, which leaves the old names in its sheet. */
function findRenamed(names: readonly string[], sheet: string, listings: Listings): Reference[] | undefined {
  const [stem] = splitExtension(path.basename(sheet));
  const references = names.map((name): Reference => {
    const [oldStem, extension] = splitExtension(name);
    const renamed = stem + (TRACK_TAG.exec(oldStem)?.[0] ?? '') + extension;
    return { name, file: listings.find(path.dirname(sheet), renamed) };
  });
  const files = new Set(references.map(({ file }) => file));
  return !files.has(undefined) && files.size === new Set(names).size ? references : undefined;
}

function referencesIn(text: string, sheet: string, listings: Listings): Reference[] {
  const names = sheetFiles(text, extensionOf(sheet));
  if (names.length > MAX_REFERENCES) return [];
  const references = names.map((name) => ({ name, file: findNamed(name, sheet, listings) }));
  if (kindOf(sheet) === 'playlist' || references.some(({ file }) => file)) return references;
  return findRenamed(names, sheet, listings) ?? references;
}

const countMissing = ({ references }: Sheet): number => references.filter(({ file }) => !file).length;

/** Reads a sheet or playlist, and finds the files that it names. Gives nothing if it cannot be read. */
export function readSheet(file: string, listings: Listings): Sheet | undefined {
  const bytes = listings.read(file);
  if (!bytes) return undefined;
  const lineEnd = bytes.includes('\r') ? '\r\n' : '\n';
  let best: Sheet | undefined;
  for (const text of readings(bytes)) {
    const references = referencesIn(text, file, listings);
    const hasOldEncoding = !isUtf8(bytes) && references.some(({ name }) => !bytes.includes(path.posix.basename(name)));
    const sheet: Sheet = { path: file, text, lineEnd, hasOldEncoding, references };
    if (!best || (references.length >= best.references.length && countMissing(sheet) < countMissing(best)))
      best = sheet;
    if (countMissing(best) === 0) break;
  }
  return best;
}

/** Writes a path as a line of a playlist, where a leading `#` would make a comment and a leading space be dropped. */
export const playlistEntry = (name: string): string => (/^[#\s]/.test(name) ? `./${name}` : name);

function spelled(name: string, extension: string): string {
  if (kindOf(`a${extension}`) === 'playlist') return playlistEntry(name);
  // Some readers of GDI sheets know no quotes, so a name gets them only if it needs them.
  return extension === '.gdi' && !/\s/.test(name) ? name : `"${name}"`;
}

/**
 * Gives a sheet's text with new names for its references, in their order, and all else as it was. Gives nothing if it
 * has those names already.
 */
export function rewriteSheet(sheet: Sheet, names: readonly string[]): string | undefined {
  const isSame = (old: string, at: number): boolean => old === names[at] || old === `./${names[at]}`;
  const extension = extensionOf(sheet.path);
  let next = 0;
  let hasChanged = sheet.hasOldEncoding;
  const lines = sheet.text.split('\n').map((line) => {
    const found = sheetLine(line, extension);
    if (!found || isSame(found.name, next++)) return line;
    hasChanged = true;
    return found.before + spelled(names[next - 1]!, extension) + found.after;
  });
  return hasChanged ? lines.join(sheet.lineEnd) : undefined;
}
