/**
 * Reduces a name to words: "Nintendo - Pokémon Mini" gives "nintendo pokemon mini". A plus sign stays, for MSX2+. A
 * number in brackets goes, since "PlayStation (2)" is a second copy and not a PlayStation 2.
 */
export function words(name: string): string {
  return name
    .replace(/\(\d+\)/g, ' ')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}+]+/gu, ' ')
    .trim();
}
