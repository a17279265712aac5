import type { Flaw } from './flaws.ts';
import type { Game, Rom } from './model.ts';

/** What a parser reports as it goes. */
export interface DatSink {
  header(field: string, value: string): void;
  game(game: Game): void;
  flaw(flaw: Flaw): void;
  /** Whether to keep MD5 and SHA for ROMs that have a CRC and a size. They are most of a large DAT's memory. */
  keepHashes: boolean;
}

export interface DatParser {
  write(text: string): void;
  end(): void;
}

/** The text is of a known kind, but holds something other than a DAT. */
export class NotADat extends Error {}

export const MAX_TOKEN_LENGTH = 1 << 20;
export const MAX_NESTING = 32;

/** Copies a string. V8 keeps a whole chunk of the file alive for as long as one slice of it is. */
export function own(text: string): string {
  return text.length < 13 ? text : JSON.parse(JSON.stringify(text));
}

/** Each hash, with its value for a file of no bytes. */
const EMPTY_HASHES = [
  ['md5', 'd41d8cd98f00b204e9800998ecf8427e'],
  ['sha1', 'da39a3ee5e6b4b0d3255bfef95601890afd80709'],
  ['sha256', 'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855'],
] as const;

const HEX = /^[\da-f]+$/i;
const GROUPED_DIGITS = /^\d{1,3}([,.' _])\d{3}(\1\d{3})*$/;

const isBlank = (value: string | undefined): value is undefined => !value || value === '-';

/** Reads a checksum of this many digits, or gives undefined. A CRC may have too few or too many leading zeros. */
function hexOf(given: string, digits: number): string | undefined {
  if (given.length === digits && HEX.test(given)) return given;
  const hex = given.replace(/^(0x|\$)/i, '');
  const fits = digits === 8 ? hex.replace(/^0+/, '').length <= 8 : hex.length === digits;
  return fits && HEX.test(hex) ? hex : undefined;
}

function sizeOf(given: string): number | undefined {
  let size = Number(given);
  if ((Number.isNaN(size) || given.includes('.')) && GROUPED_DIGITS.test(given))
    size = Number(given.replace(/\D/g, ''));
  return Number.isSafeInteger(size) && size >= 0 ? size : undefined;
}

const misread = (field: string, { name }: Rom, given: string): string =>
  `the ${field} of "${name.slice(0, 200)}" is not ${field === 'size' ? 'a number of bytes' : 'a checksum'}: "${given.slice(0, 80)}"`;

export type RomFields = Record<string, string | undefined>;

/** Whether something that looks like a checksum stands where none belongs, as after a mistyped key. */
function hasStrayChecksum(fields: RomFields): boolean {
  const isChecksum = (text = ''): boolean => /^([\da-f]{8}|[\da-f]{32}|[\da-f]{40})$/i.test(text);
  return Object.entries(fields).some(
    ([key, value]) =>
      isChecksum(key.slice(-8)) || (isChecksum(value) && !/^(name|merge|size|serial|date|offs|offset)$/.test(key)),
  );
}

/**
 * Makes a ROM from its fields. Gives undefined for what nobody can have: a ROM that was never dumped, or has no
 * checksum. A mistyped size or checksum is left out, with a warning, if a sound checksum remains. If none does, this
 * throws.
 */
export function romFrom(
  fields: RomFields,
  disk: boolean,
  keepHashes: boolean,
  warn: (cause: string) => void,
): Rom | undefined {
  if (fields.status === 'nodump' || fields.flags === 'nodump') return undefined;
  const rom: Rom = { name: own(fields.name ?? ''), size: undefined, crc: undefined };
  let flaw: string | undefined;
  const crc = (fields.crc ?? fields.crc32)?.trim();
  if (!isBlank(crc)) {
    const hex = hexOf(crc, 8);
    if (hex) rom.crc = Number.parseInt(hex, 16);
    else flaw = misread('crc', rom, crc);
  }
  const size = fields.size?.trim();
  if (!isBlank(size)) {
    rom.size = sizeOf(size);
    if (rom.size === undefined) flaw ??= misread('size', rom, size);
  }
  // Some DATs write 0 for a size that they do not know.
  if (rom.size === 0 && rom.crc) rom.size = undefined;
  if (keepHashes || rom.crc === undefined || rom.size === undefined) {
    for (const [hash, ofEmptyFile] of EMPTY_HASHES) {
      const given = fields[hash]?.trim();
      if (isBlank(given)) continue;
      const hex = hexOf(given, ofEmptyFile.length)?.toLowerCase();
      if (hex) rom[hash] = own(hex);
      // Real DATs have the odd mistyped hash beside a sound CRC, which is enough to match by.
      else if (rom.crc === undefined) flaw ??= misread(hash, rom, given);
      if (hex === ofEmptyFile && !rom.crc && !disk) rom.size ??= 0;
    }
  }
  const hasHash = rom.md5 ?? rom.sha1 ?? rom.sha256;
  if (rom.size === 0 && !disk && !hasHash && !flaw) rom.crc = 0;
  if (rom.crc === undefined && !hasHash) {
    if (hasStrayChecksum(fields)) flaw ??= `the checksum of "${rom.name.slice(0, 200)}" is not under a known key`;
    if (flaw) throw new Error(flaw);
    return undefined;
  }
  if (flaw) warn(flaw);
  if (fields.merge) rom.merge = own(fields.merge);
  if (disk) rom.disk = true;
  return rom;
}

const interned = new Map<string, string>();

/** Gives one shared copy of a string, for the few values that thousands of games repeat. */
function shared(value: string): string {
  if (interned.size > 10_000) interned.clear();
  if (!interned.has(value)) interned.set(own(value), own(value));
  return interned.get(value)!;
}

/** Sets one of a game's fields, by the name that DATs of either format give it. */
export function setGameField(game: Game, field: string, value: string): void {
  if (value === '') return;
  switch (field) {
    case 'name':
      game.name = value;
      break;
    case 'description':
      if (value !== game.name) game.description = own(value);
      break;
    case 'cloneof':
      game.cloneOf = own(value);
      break;
    case 'romof':
      game.romOf = own(value);
      break;
    case 'isbios':
      if (value === 'yes') game.bios = true;
      break;
    case 'isdevice':
      if (value === 'yes') game.device = true;
      break;
    case 'genre':
      game.genre = shared(value);
      break;
    case 'manufacturer':
      game.manufacturer = shared(value);
      break;
    case 'category':
      game.categories = (game.categories ?? []).concat(shared(value));
      break;
    case 'region':
      game.regions = (game.regions ?? []).concat(shared(value));
      break;
    case 'language':
      game.languages = (game.languages ?? []).concat(shared(value));
      break;
    case 'device_ref':
      if (!game.deviceRefs?.includes(value)) game.deviceRefs = (game.deviceRefs ?? []).concat(shared(value));
      break;
  }
}

/** Fills in what a game leaves out, and trims what it does not need. */
export function finishGame(game: Game): Game {
  game.name ||= game.description ?? game.roms[0]?.name.replace(/\.\w+$/, '') ?? '';
  if (game.description === game.name) game.description = undefined;
  // A slice of its ROM's name takes less room than a string of its own.
  const romName = game.roms[0]?.name;
  game.name = romName?.startsWith(game.name) ? romName.slice(0, game.name.length) : own(game.name);
  // An array that has been pushed to has room for sixteen more.
  game.roms = game.roms.slice();
  return game;
}
