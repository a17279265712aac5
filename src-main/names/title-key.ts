const SPELLED_OUT: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ', '&': ' and ' }; // prettier-ignore

/** The words of a text as search compares them: no case, accents or punctuation. */
export function searchWords(text: string): string[] {
  return (
    text
      .replace(/[™®©]/g, '')
      .normalize('NFKD')
      .toLowerCase()
      // SQLite and JavaScript order surrogate pairs differently, so keys have none.
      .replace(/\p{M}|['’\u{10000}-\u{10ffff}]/gu, '')
      .replace(/[ßæœøłđıς&]/g, (letter) => SPELLED_OUT[letter]!)
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

const capitalised = (word: string): string => word.replace(/^[a-z]/, (letter) => letter.toUpperCase());
const scratch = Buffer.alloc(1024);

/** The same as joining the capitalised `searchWords`, several times faster. Undefined for text that is not plain. */
function joinPlain(text: string): string | undefined {
  if (text.length > scratch.length) return undefined;
  let length = 0;
  for (let at = 0, startsWord = true; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 127 || code === 38) return undefined;
    const lower = code | 32;
    if (lower >= 97 && lower <= 122) scratch[length++] = startsWord ? lower - 32 : lower;
    else if (code >= 48 && code <= 57) scratch[length++] = code;
    else {
      if (code !== 39) startsWord = true;
      continue;
    }
    startsWord = false;
  }
  return scratch.toString('latin1', 0, length);
}

/**
 * What a title is grouped, ordered and found by. Capitals mark where its words start, and keys are compared without
 * case, so "Pac-Man" and "Pacman" are one title. "The" goes last, and `#` before whatever starts with no letter.
 */
export function titleKey(title: string): string {
  const hasArticle = /^the ./i.test(title);
  const rest = hasArticle ? title.slice(4) : title;
  const joined = joinPlain(rest) ?? searchWords(rest).map(capitalised).join('');
  const first = joined.charCodeAt(0);
  return (first >= 65 && first <= 90 ? joined : `#${joined}`) + (hasArticle ? ' The' : '');
}
