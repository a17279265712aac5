import type { Item, Page } from './menu.ts';

/** By ids, not positions, so that it stays on its item while others come and go. */
export interface Cursor {
  /** The pages that have been entered, outermost first. */
  pages: readonly string[];
  item?: string;
}

export const START: Cursor = { pages: [] };

export type Move =
  'up' | 'down' | 'left' | 'right' | 'previousPage' | 'nextPage' | 'first' | 'last' | 'accept' | 'back';

/** What the menu's owner is to do. */
export type Effect =
  | { kind: 'run'; pages: readonly string[]; id: string }
  | { kind: 'choose'; pages: readonly string[]; id: string; chosen: number }
  | { kind: 'close' };

export interface Outcome {
  cursor: Cursor;
  effect?: Effect;
}

export interface View {
  page: Page;
  /** The cursor's pages, as far as they still exist. */
  pages: readonly string[];
  items: readonly Item[];
  current?: Item;
}

const LEAP = 8;

const canHoldCursor = (item: Item): boolean => item.kind !== 'note' && !item.isHidden && !item.isDisabled;
const wrap = (at: number, length: number): number => ((at % length) + length) % length;

/** What to draw. A cursor whose page or item has gone falls back to the nearest page, and its first item. */
export function viewOf(root: Page, cursor: Cursor): View {
  let page = root;
  const pages: string[] = [];
  for (const id of cursor.pages) {
    const inner = page.items.find((item) => item.id === id && canHoldCursor(item));
    if (inner?.kind !== 'page') break;
    page = inner;
    pages.push(id);
  }
  const stops = page.items.filter(canHoldCursor);
  const current = stops.find(({ id }) => id === cursor.item) ?? stops[0];
  return { page, pages, items: page.items.filter((item) => !item.isHidden), current };
}

/** Puts the cursor on an item of the open page, as a mouse does. Undefined if it cannot rest there. */
export function pointAt(root: Page, cursor: Cursor, id: string): Cursor | undefined {
  const { pages, items } = viewOf(root, cursor);
  return items.some((item) => item.id === id && canHoldCursor(item)) ? { pages, item: id } : undefined;
}

export function steer(root: Page, from: Cursor, move: Move): Outcome {
  const { pages, items, current } = viewOf(root, from);
  const cursor = { pages, item: current?.id };
  const outward = { cursor: { pages: pages.slice(0, -1), item: pages.at(-1) } };
  if (move === 'back') return pages.length > 0 ? outward : { cursor, effect: { kind: 'close' } };
  if (move === 'left' && current?.kind !== 'choice') return pages.length > 0 ? outward : { cursor };
  if (!current) return { cursor };

  const stops = items.filter(canHoldCursor);
  const at = stops.indexOf(current);
  const goTo = (index: number): Outcome => ({ cursor: { pages, item: stops[index]!.id } });
  if (move === 'up' || move === 'down') return goTo(wrap(at + (move === 'up' ? -1 : 1), stops.length));
  if (move === 'first' || move === 'last') return goTo(move === 'first' ? 0 : stops.length - 1);
  if (move === 'previousPage') return goTo(Math.max(at - LEAP, 0));
  if (move === 'nextPage') return goTo(Math.min(at + LEAP, stops.length - 1));

  const { id } = current;
  if (current.kind === 'page') return { cursor: { pages: [...pages, id] } };
  if (current.kind === 'choice' && current.values.length > 0) {
    const chosen = wrap(current.chosen + (move === 'left' ? -1 : 1), current.values.length);
    return { cursor, effect: { kind: 'choose', pages, id, chosen } };
  }
  return current.kind === 'command' && move === 'accept' ? { cursor, effect: { kind: 'run', pages, id } } : { cursor };
}
