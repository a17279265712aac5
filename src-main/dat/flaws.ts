/** Something wrong with one entry of a DAT. */
export interface Flaw {
  line: number;
  cause: string;
  /** The entry could not be read. Otherwise it was read in spite of the flaw. */
  isLost: boolean;
  game?: string;
}

const MAX_LISTED_FLAWS = 5;

function describe({ line, cause, isLost, game }: Flaw): string {
  if (!isLost) return `line ${line}: ${cause}; it was read all the same`;
  return `line ${line}: ${cause}, so ${game ? `"${game.slice(0, 200)}"` : 'this entry'} is left out`;
}

/** Collects one DAT's flaws: it keeps the first few, and counts the rest. */
export class Flaws {
  readonly #lost: Flaw[] = [];
  readonly #mended: Flaw[] = [];
  #count = 0;
  #lostCount = 0;

  get firstLost(): Flaw | undefined {
    return this.#lost[0];
  }

  add(flaw: Flaw): void {
    const kept = flaw.isLost ? this.#lost : this.#mended;
    if (kept.length < MAX_LISTED_FLAWS) kept.push(flaw);
    this.#count++;
    if (flaw.isLost) this.#lostCount++;
  }

  /** The warnings to show, those about lost entries first. */
  warnings(): string[] {
    const listed = [...this.#lost, ...this.#mended].slice(0, MAX_LISTED_FLAWS).map(describe);
    const more = this.#count - listed.length;
    if (more === 0) return listed;
    const lost = this.#lostCount === 1 ? '1 entry is' : `${this.#lostCount} entries are`;
    const outcome = this.#lostCount === 0 ? 'no entry is left out' : `${lost} left out in all`;
    return [...listed, `${more} more ${more === 1 ? 'flaw' : 'flaws'}; ${outcome}`];
  }
}
