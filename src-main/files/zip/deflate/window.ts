import { MAX_MATCH, MIN_MATCH } from './alphabets.ts';

// Classic zlib finds a match by trying, nearest first, the earlier places whose first three bytes hash alike, and
// keeps the nearest of the longest. This file gives the same answers with far fewer tries:
//
// - Each place is linked to the last one with the same four bytes before the search reaches it. A match that beats
//   the best so far repeats every four bytes of it, so the search follows whichever of those chains is sparsest.
// - zlib gives up after a number of tries. Each place notes its rank among those with the same zlib hash, so one
//   subtraction tells whether zlib would have got as far as a candidate.
//
// A match is `distance << 10 | length`, and 0 is none. The tables are constants of the module, which V8 reads much
// faster than fields, or than the `var` that a bundler may make of them.
// All streams of a thread share them, so they hold nothing from one `load` to the next.

export const HISTORY = 1 << 15;
export const CAPACITY = 1 << 20;
/** The bytes that must follow a place before it is searched, unless the input ends sooner. */
export const LOOKAHEAD = 262;
/** How many places may be made ready at a time, as links are kept in rings. */
export const STRIDE = 1 << 13;
const RING = 0xffff;
const INSIDE = CAPACITY - 1;

/** Only zlib's first try may be this far back; the others must be nearer. */
const FARTHEST = HISTORY - LOOKAHEAD;
const FARTHEST_TRIPLE = 4096;
const TRIES = 4096;
/** With a match this long in hand, zlib makes a quarter of the tries. */
const GOOD_MATCH = 32;

const SCATTER = 0x9e3779b1 | 0;
const QUAD_BITS = 17;
const TRIPLE_BITS = 15;

const bytes = new Uint8Array(CAPACITY + 8);
const view = new DataView(bytes.buffer);
/** The latest place with each hash of three bytes, and of four. */
const triples = new Int32Array(1 << TRIPLE_BITS);
const quads = new Int32Array(1 << QUAD_BITS);
/** Distances to the previous place with the same hash, `HISTORY` at most. */
const tripleLinks = new Uint16Array(RING + 1);
const quadLinks = new Uint16Array(RING + 1);
/** How often each of zlib's hashes has come up. Only differences matter, so these wrap and are never cleared. */
const tallies = new Uint16Array(1 << 15);
const ranks = new Uint16Array(RING + 1);

const state = {
  /** Added to the places in `triples` and `quads`. Moving it on forgets them all, at no cost to a tiny file. */
  epoch: 0,
  linked: 0,
  size: 0,
  dropped: 0,
};

/** Takes the input that is to be searched. `dropped` bytes of its stream went before it. */
export function load(input: Uint8Array, dropped: number): void {
  bytes.set(input);
  state.epoch += state.size + HISTORY;
  if (state.epoch > 1 << 29) {
    triples.fill(0);
    quads.fill(0);
    state.epoch = HISTORY;
  }
  state.linked = 0;
  state.size = input.length;
  state.dropped = dropped % HISTORY;
}

/** Readies the places before `stop` for searching. */
export function prepare(stop: number): void {
  const end = Math.min(stop + MAX_MATCH, state.size);
  const epoch = state.epoch;
  for (let at = state.linked; at < end; at++) {
    const word = view.getInt32(at & INSIDE, true);
    const place = (epoch + at) | 0;
    const triple = Math.imul(word << 8, SCATTER) >>> (32 - TRIPLE_BITS);
    const quad = Math.imul(word, SCATTER) >>> (32 - QUAD_BITS);
    const classic = ((word << 10) ^ ((word >> 3) & 0x1fe0) ^ ((word >> 16) & 0xff)) & 0x7fff;
    const tripleExcess = (place - triples[triple]! - HISTORY) | 0;
    const quadExcess = (place - quads[quad]! - HISTORY) | 0;
    // `x & (x >> 31)` is the lesser of x and 0, without a branch that would be mispredicted.
    tripleLinks[at & RING] = HISTORY + (tripleExcess & (tripleExcess >> 31));
    quadLinks[at & RING] = HISTORY + (quadExcess & (quadExcess >> 31));
    ranks[at & RING] = tallies[classic] = tallies[classic]! + 1;
    triples[triple] = place;
    quads[quad] = place;
  }
  state.linked = Math.max(state.linked, end);
}

