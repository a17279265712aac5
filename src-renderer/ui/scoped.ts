import { onScopeDispose } from 'vue';

/** A document's `visibilitychange` bubbles to its window. */
type WindowEvents = WindowEventMap & { visibilitychange: Event };

/** Listens to the window for as long as the calling component lives. */
export function useWindowEvent<E extends keyof WindowEvents>(
  name: E,
  listener: (event: WindowEvents[E]) => unknown,
  capture = false,
): void {
  window.addEventListener(name, listener as EventListener, capture);
  onScopeDispose(() => window.removeEventListener(name, listener as EventListener, capture));
}

/** Calls `tick` every `ms` for as long as the calling component lives. */
export function useInterval(tick: () => unknown, ms: number): void {
  const timer = setInterval(tick, ms);
  onScopeDispose(() => clearInterval(timer));
}
