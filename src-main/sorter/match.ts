import path from 'node:path';

import { type Dat, formsOf, type Game, type Rom } from '../dat/index.ts';
import { type Contents, extensionOf, type HashName, HEADERS } from '../files/index.ts';
import { addSheets } from './discs.ts';
import { append, type Decline, isEmpty, type OwnedRom, type InputFile, type Match } from './model.ts';

const NONE: OwnedRom[] = [];

type Part = Match['parts'][number];

/** Finds the files that hold a ROM, by checksum alone. */
export class OwnedRoms {
  readonly #byCrc = new Map<number, OwnedRom[]>();
  readonly #byHash = new Map<string, OwnedRom[]>();
  readonly #disks = new Map<string, OwnedRom[]>();
  readonly #hashes: readonly HashName[];
  readonly #crcIsEnough: boolean;
  /** ROMs that were inferred from a file stand for files of that name only, not for every duplicate. */
  readonly #pinned: ReadonlyMap<Rom, OwnedRom[]>;
  /** Whether the user has any game of a DAT, for the DATs that this was asked of. */
  readonly #isCollected = new Map<Dat, boolean>();

  constructor(hashes: readonly HashName[], crcIsEnough: boolean, pinned: ReadonlyMap<Rom, OwnedRom[]> = new Map()) {
    this.#hashes = hashes;
    this.#crcIsEnough = crcIsEnough;
    this.#pinned = pinned;
  }

  add(files: readonly InputFile[]): this {
    this.#isCollected.clear();
    for (const file of files) {
      const { whole, archive } = file.facts;
      if (whole) this.#addContents(file, whole);
      for (const entry of archive?.entries ?? []) this.#addContents(file, entry, entry.name);
      if (archive?.diskSha1) append(this.#disks, archive.diskSha1, wholeRom(file));
    }
    return this;
  }

  /** The owned ROMs of a ROM in any of its forms. */
  of(rom: Rom): OwnedRom[] {
    return rom.otherForms ? formsOf(rom).flatMap((form) => this.#ofForm(form)) : this.#ofForm(rom);
  }

  /** Finds the best form that the user has of each of a game's ROMs. Gives undefined if there is none at all. */
  match(dat: Dat, game: Game): Match | undefined {
    if (!game.roms.some(this.#hasContent) && !this.#hasEmptyGame(dat, game)) return undefined;
    const match: Match = { dat, game, parts: game.roms.map((rom) => this.#partFor(rom)), complete: false };
    if (this.#disks.size > 0 && match.parts.length > 1) addSheets(match);
    match.complete = match.parts.every(({ rom, ownedRoms }) => ownedRoms.length > 0 || isEmpty(rom));
    return match;
  }

  /** Declines as duplicates the files that `match` passes over for a better form of the same ROM. */
  declineOtherForms({ games }: Dat, decline: Decline): void {
    for (const game of games) {
      for (const rom of game.roms) {
        const all = rom.otherForms ? this.of(rom) : NONE;
        if (all.length < 2) continue;
        const { ownedRoms } = this.#partFor(rom);
        const { entry, file } = ownedRoms[0]!;
        const others = all.filter(({ contents }) => !ownedRoms.some((chosen) => chosen.contents === contents));
        const reason = `You have it in a better form, as ${path.basename(entry ?? file.path)}`;
        decline(others, { kind: 'duplicate', game: game.name, reason });
      }
    }
  }

  #ofForm(rom: Rom): OwnedRom[] {
    const pinned = this.#pinned.get(rom);
    if (pinned) return pinned;
    if (rom.disk) return this.#disks.get(rom.sha1 ?? rom.md5 ?? '') ?? NONE;
    const key = rom.crc === undefined ? this.#hashes.find((hash) => rom[hash]) : undefined;
    const alike = rom.crc === undefined ? key && this.#byHash.get(rom[key]!) : this.#byCrc.get(rom.crc | 0);
    if (!alike) return NONE;
    const fits = ({ sums }: OwnedRom): boolean => {
      if (rom.size !== undefined && rom.size !== sums.size) return false;
      let isProven = this.#crcIsEnough;
      for (const hash of this.#hashes) {
        if (!rom[hash] || !sums[hash]) continue;
        if (rom[hash] !== sums[hash]) return false;
        isProven = true;
      }
      return isProven;
    };
    // What `filter` gives has room for sixteen more, and a plan keeps one of these for every ROM.
    return alike.every(fits) ? alike.slice() : alike.filter(fits);
  }

  /** The best form of a ROM that the user has, with its owned ROMs. */
  #partFor(rom: Rom): Part {
    if (!rom.otherForms) return { rom, ownedRoms: this.#ofForm(rom) };
    const forms = formsOf(rom)
      .map((form) => ({ rom: form, ownedRoms: this.#ofForm(form) }))
      .filter(({ ownedRoms }) => ownedRoms.length > 0);
    const best = forms.find(({ ownedRoms }) => ownedRoms.some(({ file }) => !file.facts.damage)) ?? forms[0];
    if (!best) return { rom, ownedRoms: NONE };
    // A file whose header is not the DAT's matches only the form with none, but is still the better file to have.
    const extension = extensionOf(rom.name);
    const headered = best.ownedRoms.filter(
      ({ contents: { header } }) => header && HEADERS[header.kind].extension === extension,
    );
    return headered.length > 0 ? { rom: best.rom, ownedRoms: headered } : best;
  }

  #hasContent = (rom: Rom): boolean => !isEmpty(rom) && this.of(rom).length > 0;

  /** Tells whether a game has only empty files, and its DAT is collected. It then counts as owned. */
  #hasEmptyGame(dat: Dat, { roms }: Game): boolean {
    if (roms.length === 0 || !roms.every(isEmpty)) return false;
    if (roms.length === 1 && this.of(roms[0]!).length > 0) return true;
    const isCollected = this.#isCollected.get(dat) ?? dat.games.some((game) => game.roms.some(this.#hasContent));
    this.#isCollected.set(dat, isCollected);
    return isCollected;
  }

  #addContents(file: InputFile, contents: Contents, entry?: string): void {
    const add = (sums: OwnedRom['sums']): void => {
      const owned: OwnedRom = { file, entry, contents, sums };
      append(this.#byCrc, sums.crc | 0, owned);
      for (const hash of this.#hashes) if (sums[hash]) append(this.#byHash, sums[hash], owned);
    };
    add(contents);
    if (contents.header) add(contents.header.bare);
    contents.padded?.forEach(add);
  }
}

/** Describes a whole file, even an archive, as a ROM. Its CRC is not known unless `facts.whole` is there. */
export function wholeRom(file: InputFile): OwnedRom {
  const contents = file.facts.whole ?? { size: file.size, crc: NaN };
  return { file, contents, sums: contents };
}
