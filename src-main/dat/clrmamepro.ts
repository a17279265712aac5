import { lineValueEnd, quotedEnd, romNameEnd, unclosedEnd, wordEnd } from './clrmamepro-words.ts';
import { Entries } from './entries.ts';
import { type DatParser, type DatSink, MAX_NESTING, MAX_TOKEN_LENGTH, type RomFields, setGameField } from './fields.ts';

export const HEADER_BLOCKS = new Set(['clrmamepro', 'emulator', 'doscenter', 'romvault']);
export const GAME_BLOCKS = new Set(['game', 'machine', 'resource', 'set']);
const FILE_BLOCKS = new Set(['rom', 'disk', 'file']);
/** Old DATs write these without a key. */
const BARE_FLAGS = new Set(['nodump', 'baddump']);
const CHECKSUM_KEYS = new Set(['size', 'crc', 'crc32', 'md5', 'sha1', 'sha256']);
/** How nearly every ROM starts. Taking that in one step, not word by word, halves the time that a DAT takes. */
const USUAL_ROM = / name "([^"\\\n]*)" size (\d+) crc (\w+)(?: md5 (\w+))?(?: sha1 (\w+))?(?= )/y;
/** Words in brackets after an unquoted value, as in `year 1999 (maybe)`. */
const REMARK = /\([^()"\n]*\)/y;

const NEWLINE = 10;
const SPACE = 32;
const QUOTE = 34;
const OPEN = 40;
const CLOSE = 41;

/** Makes a parser of clrmamepro's format: blocks of `key value` and `key ( … )`. A value with spaces is quoted. */
export function clrmameproParser(sink: DatSink): DatParser {
  let line = 1;
  const entries = new Entries(sink, () => line);
  /** The open blocks, other than RomVault's `dir`s. */
  const open: string[] = [];
  let key: string | undefined;
  let keyStartsLine = false;
  let fields: RomFields = {};
  /** The length of `open` inside the ROM or release that `fields` belong to; 0 outside one. */
  let fieldsDepth = 0;
  /** The last thing read was a ")" in the first column, where games end. */
  let endedAtMargin = false;
  let rest = '';

  function closeUnended(depth: number): void {
    entries.warn(`the "${open.at(-1)!.slice(0, 40)} (" before this is not closed`);
    while (open.length >= depth) onClose();
  }

  function onOpen(block: string): void {
    const isEntry = GAME_BLOCKS.has(block) || block === 'dir';
    if (isEntry && keyStartsLine && open.length > 0) closeUnended(1);
    else if (FILE_BLOCKS.has(block) && fieldsDepth > 0) closeUnended(fieldsDepth);
    key = undefined;
    if (open.length + entries.folders.length >= MAX_NESTING)
      throw new Error(`refused: nested more than ${MAX_NESTING} deep`);
    if (open.length === 0 && block === 'dir') {
      entries.flush();
      entries.folders.push('');
      return;
    }
    if (fieldsDepth > 0 && FILE_BLOCKS.has(open.at(-1)!) && !fields.crc) entries.lose('a "(" is out of place');
    open.push(block);
    if (open.length === 1 && isEntry) {
      const game = entries.begin();
      if (block === 'resource') game.bios = true;
    } else if (open.length === 2 || (open.length === 1 && FILE_BLOCKS.has(block))) {
      fields = {};
      fieldsDepth = open.length;
    }
  }

  function closeFields(block: string): void {
    const { game } = entries;
    fieldsDepth = 0;
    if (FILE_BLOCKS.has(block)) {
      if (game || open.length === 0) entries.addRom(fields, block === 'disk');
      else entries.lose(`"${open[0]!.slice(0, 40)} (" should be "game ("`);
    } else if (game && block === 'release') {
      for (const field of ['region', 'language']) setGameField(game, field, fields[field] ?? '');
    } else if (game && fields.name && fields.crc) entries.lose(`"${block.slice(0, 40)} (" should be "rom ("`);
  }

  function onClose(): void {
    const block = open.pop();
    if (key !== undefined) fields[key] ??= '';
    key = undefined;
    if (block !== undefined) {
      if (open.length < fieldsDepth) closeFields(block);
      else if (open.length === 0 && endedAtMargin) entries.flush();
      else if (open.length === 0) entries.endUnsurely();
    } else if (entries.folders.length > 0) {
      entries.flush();
      entries.folders.pop();
    } else entries.endAgain('a ")" closes nothing');
  }

  /** Opens a block whose "(" was forgotten, and goes on with its name. */
  function openUnmarked(block: string): void {
    entries.warn(`"${block}" lacks its "("`);
    onOpen(block);
    key = 'name';
  }

  function onKey(word: string, startsLine: boolean): void {
    key = word.toLowerCase();
    keyStartsLine = startsLine;
    if (BARE_FLAGS.has(key)) {
      fields.status = key;
      key = undefined;
    } else if (key === 'name' && open.length === 0 && entries.folders.at(-1) !== '') openUnmarked('game');
  }

  function onValue(field: string, word: string): void {
    const { game, folders } = entries;
    key = undefined;
    if (fieldsDepth > 0) {
      if (open.length > fieldsDepth) return;
      // A key whose value was forgotten, as in `size crc 1A2B3C4D`.
      if (CHECKSUM_KEYS.has(word) && CHECKSUM_KEYS.has(field)) key = word;
      else fields[field] = word;
    } else if (word === 'name' && (game ? FILE_BLOCKS : GAME_BLOCKS).has(field)) openUnmarked(field);
    else if (field === 'crc' || word === 'crc') entries.lose('a checksum stands outside any "rom ("');
    // libretro's own `region` names just one of a game's regions, so only releases count.
    else if (game) setGameField(game, field === 'region' ? '' : field, word);
    else if (open.length === 0 && field === 'name') folders[folders.length - 1] = word;
    else if (HEADER_BLOCKS.has(open[0] ?? '')) sink.header(field.replace(/:$/, ''), word);
  }

  // Each of the readers below gives the position after what it has read.

  function readQuoted(text: string, from: number, lineEnd: number): number {
    const closed = quotedEnd(text, from, lineEnd);
    const end = closed < 0 ? unclosedEnd(text, from, lineEnd) : closed;
    if (closed < 0) entries.warn('a quoted value is not closed');
    const value = text.slice(from, end);
    if (key === undefined) onKey(value, false);
    else onValue(key, value.includes('\\"') ? value.replaceAll('\\"', '"') : value);
    return closed < 0 ? end : end + 1;
  }

  /** Reads a value that has no quotes. Names and DOSCenter's headers may still hold spaces. */
  function readUnquotedValue(field: string, text: string, from: number, lineEnd: number): number {
    let end = -1;
    if (fieldsDepth > 0) end = field === 'name' ? romNameEnd(text, from, lineEnd) : -1;
    else if (field === 'name' || field === 'description' || field.endsWith(':'))
      end = lineValueEnd(text, from, lineEnd);
    if (end < 0) end = wordEnd(text, from, false);
    const value = text.slice(from, end);
    const lacksOpeningQuote = value.indexOf('"') === value.length - 1;
    onValue(field, lacksOpeningQuote ? value.slice(0, -1) : value);
    return end;
  }

  function readOpening(text: string, at: number): number {
    if (key === undefined) {
      REMARK.lastIndex = at;
      if (fieldsDepth === 0 && REMARK.test(text)) return REMARK.lastIndex;
      entries.warn('a "(" follows no name');
      return at + 1;
    }
    onOpen(key);
    USUAL_ROM.lastIndex = at + 1;
    const usual = fieldsDepth === open.length && fieldsDepth > 0 && USUAL_ROM.exec(text);
    if (!usual) return at + 1;
    fields = { name: usual[1], size: usual[2], crc: usual[3], md5: usual[4], sha1: usual[5] };
    return USUAL_ROM.lastIndex;
  }

  /** Parses whole lines: `text` ends with a line end. */
  function parseLines(text: string): void {
    let lineEnd = text.indexOf('\n');
    let startsLine = true;
    for (let at = 0; at < text.length;) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE) {
        line++;
        lineEnd = text.indexOf('\n', ++at);
        startsLine = true;
        continue;
      }
      if (code <= SPACE) {
        at++;
        continue;
      }
      // A key at the end of its line has no value, unless its block opens on the next.
      if (startsLine && code !== OPEN && code !== QUOTE) key = undefined;
      endedAtMargin = code === CLOSE && (at === 0 || text.charCodeAt(at - 1) === NEWLINE);
      if (code === QUOTE) at = readQuoted(text, at + 1, lineEnd);
      else if (code === OPEN) at = readOpening(text, at);
      else if (code === CLOSE) {
        onClose();
        at++;
      } else if (key !== undefined) at = readUnquotedValue(key, text, at, lineEnd);
      else if (text[at] === '#' || text[at] === ';' || text.startsWith('//', at)) at = lineEnd;
      else {
        const end = wordEnd(text, at, true);
        onKey(text.slice(at, end), startsLine);
        at = end;
      }
      startsLine = false;
    }
  }

  function write(chunk: string): void {
    try {
      // A DAT that was copied from a web page has no-break spaces between its words.
      const text = rest + (chunk.includes('\xa0') ? chunk.replaceAll('\xa0', ' ') : chunk);
      const whole = text.lastIndexOf('\n') + 1;
      rest = text.slice(whole);
      if (rest.length > MAX_TOKEN_LENGTH) throw new Error('refused: a line of over 1 MB');
      parseLines(text.slice(0, whole));
    } catch (error) {
      throw new Error(`line ${line}: ${(error as Error).message}`, { cause: error });
    }
  }

  return {
    write,
    end(): void {
      const lastLine = rest === '' ? line - 1 : line;
      write('\n');
      line = lastLine;
      // The last game has its own ")", so it is one of its ROMs that lacks one.
      if (endedAtMargin && open.length === 1) closeUnended(1);
      const unended = open.at(-1) ?? (entries.folders.length > 0 ? 'dir' : undefined);
      if (unended) throw new Error(`line ${line}: the file ends inside "${unended} (", so it was cut short`);
      entries.flush();
    },
  };
}
