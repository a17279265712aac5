const CUT_SHORT = 'its uuencoded part is cut short';

function decodeLine(line: string, into: Buffer, at: number): number {
  // Mailers and editors drop the spaces that end a line, which stand for zeros.
  const six = (index: number): number => (index < line.length ? (line.charCodeAt(index) - 32) & 63 : 0);
  const length = six(0);
  if (/[^ -`]/.test(line) || at + length > into.length) throw new Error('its uuencoded part is damaged');
  for (let done = 0, index = 1; done < length; index += 4) {
    const group = (six(index) << 18) | (six(index + 1) << 12) | (six(index + 2) << 6) | six(index + 3);
    for (let shift = 16; shift >= 0 && done < length; shift -= 8) into[at + done++] = group >> shift;
  }
  return length;
}

/** Decodes the first uuencoded file in a text, in the old alphabet or in base64. Its stated name is ignored. */
export function uudecode(bytes: Buffer): Buffer {
  const text = bytes.toString('latin1');
  const begin = /^begin(-base64)? [0-7]{1,6} .+\r?\n/m.exec(text);
  if (!begin) throw new Error('it has no uuencoded part; check the type and the pattern');
  const rest = text.slice(begin.index + begin[0].length);
  const end = rest.search(begin[1] ? /^====$/m : /^end$/m);
  if (end < 0) throw new Error(CUT_SHORT);
  const body = rest.slice(0, end);
  if (begin[1]) {
    if (/[^A-Za-z0-9+/=\r\n]/.test(body)) throw new Error('its uuencoded part is damaged');
    return Buffer.from(body, 'base64');
  }
  const decoded = Buffer.alloc(body.length + 2 ** 16);
  let size = 0;
  for (const [line] of body.matchAll(/[^\r\n]+/g)) size += decodeLine(line, decoded, size);
  return decoded.subarray(0, size);
}
