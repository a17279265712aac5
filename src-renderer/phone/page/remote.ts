import { ref, shallowRef, watch } from 'vue';

import type { NowPlaying, PhoneButton, PhoneTarget } from '../../../src-preload/contract.ts';
import { call, Lost, onNews, state } from './line.ts';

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
let looks = 0;
let lastLook = 0;

export function complain(error: unknown): void {
  // The page says that already.
  if (error instanceof Lost) return;
  problem.value = error instanceof Error ? error.message : String(error);
  clearTimeout(clearing);
  clearing = setTimeout(() => (problem.value = ''), PROBLEM_MS);
}

export async function look(): Promise<void> {
  const own = ++lastLook;
  looks++;
  const now = await call('playing', { target: target.value }).catch((error: Error) =>
    error instanceof Lost ? undefined : { padNote: error.message, isAway: true },
  );
  looks--;
  if (own === lastLook) playing.value = now;
}

async function findTargets(): Promise<void> {
  targets.value = await call('targets', {});
  if (!targets.value.some(({ id }) => id === target.value)) target.value = HERE;
}

export function hold(change: Partial<typeof held.value>): void {
  const next = { ...held.value, ...change };
  if (JSON.stringify(next) === JSON.stringify(held.value)) return;
  held.value = next;
  call('hold', { target: target.value, ...next }).catch(complain);
}

export const letGo = (): void => hold({ buttons: [], keys: [] });

watch(state, (now) => {
  held.value = { buttons: [], keys: [] };
  if (now === 'open') Promise.all([findTargets(), look()]).catch(complain);
});
watch(target, () => {
  letGo();
  playing.value = undefined;
  problem.value = '';
  void look();
});
onNews('playing', look);
onNews('targets', () => findTargets().catch(complain));
setInterval(() => target.value !== HERE && !document.hidden && looks === 0 && look(), MISTER_POLL_MS);
document.addEventListener('visibilitychange', letGo);
