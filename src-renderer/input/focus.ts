import { type Box, type Direction, distance } from './spatial.ts';

const FOCUSABLE = 'button:enabled, input:enabled, textarea:enabled, [tabindex="0"]';

let lastBox: Box | undefined;
document.addEventListener('focusin', ({ target }) => (lastBox = (target as Element).getBoundingClientRect()));

/** The dialog on top, or else the page. */
export const focusScope = (): Element => [...document.querySelectorAll('[role="dialog"]')].at(-1) ?? document.body;

export function focus(element: HTMLElement | null | undefined): void {
  element?.focus({ preventScroll: true });
  element?.scrollIntoView({ block: 'nearest' });
}

/** A list that holds buttons is not a stop itself; one that holds only text is, so that it can be scrolled. */
function stopsIn(scope: Element): HTMLElement[] {
  return [...scope.querySelectorAll<HTMLElement>(FOCUSABLE)].filter(
    (element) =>
      !element.closest('[inert]') &&
      !element.hasAttribute('data-reka-focus-guard') &&
      element.checkVisibility() &&
      !element.querySelector(FOCUSABLE),
  );
}

const paneOf = (element: Element): Element | null | undefined => element.parentElement?.closest('.scroll');

function isInView(element: Element): boolean {
  const box = element.getBoundingClientRect();
  const pane = paneOf(element)?.getBoundingClientRect();
  return !pane || (box.bottom > pane.top + box.height / 3 && box.top < pane.bottom - box.height / 3);
}

function nearest(elements: HTMLElement[], score: (box: Box) => number): HTMLElement | undefined {
  let best: HTMLElement | undefined = undefined;
  let least: number = Infinity;
  for (const element of elements) {
    const value = score(element.getBoundingClientRect());
    if (value < least) {
      best = element;
      least = value;
    }
  }
  return best;
}

/** Focuses the control at which a screen or a dialog begins. */
export function focusFirst(scope: Element = document.querySelector('main') ?? document.body): void {
  const stops = stopsIn(scope);
  focus(
    stops.find((stop) => stop.matches('[data-first]')) ?? stops.find((stop) => stop.matches('.primary')) ?? stops[0],
  );
}

/** When what had the focus has gone or been disabled, gives it to what is closest. Returns whether it had to. */
export function mendFocus(): boolean {
  const scope = focusScope();
  const active = document.activeElement;
  if (active?.matches(FOCUSABLE) && scope.contains(active) && !active.closest('[inert]')) return false;
  const from = lastBox;
  const stops = stopsIn(scope === document.body ? (document.querySelector('main') ?? scope) : scope).filter(isInView);
  // Not the primary button, unless nothing has had the focus yet: a second press of Preview must not be Apply.
  const wanted = stops.find((stop) => stop.matches(from ? '[data-first]' : '[data-first], .primary'));
  focus(wanted ?? nearest(stops, (box) => (from ? Math.hypot(box.left - from.left, box.top - from.top) : 0)));
  return true;
}

function scrollText(element: Element, direction: Direction): boolean {
  const before = element.scrollTop;
  if (direction === 'up' || direction === 'down')
    element.scrollBy(0, (element.clientHeight / 3) * (direction === 'up' ? -1 : 1));
  return element.scrollTop !== before;
}

export function moveFocus(direction: Direction): void {
  if (mendFocus()) return;
  const active = document.activeElement!;
  if (!active.matches('button, input, textarea') && scrollText(active, direction)) return;
  const from = active.getBoundingClientRect();
  const others = stopsIn(focusScope()).filter((stop) => stop !== active);
  const pick = (stops: HTMLElement[]): HTMLElement | undefined =>
    nearest(stops, (box) => distance(from, box, direction));
  if (direction === 'left' || direction === 'right') return focus(pick(others.filter(isInView)));

  // Up and down keep to their own column, what is scrolled out of sight included, for as long as it goes on.
  for (
    let area = active.closest('.scroll, nav, .card, main, [role="dialog"]');
    area;
    area = area.parentElement!.closest('.scroll, main, [role="dialog"]')
  ) {
    const pane = area.matches('.scroll') ? area : paneOf(active);
    const isReachable = (stop: HTMLElement): boolean =>
      paneOf(stop) === pane ? true : isInView(stop) && !isBeside(stop, area!);
    const found = pick(others.filter((stop) => area!.contains(stop) && isReachable(stop)));
    if (found) return focus(found);
    if (area.matches('.scroll') && scrollText(area, direction)) return;
  }

  function isBeside(stop: HTMLElement, area: Element): boolean {
    const own = paneOf(active)?.getBoundingClientRect();
    const other = stop.getBoundingClientRect();
    return area.matches('main') && !!own && other.bottom > own.top && other.top < own.bottom;
  }
}
