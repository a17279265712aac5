import { defineStore } from 'pinia';
import { computed, reactive, ref, shallowRef, watch } from 'vue';

import type { Result, RunOutcome, SyncRequest } from '../../../src-preload/contract.ts';
import { useRuns } from '../../history/runs.ts';
import { bridge, call, isCancelled } from '../../ui/api.ts';
import { useMisters } from '../misters.ts';

/** Holds what is to be sent to the chosen MiSTer. It outlasts the tab, so that games can be picked in the library. */
export const useSync = defineStore('sync', () => {
  const misters = useMisters();
  const runs = useRuns();
  const games = ref<{ id: number; name: string }[]>([]);
  const choice = reactive({
    systems: [] as string[],
    favourites: false,
    allVersions: false,
    quick: false,
    replaceDisks: false,
  });
  const previewed = shallowRef<{ request: string; preview: Result<'previewSync'> }>();
  const outcome = shallowRef<RunOutcome>();
  const failure = ref('');

  const request = computed(() =>
    JSON.stringify({ ...choice, id: misters.device?.id, games: games.value.map(({ id }) => id) }),
  );
  const preview = computed(() => (previewed.value?.request === request.value ? previewed.value.preview : undefined));
  const isChosen = computed(() => games.value.length > 0 || choice.systems.length > 0 || choice.favourites);

  function clear(): void {
    previewed.value = undefined;
    outcome.value = undefined;
    failure.value = '';
  }
  watch([() => misters.device?.id, () => runs.revision], clear);
  bridge.on('plansDropped', (ids) => {
    if (previewed.value && ids.includes(previewed.value.preview.planId)) previewed.value = undefined;
  });

  /** Waits for a job and gives its result. If another MiSTer is chosen by then, a notice shows that instead. */
  async function resultOf<T>(job: Promise<T>): Promise<T | undefined> {
    const id = misters.device?.id;
    clear();
    try {
      const result = await job;
      if (id === misters.device?.id) return result;
    } catch (error) {
      if (id === misters.device?.id && !isCancelled(error)) failure.value = (error as Error).message;
    }
    return undefined;
  }

  async function makePreview(): Promise<void> {
    const asked = request.value;
    const made = await resultOf(call('previewSync', JSON.parse(asked) as SyncRequest));
    if (made) previewed.value = { request: asked, preview: made };
  }

  async function send(): Promise<void> {
    const result = await resultOf(call('applySync', preview.value!.planId));
    if (result) outcome.value = result;
  }

  function toggleGame(id: number, name: string): void {
    const others = games.value.filter((game) => game.id !== id);
    games.value = others.length < games.value.length ? others : [...others, { id, name }];
  }

  return { games, choice, preview, outcome, failure, isChosen, makePreview, send, toggleGame };
});
