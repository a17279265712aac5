import { ref, shallowRef, watch } from 'vue';

import type { NowPlaying, PhoneButton, PhoneTarget } from '../../../src-preload/contract.ts';
import { call, ConnectionLost, onNotification, state } from './connection.ts';

export const HERE = 'here';
const PROBLEM_MS = 10_000;
/** A MiSTer does not tell when its core changes. */
const MISTER_POLL_MS = 5000;

export const targets = shallowRef<PhoneTarget[]>([]);
/** Where games start, and where the pad and keys go. */
export const target = ref(HERE);
export const playing = shallowRef<NowPlaying>();
export const problem = ref('');
export const held = shallowRef<{ buttons: PhoneButton[]; keys: string[] }>({ buttons: [], keys: [] });

let clearing: ReturnType<typeof setTimeout> | undefined;
let pendingRefreshes = 0;
let lastRefresh = 0;

export function showError(error: unknown): void {
  // The page says that already.
  if (error instanceof ConnectionLost) return;
  problem.value = error instanceof Error ? error.message : String(error);
  clearTimeout(clearing);
  clearing = setTimeout(() => (problem.value = ''), PROBLEM_MS);
}

export async function refreshPlaying(): Promise<void> {
  const own = ++lastRefresh;
  pendingRefreshes++;
  const now = await call('playing', { target: target.value }).catch((error: Error) =>
    error instanceof ConnectionLost ? undefined : { padNote: error.message, isAway: true },
  );
  pendingRefreshes--;
  if (own === lastRefresh) playing.value = now;
}

async function findTargets(): Promise<void> {
  targets.value = await call('targets', {});
  if (!targets.value.some(({ id }) => id === target.value)) target.value = HERE;
}

export function hold(change: Partial<typeof held.value>): void {
  const next = { ...held.value, ...change };
  if (JSON.stringify(next) === JSON.stringify(held.value)) return;
  held.value = next;
  call('hold', { target: target.value, ...next }).catch(showError);
}

export const releaseAll = (): void => hold({ buttons: [], keys: [] });

watch(state, (now) => {
  held.value = { buttons: [], keys: [] };
  if (now === 'open') Promise.all([findTargets(), refreshPlaying()]).catch(showError);
});
watch(target, () => {
  releaseAll();
  playing.value = undefined;
  problem.value = '';
  void refreshPlaying();
});
onNotification('playing', refreshPlaying);
onNotification('targets', () => findTargets().catch(showError));
setInterval(
  () => target.value !== HERE && !document.hidden && pendingRefreshes === 0 && refreshPlaying(),
  MISTER_POLL_MS,
);
document.addEventListener('visibilitychange', releaseAll);
