import path from 'node:path';

import { FileError, UserError } from '../../base/index.ts';
import { statOf } from '../../files/index.ts';
import type { Entry } from '../../osd/index.ts';
import type { Core, Memory } from '../core/index.ts';
import { convertSongs } from '../ym/index.ts';
import { Drives } from './drives.ts';
import type { Setup } from './model.ts';
import { findIn, readRom } from './rom-file.ts';
import type { HostWiring } from './settings.ts';

export type Picker = Entry & { kind: 'file' | 'mount' };
type Sources = Pick<Partial<Setup>, 'rom' | 'card' | 'song' | 'demos' | 'isCardWritable'>;

interface Wiring extends HostWiring {
  core: Core;
  ddr: Memory;
  /** The indexes that the core wants saved. */
  uploads: Set<number>;
}

const DEMO_ROM = 'z80_soc.rom';
/** The lesson whose player wants its songs unpacked. The others must see the same files as they are. */
export const SONG_PLAYER = '8';
/** The index with which a MiST saves and loads a core's memory. */
const MIST_RAM = 0xff;

export const isPicker = (entry: Entry): entry is Picker => entry.kind === 'file' || entry.kind === 'mount';
const keyOf = (entry: Picker): string => (entry.kind === 'file' ? `F${entry.index}` : `S${entry.drive}`);
const extensionOf = (file: string): string => path.extname(file).toUpperCase();

/** Which of an entry's extensions a file has, or else 0. They have three letters, so `JPE` stands for `.jpeg` too. */
function placeAmong(extensions: readonly string[], file: string): number {
  const own = extensionOf(file).slice(1, 4).padEnd(3);
  const fits = (pattern: string): boolean =>
    [...pattern.padEnd(3).split('*')[0]!].every((letter, at) => letter === '?' || letter === own[at]);
  return Math.max(0, extensions.findIndex(fits));
}

/** The files that go into a core and come out of it: ROMs, downloads, cards, images and NVRAM. */
export class Media {
  romPath?: string;
  readonly drives: Drives;
  readonly #loaded = new Map<string, string>();
  readonly #wiring: Wiring;
  readonly #sources: Sources;

  constructor(wiring: Wiring, sources: Sources) {
    this.#wiring = wiring;
    this.#sources = sources;
    this.drives = new Drives(wiring.core, wiring.definition, wiring.warn);
  }

  /** Loads the ROM, the card, remembered files and NVRAM, as the framework does once a core is loaded. */
  start(): void {
    const { definition, config, core, store, warn } = this.#wiring;
    const { rom, card, song, demos } = this.#sources;
    if (song !== undefined && (definition.id !== SONG_PLAYER || card !== undefined))
      throw new FileError(song, 'a song takes the place of the card in lesson 8; choose that lesson, and no card');
    if (card !== undefined && !statOf(card)) throw new FileError(card, 'no such card image or folder; check its name');
    const demo = demos && path.join(demos, definition.id);
    const isMist = definition.platform === 'mist';
    const home = isMist ? card : (findIn(findIn(card, 'games'), config.name) ?? card);

    const names = [...(isMist ? [] : ['boot.rom', 'boot0.rom']), ...(config.name ? [`${config.name}.rom`] : [])];
    const found = (): string | undefined =>
      names.map((name) => findIn(home, name)).find(Boolean) ?? findIn(demo, DEMO_ROM);
    const first = rom ?? (definition.romBytes ? found() : undefined);
    if (first !== undefined) this.loadRom(first);
    else if (definition.needsRom)
      throw new UserError(`"${definition.title}" needs a ROM, and its demo is missing. Give it one, or reinstall.`);
    for (const part of isMist || !definition.romBytes ? [] : [1, 2, 3]) {
      const file = findIn(home, `boot${part}.rom`);
      if (file) core.download?.({ index: part << 6, extension: '.ROM', bytes: this.#read(file, false) });
    }

    const demoCard = card === undefined ? findIn(demo, 'card') : undefined;
    if (song !== undefined) this.drives.mountSong(song);
    else if (definition.drives && (card ?? demoCard)) this.insertCard((card ?? demoCard)!);
    for (const entry of config.entries.filter(isPicker)) {
      const file = entry.isRemembered && store.options.files[keyOf(entry)];
      try {
        if (file) this.load(entry, file);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        warn(error.message);
      }
    }
    for (const index of store.nvrams())
      core.download?.({ index, extension: '.NVM', bytes: store.read(`${index}.nvm`)! });
  }

  loadRom(file: string): void {
    const bytes = this.#read(file, true);
    this.#wiring.core.download?.({ index: 0, extension: '.ROM', bytes });
    this.romPath = file;
  }

  insertCard(card: string): void {
    const { id, platform } = this.#wiring.definition;
    this.drives.mount(0, card, {
      isWritable: this.#sources.isCardWritable,
      needsFat: platform === 'mist',
      convert: id === SONG_PLAYER ? convertSongs() : undefined,
    });
  }

  load(entry: Picker, file: string): void {
    const { core, ddr, store } = this.#wiring;
    if (entry.kind === 'mount')
      this.drives.mount(entry.drive, file, { isWritable: this.#sources.isCardWritable ?? true });
    else {
      const { address } = entry;
      const bytes = address === undefined ? this.#read(file, false) : readRom(file, ddr.size - address, false);
      if (entry.hasSave) this.drives.mountSave(store, path.join('saves', `${path.parse(file).name}.sav`));
      if (address !== undefined) ddr.write(address, bytes);
      const index = entry.index | (placeAmong(entry.extensions, file) << 6);
      core.download?.({ index, extension: extensionOf(file), bytes, ...(address !== undefined && { address }) });
      this.#loaded.set(entry.id, file);
    }
    if (entry.isRemembered) store.remember({ files: { ...store.options.files, [keyOf(entry)]: path.resolve(file) } });
  }

  eject(drive: number): void {
    const { store } = this.#wiring;
    this.drives.eject(drive);
    store.remember({
      files: Object.fromEntries(Object.entries(store.options.files).filter(([key]) => key !== `S${drive}`)),
    });
  }

  fileOf(entry: Picker): string | undefined {
    return entry.kind === 'mount' ? this.drives.pathIn(entry.drive) : this.#loaded.get(entry.id);
  }

  saveMemory(length: number): void {
    const bytes = this.#wiring.core.upload?.(MIST_RAM);
    if (bytes) this.#wiring.store.write(`${MIST_RAM}.nvm`, bytes.subarray(0, length));
  }

  /** What could not be written is tried again the next time. */
  save(): void {
    const { core, store, uploads } = this.#wiring;
    for (const index of uploads) {
      const bytes = core.upload?.(index);
      if (!bytes?.length || store.write(`${index}.nvm`, bytes)) uploads.delete(index);
    }
    this.drives.flush();
  }

  #read(file: string, mayBeHex: boolean): Uint8Array {
    const { romBytes, title } = this.#wiring.definition;
    if (!romBytes) throw new FileError(file, `"${title}" takes no ROM; leave it out, or choose another lesson`);
    return readRom(file, romBytes, mayBeHex);
  }
}
