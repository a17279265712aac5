import { defineStore } from 'pinia';
import { computed, reactive, ref, shallowRef } from 'vue';

import type { RunOutcome, SyncPreview, SyncRequest } from '../../../src-preload/contract.ts';
import { call, isCancel } from '../../ui/api.ts';
import { useMisters } from '../misters.ts';

/** What is to be sent to the chosen MiSTer. It outlasts the tab, so that games can be picked in the library. */
export const useSync = defineStore('sync', () => {
  const misters = useMisters();
  const games = ref<{ id: number; name: string }[]>([]);
  const choice = reactive({
    systems: [] as string[],
    favourites: false,
    allVersions: false,
    quick: false,
    replaceDisks: false,
  });
  const previewed = shallowRef<{ request: string; preview: SyncPreview }>();
  const outcome = shallowRef<RunOutcome>();
  const failure = ref('');

  const request = computed(() =>
    JSON.stringify({ ...choice, id: misters.device?.id, games: games.value.map(({ id }) => id) }),
  );
  const preview = computed(() => (previewed.value?.request === request.value ? previewed.value.preview : undefined));
  const isChosen = computed(() => games.value.length > 0 || choice.systems.length > 0 || choice.favourites);

  async function work(job: () => Promise<unknown>): Promise<void> {
    previewed.value = undefined;
    outcome.value = undefined;
    failure.value = '';
    await job().catch((error: Error) => (failure.value = isCancel(error) ? '' : error.message));
  }

  const makePreview = (asked = request.value): Promise<void> =>
    work(
      async () =>
        (previewed.value = { request: asked, preview: await call('previewSync', JSON.parse(asked) as SyncRequest) }),
    );
  const send = (): Promise<void> => work(async () => (outcome.value = await call('applySync')));

  function toggleGame(id: number, name: string): void {
    const others = games.value.filter((game) => game.id !== id);
    games.value = others.length < games.value.length ? others : [...others, { id, name }];
  }

  return { games, choice, preview, outcome, failure, isChosen, makePreview, send, toggleGame };
});
