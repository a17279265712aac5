import { TAG } from './tags.ts';

/** Catalogues move a leading article behind the main title, so that names sort by the next word. */
const TRAILING_ARTICLE = /, (The|An?|Les?|La|L'|Une?|Der|Die|Das|Eine?|El|Los|Las|Il|Lo|Gli|Os|As|De|Het)$/;

function articleFirst(part: string): string {
  const match = TRAILING_ARTICLE.exec(part);
  if (!match) return part;
  const article = match[1]!;
  return article + (article.endsWith("'") ? '' : ' ') + part.slice(0, match.index);
}

/** For display: "Legend of Zelda, The - X (USA)" gives "The Legend of Zelda - X". A name of tags alone is kept. */
export function titleOf(name: string): string {
  // The second pass takes the outer half of a tag that holds another.
  const bare = name.replace(TAG, ' ').replace(TAG, ' ').replace(/\s+/g, ' ').trim();
  if (bare === '') return name;
  if (!bare.includes(', ')) return bare;
  return bare
    .split(/( [-~+] )/)
    .map(articleFirst)
    .join('');
}
