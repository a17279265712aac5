// Virtual-list libraries give every row its true place, and keep a record for each. Half a million games on a
// television are taller than the 33 million pixels that Chromium lays out, so here the scroll bar has its own scale.

export interface RowList {
  count: number;
  rowHeight: number;
  viewHeight: number;
}

const TALLEST = 8e6;

/** The height to scroll through, and how many pixels of the list each of its pixels stands for. */
function scaleOf({ count, rowHeight, viewHeight }: RowList): { height: number; scale: number } {
  const whole = count * rowHeight;
  return whole <= TALLEST
    ? { height: whole, scale: 1 }
    : { height: TALLEST, scale: (whole - viewHeight) / (TALLEST - viewHeight) };
}

/** The rows to draw, in order, each with its place. */
export function rowWindow(
  list: RowList,
  scrollTop: number,
  overscan: number,
  always?: number,
): { height: number; rows: { index: number; top: number }[] } {
  const { height, scale } = scaleOf(list);
  const at = Math.max(0, Math.min(scrollTop, height - list.viewHeight));
  const first = Math.max(0, Math.floor((at * scale) / list.rowHeight) - overscan);
  const end = Math.min(list.count, Math.ceil((at * scale + list.viewHeight) / list.rowHeight) + overscan);
  const indexes = Array.from({ length: Math.max(0, end - first) }, (_, offset) => first + offset);
  if (always !== undefined && always < list.count && !indexes.includes(always))
    indexes[always < first ? 'unshift' : 'push'](always);
  return { height, rows: indexes.map((index) => ({ index, top: index * list.rowHeight - at * (scale - 1) })) };
}

/** Where to scroll so that a row is at the top, or just in sight. */
export function scrollTopFor(list: RowList, scrollTop: number, index: number, align: 'auto' | 'start'): number {
  const { scale } = scaleOf(list);
  const top = (index * list.rowHeight) / scale;
  const bottom = ((index + 1) * list.rowHeight - list.viewHeight) / scale;
  return align === 'start' || top < scrollTop ? Math.floor(top) : Math.max(scrollTop, Math.ceil(bottom));
}
