<script setup lang="ts">
import { Gamepad2, Heart, LayoutGrid, ListMusic } from '@lucide/vue';

import type { LibraryQuery } from '../../../src-preload/contract.ts';
import { call } from '../../ui/api.ts';
import { asyncValue } from '../../ui/async-value.ts';
import { useAttempts } from '../../ui/attempt.ts';
import LoadingState from '../../ui/LoadingState.vue';
import BusyState from '../../ui/BusyState.vue';
import EmptyState from '../../ui/EmptyState.vue';
import { number } from '../../ui/format.ts';
import ModalDialog from '../../ui/ModalDialog.vue';
import { useBatch } from './batch.ts';

const emit = defineEmits<{ close: [] }>();

const batch = useBatch();
const { failure, isBusy, attempt } = useAttempts();

const sources = asyncValue(async () => {
  const [{ favourites, systems }, playlists] = await Promise.all([call('systemCounts', {}), call('savedPlaylists')]);
  const adding = (query: LibraryQuery) => (): unknown => batch.addMatching(query);
  return [
    { icon: Heart, name: 'Favourites', amount: favourites, add: adding({ view: 'favourites' }) },
    ...playlists.map(({ name, items }) => ({
      icon: ListMusic,
      name: `Playlist: ${name}`,
      amount: items.length,
      add: () => batch.add(items.map((item) => ({ title: item.name || item.script, script: item.script }))),
    })),
    ...systems.map(({ system, name, tiles }) => ({ icon: Gamepad2, name, amount: tiles, add: adding({ system }) })),
  ].filter(({ amount }) => amount > 0);
});
void sources.refresh();

const choose = (add: () => unknown): Promise<void> =>
  attempt(async () => {
    await add();
    emit('close');
  });
</script>

<template>
  <ModalDialog title="Add a whole list" text="Each of its games gets a token of its own." @close="emit('close')">
    <div v-if="!sources.value"><LoadingState :source="sources" what="the library" /></div>
    <div v-else-if="isBusy"><BusyState text="Adding the games…" /></div>
    <div v-else-if="sources.value.length > 0" class="scroll" role="group" aria-label="Lists">
      <button
        v-for="{ icon, name, amount, add } in sources.value"
        :key="name"
        class="list-button row"
        @click="choose(add)"
      >
        <component :is="icon" /><span class="grow clip name">{{ name }}</span>
        <span class="small figures">{{ number(amount) }}</span>
      </button>
    </div>
    <div v-else>
      <EmptyState :icon="LayoutGrid" title="Your library is empty" text="Add a folder of games in Settings." />
    </div>
    <p v-if="failure" class="callout problem" role="alert">{{ failure }}</p>
    <footer class="row"><button class="button" @click="emit('close')">Cancel</button></footer>
  </ModalDialog>
</template>

<style scoped>
.list-button {
  gap: 0.7rem;
}
.list-button:hover {
  background: var(--raised);
}
.name {
  color: var(--text);
}
</style>
