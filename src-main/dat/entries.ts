import { type DatSink, finishGame, own, type RomFields, romFrom } from './fields.ts';
import type { Game, Rom } from './model.ts';

/**
 * Builds games from what a parser finds, and hands them to the sink. A game with a ROM that cannot be read is left out
 * whole, because the rest of it would pass for complete.
 */
export class Entries {
  /** The game that is being read. */
  game?: Game;
  /** The names of the RomVault `dir`s that are open. */
  readonly folders: string[] = [];
  readonly #sink: DatSink;
  readonly #line: () => number;
  /** The game that `endUnsurely` holds back. */
  #last?: Game;
  #isLost = false;
  /** The ROMs that have come since the last game ended. */
  #loose: Rom[] = [];

  constructor(sink: DatSink, line: () => number) {
    this.#sink = sink;
    this.#line = line;
  }

  begin(): Game {
    this.flush();
    return (this.game = this.#newGame());
  }

  /** Ends the game, but holds it back until the next begins, in case a stray bracket or slash has ended it early. */
  endUnsurely(): void {
    this.#last = this.game ?? this.#last;
    this.game = undefined;
  }

  /** Takes an end that has no beginning. It is the true end of a game that is held back, or one whose start is lost. */
  endAgain(cause: string): void {
    if (this.#last) this.#last.roms = this.#last.roms.concat(this.#loose);
    if (this.#last || this.#loose.length === 0) this.warn(cause);
    else this.lose(cause);
    this.#loose = [];
  }

  addRom(fields: RomFields, disk: boolean): Rom | undefined {
    try {
      const rom = romFrom(fields, disk, this.#sink.keepHashes, this.warn);
      if (rom) (this.game?.roms ?? this.#loose).push(rom);
      return rom;
    } catch (error) {
      this.lose((error as Error).message);
      return undefined;
    }
  }

  /** Adds another form to a ROM, as our own fixdats list them. One that cannot be read is no loss. */
  addForm(rom: Rom, fields: RomFields): void {
    try {
      const form = romFrom(fields, false, this.#sink.keepHashes, this.warn);
      if (form) (rom.otherForms ??= []).push(form);
    } catch (error) {
      this.warn((error as Error).message);
    }
  }

  /** Reports a flaw that was read past. */
  readonly warn = (cause: string): void => this.#sink.flaw({ line: this.#line(), cause, isLost: false });

  /** Reports a flaw that costs the current entry. */
  lose(cause: string): void {
    if (this.game && this.#isLost) return;
    if (this.game) this.#isLost = true;
    this.#sink.flaw({ line: this.#line(), cause, isLost: true, game: this.game && own(this.game.name) });
  }

  /** Ends the game, and hands it over. A ROM outside any game is a game of its own, as in RomVault's DATs. */
  flush(): void {
    this.endUnsurely();
    if (this.#last && !this.#isLost) this.#sink.game(finishGame(this.#last));
    this.#last = undefined;
    this.#isLost = false;
    if (this.#loose.length === 0) return;
    for (const rom of this.#loose) this.#sink.game(finishGame({ ...this.#newGame(), roms: [rom] }));
    this.#loose = [];
  }

  #newGame(): Game {
    const dir = this.folders.length > 0 && this.folders.filter(Boolean).join('/').replaceAll('\\', '/');
    return dir ? { name: '', roms: [], dir: own(dir) } : { name: '', roms: [] };
  }
}
