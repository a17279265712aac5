import { LITERALS_AND_LENGTHS, MAX_CODE_BITS } from './alphabets.ts';

// Many Huffman codes are equally short, and TorrentZip demands the one that classic zlib picks. That one follows from
// the order in which a binary heap gives up equal weights, so neither a sort nor two queues can stand in for the heap.

/** An item of the heap is `weight << 16 | height << 10 | node`. The node takes no part in the order. */
const NODE = 0x3ff;
const HEIGHT = 0x3f << 10;
const WEIGHT = ~0xffff;

const heap = new Int32Array(LITERALS_AND_LENGTHS);
/** Nodes in the order that they left the heap. Each two are the children of the next inner node. */
const joined = new Uint16Array(2 * LITERALS_AND_LENGTHS);
const depths = new Uint8Array(2 * LITERALS_AND_LENGTHS);
const leavesAt = new Int32Array(MAX_CODE_BITS + 1);

/** Moves an item down the heap. Of equal children the right one rises, and an item stays above an equal child. */
function sink(item: number, slot: number, size: number): void {
  for (let child = 2 * slot + 1; child < size; child = 2 * slot + 1) {
    if (child + 1 < size) child += Number(heap[child + 1]! <= (heap[child]! | NODE));
    if (item <= (heap[child]! | NODE)) break;
    heap[slot] = heap[child]!;
    slot = child;
  }
  heap[slot] = item;
}

/** Puts the symbols in use on the heap, with stand-ins if there are under two, as a code needs a bit to be read. */
function gather(counts: Int32Array): number {
  let size = 0;
  for (let symbol = 0; symbol < counts.length; symbol++) {
    if (counts[symbol]! > 0) heap[size++] = (counts[symbol]! << 16) | symbol;
  }
  if (size === 0) heap[size++] = 1 << 16;
  if (size === 1) {
    const only = heap[0]! & NODE;
    heap[size++] = (1 << 16) | (only < 2 ? only + 1 : 0);
  }
  for (let slot = (size >> 1) - 1; slot >= 0; slot--) sink(heap[slot]!, slot, size);
  return size;
}

/** Makes room for the nodes that lay too deep by lowering shallower leaves, then gives the rarest the longest codes. */
function rebalance(widths: Uint8Array, limit: number, tooDeep: number): void {
  leavesAt.fill(0);
  for (const width of widths) leavesAt[width]!++;
  for (let pair = 0; pair < tooDeep / 2; pair++) {
    const donor = leavesAt.findLastIndex((count, width) => width < limit && count > 0);
    leavesAt[donor]!--;
    leavesAt[donor + 1]! += 2;
    leavesAt[limit]!--;
  }
  for (let width = limit, at = 0; width > 0;) {
    if (leavesAt[width] === 0) width--;
    else if (joined[at++]! < widths.length) {
      widths[joined[at - 1]!] = width;
      leavesAt[width]!--;
    }
  }
}

/** Fills `widths` with the bits of each symbol's code, `limit` at most. The counts must add up to under 32,768. */
export function chooseWidths(counts: Int32Array, limit: number, widths: Uint8Array): void {
  const firstInner = widths.length;
  let pairs = 0;
  for (let size = gather(counts) - 1; size > 0; size--, pairs++) {
    const lightest = heap[0]!;
    sink(heap[size]!, 0, size);
    const second = heap[0]!;
    joined[2 * pairs] = lightest & NODE;
    joined[2 * pairs + 1] = second & NODE;
    const height = Math.max(lightest & HEIGHT, second & HEIGHT) + (1 << 10);
    sink(((lightest & WEIGHT) + (second & WEIGHT)) | height | (firstInner + pairs), 0, size);
  }

  depths.fill(0, 0, firstInner + pairs);
  let tooDeep = 0;
  for (let pair = pairs - 1; pair >= 0; pair--) {
    const parent = depths[firstInner + pair]!;
    if (parent === limit) tooDeep += 2;
    depths[joined[2 * pair]!] = depths[joined[2 * pair + 1]!] = Math.min(parent + 1, limit);
  }
  for (let symbol = 0; symbol < firstInner; symbol++) widths[symbol] = depths[symbol]!;
  if (tooDeep > 0) rebalance(widths, limit, tooDeep);
}
