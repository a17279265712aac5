/** Items from index `start` up to `end`. */
export interface Span {
  start: number;
  end: number;
}

/** Cuts items into batches that each cost about `limit`. */
export function batchesOf(costs: readonly number[], limit: number): Span[] {
  const batches: Span[] = [];
  for (let end = 0; end < costs.length;) {
    const start = end;
    for (let spent = 0; end < costs.length && spent < limit; end++) spent += costs[end]!;
    batches.push({ start, end });
  }
  return batches;
}

/**
 * Shares batches out so that those in hand at one time lie far apart. Neighbouring items tend to share a folder, which
 * only one thread can change at a time, and an archive, which every thread that reads it has to unpack. Each thread
 * takes from two lanes in turn, so that it does not write where its last batch is being given its names either.
 */
export class Lanes {
  readonly #lanes: Span[][];
  readonly #turns: number[];

  constructor(batches: readonly Span[], threads: number) {
    const edge = (lane: number): number => Math.ceil((batches.length * lane) / (2 * threads));
    this.#lanes = Array.from({ length: 2 * threads }, (_, lane) => batches.slice(edge(lane), edge(lane + 1)));
    this.#turns = new Array<number>(threads).fill(0);
  }

  /** Gives a thread its next batch. One whose own lanes are done takes from the far end of the longest. */
  take(thread: number): Span | undefined {
    const turn = this.#turns[thread]!++ % 2;
    const own = this.#lanes[2 * thread + turn]!.shift() ?? this.#lanes[2 * thread + 1 - turn]!.shift();
    return own ?? this.#lanes.reduce((longest, lane) => (lane.length > longest.length ? lane : longest)).pop();
  }
}
