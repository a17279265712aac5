/** The innermost (…) or […]. Neither may hold its own opening bracket, which keeps a scan linear. */
export const TAG = /\([^()]*\)|\[[^[\]]*\]/g;

/** The longest tag in a real DAT is about 70 characters. The cap bounds the cost of every pattern tried on one. */
const MAX_TAG_LENGTH = 200;
const MAX_CACHED_TAGS = 20_000;

/** The tags of a name in order, with their brackets. */
export function tagsOf(name: string): string[] {
  return name.match(TAG) ?? [];
}

/**
 * Wraps a reading of one tag so that it runs once for each spelling: 40,000 names share some 3,000 tags.
 * An overlong tag reads as an empty one.
 */
export function tagReader<T>(read: (tag: string) => T): (tag: string) => T {
  const remembered = new Map<string, T>();
  return (tag) => {
    if (tag.length > MAX_TAG_LENGTH) tag = '()';
    const known = remembered.get(tag);
    if (known !== undefined || remembered.has(tag)) return known as T;
    if (remembered.size >= MAX_CACHED_TAGS) remembered.clear();
    const reading = read(tag);
    remembered.set(tag, reading);
    return reading;
  };
}

/** Gives the first result of `read` on the tags that is not undefined. */
export function firstReading<T>(tags: readonly string[], read: (tag: string) => T | undefined): T | undefined {
  for (const tag of tags) {
    const reading = read(tag);
    if (reading !== undefined) return reading;
  }
  return undefined;
}
