import { ref, shallowRef, watch, watchEffect } from 'vue';

import type { Action } from './buttons.ts';
import { focusScope, mendFocus, moveFocus } from './focus.ts';
import { activeLayers, isGameCovered, layers } from './layers.ts';
import { readPads } from './pads.ts';
import { newPressCounter, Presses } from './presses.ts';

type Field = HTMLInputElement | HTMLTextAreaElement;

/** What the user last touched. A pad gets the on-screen keyboard, our own folder picker and the bar of hints. */
export const device = ref<'mouse' | 'keys' | 'pad'>('mouse');
/** The field that the on-screen keyboard is typing into. */
export const typingInto = shallowRef<Field>();

/** With a pad, on the screen's keyboard. */
export function startTyping(field: Field): void {
  if (device.value === 'pad') typingInto.value = field;
  else field.select();
}

const KEYS: Record<string, Action> = {
  ArrowUp: 'up',
  ArrowDown: 'down',
  ArrowLeft: 'left',
  ArrowRight: 'right',
  Enter: 'accept',
  Escape: 'back',
  F12: 'menu',
  PageUp: 'previousPage',
  PageDown: 'nextPage',
  '/': 'search',
  f: 'favourite',
  '[': 'previousScreen',
  ']': 'nextScreen',
};
const WHILE_TYPING: readonly Action[] = ['up', 'down', 'back', 'menu'];
/** No game has these keys, and the page's own listeners need them. */
const FOR_THE_PAGE = ['Escape', 'Tab', 'Home', 'End', 'F11'];
const POLL_MS = 12;

let lastPress = -Infinity;
/** Milliseconds since any key or button was pressed. */
export const sinceLastPress = (): number => performance.now() - lastPress;

const isField = (target: unknown): target is Field =>
  target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement;

/** Whether a key that would move the focus is needed for the text instead. */
function isForText(field: Field, action: Action): boolean {
  if (action === 'left' || action === 'right') return field.value !== '';
  if (field instanceof HTMLTextAreaElement && action === 'up') return field.selectionStart > 0;
  if (field instanceof HTMLTextAreaElement && action === 'down') return field.selectionEnd < field.value.length;
  return !WHILE_TYPING.includes(action);
}

function perform(action: Action, fromPad: boolean): boolean {
  if (activeLayers().findLast((layer) => layer.handle(action))) return true;
  if (action === 'up' || action === 'down' || action === 'left' || action === 'right') return (moveFocus(action), true);
  // The browser does these two by itself for a key.
  if (!fromPad) return false;
  if (action === 'back' && focusScope() !== document.body) {
    document.activeElement?.dispatchEvent(
      new KeyboardEvent('keydown', { key: 'Escape', bubbles: true, cancelable: true }),
    );
  } else if (action === 'accept' && !mendFocus()) {
    const active = document.activeElement as HTMLElement;
    if (isField(active)) typingInto.value = active;
    else active.click();
  }
  return true;
}

/** As a pad would. The caller has decided that a phone may do this. */
export function performFromPhone(action: Action): void {
  device.value = 'pad';
  lastPress = performance.now();
  perform(action, true);
}

function onKey(event: KeyboardEvent): void {
  if (!event.isTrusted) return;
  device.value = 'keys';
  const action = KEYS[event.key];
  if (!action || event.defaultPrevented || event.ctrlKey || event.altKey || event.metaKey) return;
  if (action !== 'menu' && layers.at(-1)?.takesKeys?.()) return;
  if (isField(event.target) && isForText(event.target, action)) return;
  if (event.repeat && (action === 'menu' || action === 'accept')) return event.preventDefault();
  if (perform(action, false)) event.preventDefault();
}

const keysDown = new Set<string>();

/** A game must not go on running to the right because that key was down when a dialog came. */
function letKeysGo(): void {
  for (const code of [...keysDown]) window.dispatchEvent(new KeyboardEvent('keyup', { code }));
}

/** Intercepts a key, so that it does not reach a game that is under a dialog. */
function beforeKey(event: KeyboardEvent): void {
  lastPress = performance.now();
  keysDown.add(event.code);
  if (!isGameCovered() || FOR_THE_PAGE.includes(event.key)) return;
  event.stopImmediatePropagation();
  onKey(event);
}

/** Starts turning keys and pads into actions. Pads are polled only while there is one. */
export function startInput(onPress: () => void): void {
  const presses = new Presses();
  const countNew = newPressCounter();
  let timer: ReturnType<typeof setInterval> | undefined;

  function poll(): void {
    const pads = readPads();
    for (let left = countNew(pads); left > 0; left--) onPress();
    const actions = presses.update(pads, performance.now());
    // Whoever is running to the right in a game does not mean that for the menu that opens over it.
    if (layers.at(-1)?.takesKeys?.()) presses.stopRepeating();
    if (actions.length > 0) {
      device.value = 'pad';
      lastPress = performance.now();
    }
    for (const action of actions) perform(action, true);
    if (device.value === 'pad' && !layers.at(-1)?.takesKeys) mendFocus();
    if (navigator.getGamepads().some(Boolean)) return;
    clearInterval(timer);
    timer = undefined;
  }

  const wake = (): unknown => (timer ??= setInterval(poll, POLL_MS));
  window.addEventListener('gamepadconnected', wake);
  wake();
  window.addEventListener('keydown', ({ isTrusted, repeat }) => isTrusted && !repeat && onPress(), { capture: true });
  window.addEventListener('pointerdown', onPress, { capture: true });
  window.addEventListener('keydown', beforeKey, { capture: true });
  window.addEventListener('keydown', onKey);
  window.addEventListener('keyup', ({ code }) => keysDown.delete(code));
  watch(isGameCovered, (isCovered) => isCovered && letKeysGo());
  window.addEventListener('pointerdown', () => {
    device.value = 'mouse';
    lastPress = performance.now();
  });
  window.addEventListener(
    'pointermove',
    ({ movementX, movementY }) => (movementX || movementY) && (device.value = 'mouse'),
  );
  watchEffect(() => (document.documentElement.dataset.device = device.value));
}
