import { basename } from 'node:path';

import type { Problem } from '../base/index.ts';
import { type Contents, folderOf, FORMATS } from '../files/index.ts';
import { type FileKind, type GameFinder, isDeviceFile, kindOf } from '../games/index.ts';
import { type Decline, type InputFile, type LeftOut, LEFT_OUT_KINDS, type Piece, type Reason } from './model.ts';

const URGENCY = Object.keys(LEFT_OUT_KINDS);
const UNKNOWN: Reason = { kind: 'unknown', reason: 'No DAT has its checksum' };
const NO_GAMES: Partial<Record<FileKind, string>> = {
  save: 'It is a save or a state',
  patch: 'It is a patch',
  picture: 'It is a picture or a video',
  manual: 'It is a manual',
  settings: "It is an emulator's or a frontend's setting",
  playlist: 'It is a playlist',
};

/** Makes a function that tells why a file which no DAT lists is no unknown game either, if it is none. */
function noGameTest(finder: GameFinder): (file: string) => Reason | undefined {
  const owners = new Map<string, string>();
  const seen = new Set<string>();
  return (file) => {
    const folder = folderOf(file);
    if (!seen.has(folder)) {
      seen.add(folder);
      for (const [game, namesakes] of finder.namesakesIn(folder))
        for (const namesake of namesakes) owners.set(namesake.file, basename(game));
    }
    const kind = kindOf(file);
    const reason = owners.has(file)
      ? `It belongs to ${owners.get(file)}, and stays with it`
      : isDeviceFile(basename(file))
        ? "It is a BIOS, or a device's own file"
        : NO_GAMES[kind];
    return reason === undefined ? undefined : { kind: 'companion', reason };
  };
}

/** Collects, as the steps go, why each thing that the user has is or is not used. */
export class SkipReasons {
  readonly #reasons = new Map<Contents, Reason>();
  readonly #used = new Set<Contents>();
  readonly #usedFiles = new Set<InputFile>();

  /** Records why files are not used. Of several reasons, the one that most calls for action is kept. */
  readonly decline: Decline = (ownedRoms, reason) => {
    for (const owned of ownedRoms) {
      const known = owned && this.#reasons.get(owned.contents);
      if (!owned || (known && URGENCY.indexOf(known.kind) <= URGENCY.indexOf(reason.kind))) continue;
      this.#reasons.set(owned.contents, reason);
    }
  };

  use(pieces: readonly Piece[]): void {
    for (const { owned } of pieces) {
      if (!owned) continue;
      this.#used.add(owned.contents);
      if (owned.entry === undefined) this.#usedFiles.add(owned.file);
    }
  }

  /** Tells whether a DAT lists anything in a file. */
  isKnown = ({ facts }: InputFile): boolean =>
    [facts.whole, ...(facts.archive?.entries ?? [])].some((contents) => contents && this.#reasons.has(contents));

  /** Notes files that the run deals with although no output is made from them. */
  useFiles(files: Iterable<InputFile>): void {
    for (const file of files) this.#usedFiles.add(file);
  }

  /** Each input file, or entry of one, that is not used. */
  leftOut(inputs: readonly InputFile[], unreadable: readonly Problem[], finder: GameFinder): LeftOut[] {
    const whyNoGame = noGameTest(finder);
    const result = unreadable.map((problem): LeftOut => ({ kind: 'damaged', size: 0, ...problem }));
    for (const file of inputs) {
      const { path, size, facts } = file;
      if (this.#usedFiles.has(file)) continue;
      const asWhole = facts.whole && this.#reasons.get(facts.whole);
      const entries = facts.archive?.entries ?? [];
      const unused = entries.filter((entry) => !this.#used.has(entry));
      // A disc image's entries are forms of one disc.
      if (unused.length < entries.length && !FORMATS[facts.archive!.format].named) continue;
      if (asWhole) result.push({ path, size, ...asWhole });
      else if (facts.damage) result.push({ path, size, kind: 'damaged', reason: facts.damage });
      else if (
        entries.length === 0 ||
        (unused.length === entries.length && !entries.some((entry) => this.#reasons.has(entry)))
      ) {
        result.push({ path, size, ...(whyNoGame(path) ?? UNKNOWN) });
        continue;
      }
      const partly = unused.length < entries.length || undefined;
      for (const entry of asWhole ? [] : unused) {
        result.push({ path, entry: entry.name, size: entry.size, partly, ...(this.#reasons.get(entry) ?? UNKNOWN) });
      }
    }
    return result;
  }
}
