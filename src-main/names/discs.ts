const DISC = / ?\(Dis[ck] (\d+)(?: of \d+)?\)/i;

/** Which disc of which set a name is; the set is the name without its disc tag. Lettered discs form no set. */
export function discOf(name: string): { set: string; number: number } | undefined {
  const match = DISC.exec(name);
  if (!match) return undefined;
  return { set: name.slice(0, match.index) + name.slice(match.index + match[0].length), number: Number(match[1]) };
}
