import { type Config, type Entry, readBits } from './config-string-model.ts';
import type { Item, Page } from './menu.ts';

export interface MenuState {
  status: bigint;
  /** `status_menumask`. */
  mask: number;
  /** The names of the files in use, by their entries' ids. */
  files?: Readonly<Record<string, string>>;
}

function itemOf(entry: Entry, config: Config, state: MenuState): Item {
  const effects = entry.masks.filter(({ bit, when }) => ((state.mask >>> bit) & 1) === when).map((m) => m.effect);
  const { id, label } = entry;
  const row = { id, label, isHidden: effects.includes('hide'), isDisabled: effects.includes('disable') };
  switch (entry.kind) {
    case 'option': {
      const chosen = readBits(state.status, entry.bits);
      return { ...row, kind: 'choice', values: entry.values, chosen: chosen < entry.values.length ? chosen : 0 };
    }
    case 'file':
    case 'mount':
      return { ...row, kind: 'command', detail: state.files?.[id] ?? `*.${entry.extensions.join(', ')}` };
    case 'page':
      return { ...row, kind: 'page', items: itemsOn(entry.opens, config, state) };
    case 'text':
      return { ...row, kind: 'note' };
    case 'unavailable':
      return { ...row, kind: 'command', isDisabled: true };
    default:
      return { ...row, kind: 'command' };
  }
}

function itemsOn(page: number, config: Config, state: MenuState): Item[] {
  return config.entries.filter((entry) => entry.page === page).map((entry) => itemOf(entry, config, state));
}

/** The core's own OSD. Its items have the ids of the config's entries. */
export function configMenu(config: Config, state: MenuState): Page {
  return { kind: 'page', id: 'core', label: config.name, detail: config.version, items: itemsOn(0, config, state) };
}
