import { onScopeDispose } from 'vue';

import { bridge } from '../ui/api.ts';

let listener: (() => void) | undefined;
// The bridge cannot take a listener off again, so one serves every game.
bridge.on('stopPlaying', () => listener?.());

/** Calls `stop` when the main process asks for the game to end, for as long as the calling component lives. */
export function whenAskedToStop(stop: () => void): void {
  listener = stop;
  onScopeDispose(() => {
    if (listener === stop) listener = undefined;
  });
}
