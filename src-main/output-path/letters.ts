export interface LetterOptions {
  /** How many leading letters name a folder. */
  count: number;
  /** The most names in one folder. */
  limit?: number;
  /** Join neighbouring letters into ranges, up to the limit. */
  group?: boolean;
}

function lettersOf(name: string, { count, group }: LetterOptions): string {
  const letters = name
    .slice(0, count)
    .padEnd(count, 'A')
    .toUpperCase()
    .slice(0, count)
    .replace(/[^A-Z0-9]/g, '#');
  return group ? letters : letters.replace(/\d/g, '#');
}

/** The letter folder for each name. `stemOf` drops what should not count as letters, such as an extension. */
export function letterFolders(
  names: Iterable<string>,
  options: LetterOptions,
  stemOf: (name: string) => string,
): Map<string, string> {
  const byLetters = new Map<string, string[]>();
  for (const name of [...new Set(names)].sort(new Intl.Collator('en').compare)) {
    const letters = lettersOf(stemOf(name), options);
    if (!byLetters.get(letters)?.push(name)) byLetters.set(letters, [name]);
  }

  const limit = options.limit ?? Infinity;
  const ranges: { first: string; last: string; names: string[] }[] = [];
  for (const letters of [...byLetters.keys()].sort()) {
    const members = byLetters.get(letters)!;
    const open = ranges.at(-1);
    if (options.group && open && open.names.length + members.length <= limit) {
      open.last = letters;
      open.names = open.names.concat(members);
    } else ranges.push({ first: letters, last: letters, names: members });
  }

  const folders = new Map<string, string>();
  for (const { first, last, names: members } of ranges) {
    const label = first === last ? first : `${first}-${last}`;
    members.forEach((name, at) =>
      folders.set(name, members.length > limit ? label + (1 + Math.floor(at / limit)) : label),
    );
  }
  return folders;
}
