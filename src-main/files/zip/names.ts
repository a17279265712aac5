import { isUtf8 } from 'node:buffer';

/** As the screen showed it, with pictures for the control codes. igir writes names so, and its zips must equal ours. */
const CP437 =
  '\0☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼' +
  String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 0x20 + index)) +
  '⌂ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0';
const PLAIN = /^[ -~]*$/;

const UTF8_FLAG = 0x800;

/** Decodes an entry's name. Many tools write UTF-8 without its flag; structured zips never do, so `strict` obeys it. */
export function decodeName(bytes: Buffer, flags: number, strict: boolean): string {
  const text = bytes.toString();
  if (flags & UTF8_FLAG || PLAIN.test(text) || (!strict && isUtf8(bytes))) return text;
  return Array.from(bytes, (byte) => CP437[byte]).join('');
}

/** Encodes a name in code page 437 if that has all its letters, as TorrentZip demands, and else in UTF-8. */
export function encodeName(name: string): { bytes: Buffer; flags: number } {
  if (PLAIN.test(name)) return { bytes: Buffer.from(name), flags: 0 };
  const codes = Array.from(name, (char) => CP437.indexOf(char));
  return codes.includes(-1) ? { bytes: Buffer.from(name), flags: UTF8_FLAG } : { bytes: Buffer.from(codes), flags: 0 };
}

/** Compares two names in TorrentZip's order. */
export function compareNames(a: string, b: string): number {
  const first = a.toLowerCase();
  const second = b.toLowerCase();
  if (first !== second) return first < second ? -1 : 1;
  return a < b ? -1 : a > b ? 1 : 0;
}