/** Whether the search may be spared: neither chain starts with the same bytes, nor has a second place in reach. */
function isUnmatched(at: number): boolean {
  const word = view.getInt32(at & INSIDE, true);
  const quad = quadLinks[at & RING]!;
  const triple = tripleLinks[at & RING]!;
  const quadDifference = view.getInt32((at - quad) & INSIDE, true) ^ word;
  const tripleDifference = (view.getInt32((at - triple) & INSIDE, true) ^ word) & 0xffffff;
  // Each term is negative where it allows a match.
  const doubts =
    ~(quadDifference | (0 - quadDifference)) |
    ((tripleDifference - 1) & (triple - FARTHEST_TRIPLE - 1)) |
    (quad + quadLinks[(at - quad) & RING]! - FARTHEST - 1) |
    (triple + tripleLinks[(at - triple) & RING]! - FARTHEST_TRIPLE - 1);
  return doubts >= 0;
}

/** Puts the bytes that need no search in `tokens`, from `count` on. Returns the first that does, or `stop`. */
export function copyUnmatched(at: number, stop: number, tokens: Int32Array, count: number): number {
  while (at < stop && isUnmatched(at)) tokens[count++] = bytes[at++ & INSIDE]!;
  return at;
}

function commonLength(earlier: number, at: number, most: number): number {
  for (let length = 4; length < most; length += 4) {
    const difference = view.getInt32((earlier + length) & INSIDE, true) ^ view.getInt32((at + length) & INSIDE, true);
    if (difference !== 0) return Math.min(most, length + ((31 - Math.clz32(difference & (0 - difference))) >> 3));
  }
  return most;
}

/** The nearest match of three bytes. Near enough to be worth its bits, it is also within zlib's tries. */
export function findTriple(at: number): number {
  if (at + MIN_MATCH > state.size) return 0;
  const word = view.getInt32(at & INSIDE, true);
  const lowest = Math.max(1, at - FARTHEST_TRIPLE);
  for (let earlier = at - tripleLinks[at & RING]!; earlier >= lowest; earlier -= tripleLinks[earlier & RING]!) {
    if ((view.getInt32(earlier & INSIDE, true) ^ word) << 8 === 0) return ((at - earlier) << 10) | MIN_MATCH;
  }
  return 0;
}

/** The match that zlib finds if it is longer than `toBeat`, which is 3 or more. */
export function findLonger(at: number, toBeat: number): number {
  const left = state.size - at;
  const most = Math.min(MAX_MATCH, left);
  // zlib cannot match the first byte of its window: the stream's first byte, or, when the end of the input makes the
  // window slide a byte early, the one that is farthest back.
  let lowest = Math.max(1, at - FARTHEST);
  if (left < LOOKAHEAD && (state.dropped + lowest) % HISTORY === 0) lowest++;
  const tries = toBeat >= GOOD_MATCH ? TRIES / 4 : TRIES;
  const head = view.getInt32(at & INSIDE, true);

  let found = 0;
  let holder = at;
  for (let best = toBeat; best < most;) {
    // The last four bytes of a longer match, then the others, whose chains go on from the best match so far.
    const last = best - 3;
    const tail = view.getInt32((at + last) & INSIDE, true);
    let offset = last;
    let earlier = at - quadLinks[(at + last) & RING]!;
    for (let inner = 0; inner < last && earlier >= lowest; inner++) {
      const next = holder - quadLinks[(holder + inner) & RING]!;
      if (next < earlier) {
        earlier = next;
        offset = inner;
      }
    }

    let length: number;
    for (; ; earlier -= quadLinks[(earlier + offset) & RING]!) {
      if (earlier < lowest) return found;
      if (view.getInt32((earlier + last) & INSIDE, true) !== tail) continue;
      if (view.getInt32(earlier & INSIDE, true) !== head) continue;
      const rank = (ranks[at & RING]! - ranks[earlier & RING]!) & 0xffff;
      if (rank > tries || (at - earlier === FARTHEST && rank > 1)) return found;
      length = commonLength(earlier, at, most);
      if (length > best) break;
    }
    best = length;
    holder = earlier;
    found = ((at - earlier) << 10) | length;
  }
  return found;
}
