import { onScopeDispose, shallowReactive } from 'vue';

import type { Action } from './buttons.ts';

export interface Layer {
  /** True if it has dealt with the action; otherwise the layers below, and at last spatial focus, get it. */
  handle(action: Action): boolean;
  /** Hides the layers below it. */
  isModal?: boolean;
  /** Over a game, it keeps the pads and keys from that. */
  isDialog?: boolean;
  /** A screen or a game that arrives while it is up goes beneath it. */
  staysOnTop?: boolean;
  /** What the buttons do, for the bar of hints. */
  hints?(): Partial<Record<Action, string>>;
  /** While true, keys are not turned into actions, except F12: a game wants them for itself. */
  takesKeys?(): boolean;
}

/** The last is on top. */
export const layers = shallowReactive<Layer[]>([]);

/** Puts a layer on top for as long as the calling component lives. */
export function useLayer(layer: Layer): void {
  const firstOnTop = layer.isDialog ? -1 : layers.findIndex(({ staysOnTop }) => staysOnTop);
  layers.splice(firstOnTop < 0 ? layers.length : firstOnTop, 0, layer);
  onScopeDispose(() => layers.splice(layers.indexOf(layer), 1));
}

/** Whether a dialog is open over a game. */
export const isGameCovered = (): boolean => !!layers.at(-1)?.isDialog && layers.some(({ takesKeys }) => takesKeys);

/** Lists the layers that get actions: those from the topmost modal or key-taking one upwards. */
export function activeLayers(): Layer[] {
  return layers.slice(
    Math.max(
      0,
      layers.findLastIndex((layer) => layer.isModal || layer.takesKeys),
    ),
  );
}
