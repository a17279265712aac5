import { UserError } from '../../base/index.ts';
import type { Effect, Item } from '../../osd/index.ts';
import { nearest } from '../../output-path/index.ts';
import type { Machine } from './machine.ts';
import type { Input } from './model.ts';

const isSame = (a: string, b: string): boolean => a.trim().toLowerCase() === b.trim().toLowerCase();

function itemsIn(items: readonly Item[]): Item[] {
  return items.flatMap((item) => (item.kind === 'page' ? itemsIn(item.items) : item.kind === 'note' ? [] : [item]));
}

/**
 * Picks from the OSD by its words: `Scanlines=Off`, `Reset`, or `Load=game.bin`. A file is loaded at once, and anything
 * else is returned as an input. Masks are ignored, because a core that has not run yet has set none.
 */
export function chooseByName(machine: Machine, text: string): Input | undefined {
  const [, name = '', value] = /^([^=]*)(?:=(.*))?$/s.exec(text)!;
  const items = itemsIn(machine.menu().items);
  const item = items.find(({ label }) => isSame(label, name));
  if (!item) {
    const labels = items.map(({ label }) => label);
    throw new UserError(
      `"${machine.definition.title}" has no option "${name}". Did you mean "${nearest(name, labels)}"?`,
    );
  }
  let effect: Effect = { kind: 'run', pages: [], id: item.id };
  if (item.kind === 'choice') {
    const chosen = item.values.findIndex((one) => isSame(one, value ?? ''));
    if (chosen < 0) throw new UserError(`"${item.label}" takes one of: ${item.values.join(', ')}.`);
    effect = { ...effect, kind: 'choose', chosen };
  }
  const meaning = machine.choose(effect);
  if (meaning?.kind !== 'file') {
    if (item.kind !== 'choice' && value !== undefined) throw new UserError(`"${item.label}" takes no value.`);
    return meaning;
  }
  if (!value) throw new UserError(`"${item.label}" takes a file: "${item.label}=FILE".`);
  machine.loadFile(meaning, value);
  return undefined;
}
