/** Finds where words and values end in clrmamepro's format, in which quoting is more custom than rule. */

const SPACE = 32;
const QUOTE = 34;
const OPEN = 40;
const CLOSE = 41;
const BACKSLASH = 92;

/** The keys that can follow a name, where a DAT does not quote names with spaces in them. */
const AFTER_NAME = / (size|crc|crc32|md5|sha1|merge) /i;
/** A key with the start of its value. Right after a quote, it shows that only the space between them is missing. */
const FIELD = String.raw`(?:size \d|(?:crc|crc32|md5|sha1) [\da-f]{8}|(?:description|cloneof|romof|merge|serial) "|rom \()`;
const FIELD_HERE = new RegExp(FIELD, 'iy');
const LATER_FIELD = new RegExp(` ${FIELD}`, 'i');

/** Finds a quote before a space, ")" or a field. Only that ends a value: DATs do not escape the quotes in a title. */
function closingQuote(text: string, from: number, lineEnd: number): number {
  for (let at = text.indexOf('"', from); at >= 0 && at < lineEnd; at = text.indexOf('"', at + 1)) {
    const next = text.charCodeAt(at + 1);
    if (text.charCodeAt(at - 1) === BACKSLASH && text.lastIndexOf('"', lineEnd) > at) continue;
    FIELD_HERE.lastIndex = at + 1;
    if (next <= SPACE || next === CLOSE || FIELD_HERE.test(text)) return at;
  }
  return -1;
}

/** The position of the quote that closes the value at `from`; -1 if that was forgotten. */
export function quotedEnd(text: string, from: number, lineEnd: number): number {
  const first = closingQuote(text, from, lineEnd);
  if (first < 0 || text.indexOf('"', from) === first) return first;
  // Quotes inside a title come in pairs, so after an odd number of them the value goes on, if it can.
  const value = text.slice(from, first);
  if (value.replaceAll('\\"', '').split('"').length % 2 === 1) return first;
  if (LATER_FIELD.test(value)) return -1;
  const second = closingQuote(text, first + 1, lineEnd);
  return second >= 0 && !/ "/.test(text.slice(first + 1, second)) ? second : first;
}

/** Where a value whose closing quote was forgotten most likely ends: at the next field, its block's end or the line's. */
export function unclosedEnd(text: string, from: number, lineEnd: number): number {
  const rest = text.slice(from, lineEnd).trimEnd();
  const field = rest.search(LATER_FIELD);
  return from + (field >= 0 ? field : rest.replace(/( \)){1,2}$/, '').length);
}

/** Where an unquoted value that may fill its line ends, as a game's name does; -1 if other fields follow it. */
export function lineValueEnd(text: string, from: number, lineEnd: number): number {
  const value = text.slice(from, lineEnd).trimEnd();
  return /(^|\s)[()](\s|$)|".|\s(description|name|cloneof|romof)\s/.test(value) ? -1 : from + value.length;
}

/** Where a ROM's unquoted name ends; -1 if no key follows it. */
export function romNameEnd(text: string, from: number, lineEnd: number): number {
  const rest = text.slice(from, Math.min(lineEnd, from + 1024));
  const next = rest.search(AFTER_NAME);
  return next < 0 || rest.slice(0, next).includes(' )') ? -1 : from + rest.slice(0, next).trimEnd().length;
}

/** Where a single word ends. A value may hold brackets in pairs, while a key ends at a bracket or a quote. */
export function wordEnd(text: string, from: number, isKey: boolean): number {
  let at = from;
  for (let code: number, depth = 0; (code = text.charCodeAt(at)) > SPACE; at++) {
    if (isKey && (code === OPEN || (code === QUOTE && text.charCodeAt(at + 1) > SPACE))) break;
    if (code === OPEN) depth++;
    if (code === CLOSE && depth-- === 0) break;
  }
  return at;
}
