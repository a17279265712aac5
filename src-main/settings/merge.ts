import { isDeepStrictEqual } from 'node:util';

import { isTable } from '../files/index.ts';

/** Compares values as the file would have them: the order of keys, prototypes and undefined keys do not count. */
export const isSame = (a: unknown, b: unknown): boolean =>
  isDeepStrictEqual(JSON.parse(JSON.stringify([a])), JSON.parse(JSON.stringify([b])));

/** Indexes a list by its entries' ids. Gives undefined unless each has one of its own. */
function byId(list: unknown): Map<string, unknown> | undefined {
  if (!Array.isArray(list) || !list.every((one) => isTable(one) && typeof one.id === 'string')) return undefined;
  const entries = new Map((list as { id: string }[]).map((one) => [one.id, one]));
  return entries.size === list.length ? entries : undefined;
}

const byKey = (table: unknown): Map<string, unknown> | undefined =>
  isTable(table) ? new Map(Object.entries(table)) : undefined;

/** Applies to `current` what changed from `before` to `after`. Where both changed one value, `after` wins. */
export function merged(before: unknown, after: unknown, current: unknown): unknown {
  if (isSame(before, after)) return current;
  if (isSame(before, current)) return after;
  const isList = Array.isArray(after);
  const [old = new Map<string, unknown>(), ours, theirs] = [before, after, current].map(isList ? byId : byKey);
  if (!ours || !theirs) return after;
  const entries = [...new Set([...ours.keys(), ...theirs.keys()])]
    .map((key) => [key, merged(old.get(key), ours.get(key), theirs.get(key))] as const)
    .filter(([, value]) => value !== undefined);
  return isList ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}
