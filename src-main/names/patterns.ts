/** Uses `search`, as `test` would carry on from its last match when the user's pattern has the g or y flag. */
export function matchesAny(text: string, patterns: readonly RegExp[]): boolean {
  return patterns.some((pattern) => text.search(pattern) >= 0);
}
