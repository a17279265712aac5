import path from 'node:path';

import { type Command, configMenu, type Effect, type Item, type Page, writeBits } from '../../osd/index.ts';
import type { Core } from '../core/index.ts';
import { isPicker, type Media, type Picker } from './media.ts';
import type { FileRequest, Input } from './model.ts';
import type { HostWiring, Settings } from './settings.ts';

interface Wiring extends HostWiring {
  core: Core;
  media: Media;
  settings: Settings;
}

/** One of the lines that the host adds to a core's own. */
interface Line extends Omit<Command, 'kind'> {
  means: Input | Pick<FileRequest, 'kind' | 'extensions' | 'isFolder'>;
}

const nameOf = (file: string | undefined): string | undefined => file && path.basename(file);
const itemOf = ({ id, label, detail }: Line): Command => ({ kind: 'command', id, label, detail });

/** The core's menu with the host's lines below it, and what choosing from it amounts to. */
export class Osd {
  readonly #wiring: Wiring;

  constructor(wiring: Wiring) {
    this.#wiring = wiring;
    const { config, ini } = wiring;
    // A MiSTer puts the ini file's own aspect ratios in place of these words, and leaves out those that it lacks.
    for (const entry of config.entries) {
      if (entry.kind !== 'option') continue;
      const values = entry.values.map((value) =>
        /^\[ARC[12]\]$/.test(value) ? ini.aspects[Number(value[4]) - 1] : value,
      );
      const end = values.includes(undefined) ? values.indexOf(undefined) : values.length;
      entry.values = values.slice(0, end) as string[];
    }
  }

  menu(): Page {
    const { definition, config, core, signals, media, settings } = this.#wiring;
    const inUse = config.entries.filter(isPicker).map((entry) => [entry.id, nameOf(media.fileOf(entry))]);
    const own = configMenu(config, {
      status: signals.status,
      mask: core.pins.menuMask ?? 0,
      files: Object.fromEntries(inUse),
    });
    const gap: Item[] = own.items.length > 0 ? [{ kind: 'note', id: 'gap', label: '' }] : [];
    const items = [...settings.items(), itemOf(RESET)];
    const board: Page = { kind: 'page', id: 'board', label: 'Board settings', items };
    const lines = this.#lines().map(itemOf);
    return { ...own, label: own.label || definition.title, items: [...own.items, ...gap, ...lines, board] };
  }

  choose(effect: Effect): Input | FileRequest | undefined {
    if (effect.kind === 'close') return { kind: 'osd', isOpen: false };
    const { config, signals, settings } = this.#wiring;
    const { id } = effect;
    const entry = config.entries.find((one) => one.id === id);
    if (effect.kind === 'choose') {
      if (entry?.kind === 'option' && effect.chosen in entry.values)
        return { kind: 'status', status: writeBits(signals.status, entry.bits, effect.chosen).toString(16) };
      const value = settings.items().find((item) => item.id === id)?.values[effect.chosen];
      return value === undefined ? undefined : { kind: 'setting', name: id, value };
    }
    if (entry?.kind === 'trigger')
      return { kind: 'trigger', bit: entry.bit, ...(entry.closesOsd && { closesOsd: true }) };
    if (entry?.kind === 'save') return { kind: 'save', bytes: entry.bytes };
    if (entry && isPicker(entry)) return { kind: 'file', id, label: entry.label, extensions: extensionsOf(entry) };
    const line = [...this.#lines(), RESET].find((one) => one.id === id);
    return line?.means.kind === 'file' ? { ...line.means, id, label: line.label } : line?.means;
  }

  loadFile({ id }: Pick<FileRequest, 'id'>, file: string): void {
    const { config, media } = this.#wiring;
    const entry = config.entries.filter(isPicker).find((one) => one.id === id);
    if (entry) media.load(entry, file);
    else if (id === 'rom') media.loadRom(file);
    else if (id === 'card-image' || id === 'card-folder') media.insertCard(file);
    else throw new Error(`The menu has no file entry "${id}".`);
  }

  #lines(): Line[] {
    const { definition, config, media } = this.#wiring;
    const { platform, romBytes, drives = 0 } = definition;
    const lines: Line[] = [];
    if (platform === 'mist' && romBytes) {
      const means: Line['means'] = { kind: 'file', extensions: ['rom', 'bin', 'hex', 'ihx'] };
      lines.push({ id: 'rom', label: 'Load ROM', detail: nameOf(media.romPath), means });
    }
    if (platform === 'mist' && drives > 0 && !config.entries.some(({ kind }) => kind === 'mount')) {
      const means: Line['means'] = { kind: 'file', extensions: [] };
      lines.push({ id: 'card-folder', label: 'Use a folder as the card', means: { ...means, isFolder: true } });
      lines.push({ id: 'card-image', label: 'Use an image as the card', means });
    }
    for (let drive = 0; drive < drives; drive++) {
      const detail = nameOf(media.drives.pathIn(drive));
      const label = platform === 'mist' && drives === 1 ? 'Eject the card' : `Eject drive ${drive}`;
      if (detail) lines.push({ id: `eject-${drive}`, label, detail, means: { kind: 'eject', drive } });
    }
    return lines;
  }
}

const RESET: Line = { id: 'reset-board', label: 'Reset the board', means: { kind: 'reset' } };

function extensionsOf({ extensions }: Picker): string[] {
  return extensions.some((one) => /[*?]/.test(one)) ? [] : extensions.map((one) => one.toLowerCase());
}
