import { UserError } from '../../base/index.ts';
import type { PlaylistItem } from './model.ts';

const HEADER = '[playlist]';
const FIELD = /^([a-z]+)(\d{1,9})\s*=(.*)$/is;
const FOOTER = /^(numberofentries|version)\s*=/i;

interface Entry extends PlaylistItem {
  /** The comments and unknown lines above it. */
  notes: string[];
  /** Its fields that mean nothing here, such as `Length`. */
  others: [key: string, value: string][];
}

/** All that a file says, its entries in the order of their numbers. */
function readAll(text: string): { above: string[]; entries: Entry[]; below: string[] } {
  const lines = text.split('\n').map((line) => line.trim());
  if (!lines.some((line) => line.toLowerCase() === HEADER))
    throw new UserError(`this is no .pls playlist: it lacks the line ${HEADER}`);
  const entries = new Map<number, Entry>();
  let above: string[] = [];
  let notes: string[] = [];
  for (const line of lines) {
    const [, key, number, value = ''] = FIELD.exec(line) ?? [];
    if (key) {
      const entry = entries.get(Number(number)) ?? { name: '', script: '', notes: [], others: [] };
      entries.set(Number(number), entry);
      entry.notes = entry.notes.concat(notes);
      notes = [];
      if (/^file$/i.test(key)) entry.script = value.trim();
      else if (/^title$/i.test(key)) entry.name = value.trim();
      else entry.others.push([key, value]);
    } else if (line.toLowerCase() === HEADER) {
      above = above.concat(notes);
      notes = [];
    } else if (line && !FOOTER.test(line)) notes.push(line);
  }
  return { above, entries: [...entries].sort(([a], [b]) => a - b).map(([, entry]) => entry), below: notes };
}

/** Reads the items of a .pls file. One without a title has an empty name. */
export function parsePls(text: string): PlaylistItem[] {
  return readAll(text).entries.flatMap(({ name, script }) => (script ? [{ name, script }] : []));
}

/** For each item, the entry that it was: one with its script, or else the one in its place, which has been edited. */
function originsOf(items: readonly PlaylistItem[], entries: readonly Entry[]): (Entry | undefined)[] {
  const byScript = new Map<string, Entry[]>(entries.map(({ script }) => [script, []]));
  for (const entry of entries.toReversed()) byScript.get(entry.script)!.push(entry);
  const same = items.map(({ script }) => byScript.get(script)?.pop());
  const taken = new Set(same);
  return same.map((entry, at) => entry ?? (taken.has(entries[at]) ? undefined : entries[at]));
}

/** Formats a .pls file, keeping the rest of the `old` text. A comment moves with its item, or else to the end. */
export function writePls(items: readonly PlaylistItem[], old = HEADER): string {
  const { above, entries, below } = readAll(old);
  const playable = entries.filter(({ script }) => script);
  const origins = originsOf(items, playable);
  const lines = items.flatMap(({ name, script }, at) => {
    if (/[\r\n]/.test(name + script)) throw new UserError(`Item ${at + 1} has a line break. Write it as ^n.`);
    if (script.trim() === '') throw new UserError(`Item ${at + 1} has no script.`);
    const { notes = [], others = [] } = origins[at] ?? {};
    const fields = [['File', script], ...(name ? [['Title', name]] : []), ...others];
    return [...notes, ...fields.map(([key, value]) => `${key}${at + 1}=${value}`)];
  });
  const kept = new Set(origins);
  // A title with no file was never shown, so nobody has chosen to remove it.
  const left = entries.flatMap((entry) =>
    kept.has(entry) ? [] : [...entry.notes, ...(!entry.script && entry.name ? [`; ${entry.name}`] : [])],
  );
  return [...above, HEADER, ...lines, ...left, ...below, `NumberOfEntries=${items.length}`, 'Version=2', ''].join('\n');
}
