<script setup lang="ts">
import { ChevronLeft, ChevronRight, CircleAlert, Heart, History, Hourglass, LayoutGrid, SearchX } from '@lucide/vue';
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue';

import type { PhoneGame, GameFilter } from '../../../src-preload/contract.ts';
import { asyncValue } from '../../ui/async-value.ts';
import BusyState from '../../ui/BusyState.vue';
import EmptyState from '../../ui/EmptyState.vue';
import GameArt from './GameArt.vue';
import GameSheet from './GameSheet.vue';
import { call, onNotification, state } from './connection.ts';

defineEmits<{ started: [] }>();

const text = ref('');
const filter = shallowRef<GameFilter>({});
/** Where each page up to this one begins. */
const offsets = shallowRef([0]);
const opened = shallowRef<PhoneGame>();
const list = useTemplateRef('list');

const counts = asyncValue(() => call('shelves', {}));
const page = asyncValue(() => call('games', { ...filter.value, text: text.value, offset: offsets.value.at(-1) }));

const chips = computed((): { name: string; at: GameFilter }[] => [
  { name: 'All', at: {} },
  { name: 'Favourites', at: { view: 'favourites' } },
  { name: 'Recent', at: { view: 'recent' } },
  ...(counts.value?.systems ?? []).map(({ system, name }) => ({ name, at: { system } })),
]);
const emptiness = computed(() => {
  if (text.value) return { icon: SearchX, title: 'No game matches', text: 'Try fewer words, or another console.' };
  if (filter.value.view === 'favourites')
    return { icon: Heart, title: 'No favourites yet', text: 'Games that you give a heart in Cartwright are here.' };
  if (filter.value.view === 'recent')
    return { icon: History, title: 'Nothing played yet', text: 'Games that you start are here.' };
  if (counts.value?.isIndexing)
    return { icon: Hourglass, title: 'Looking for games…', text: 'They appear as they are found.' };
  return { icon: LayoutGrid, title: 'No games yet', text: 'Add a folder to the library in Cartwright.' };
});

function refresh(): void {
  if (state.value === 'open') void Promise.all([counts.refresh(), page.refresh()]);
}

function turn(step: number): void {
  if (page.isBusy) return;
  const all = offsets.value;
  offsets.value = step < 0 ? all.slice(0, -1) : [...all, all.at(-1)! + page.value!.games.length];
}

watch([text, filter], () => (offsets.value = [0]));
watch(offsets, () => page.refresh().then(() => list.value?.scrollTo(0, 0)));
// Games can go while a later page is shown.
watch(
  () => page.value,
  (now) => now?.games.length === 0 && offsets.value.length > 1 && (offsets.value = [0]),
);
watch(state, refresh, { immediate: true });
onNotification('library', refresh);
onNotification('playing', refresh);
</script>

<template>
  <div class="view">
    <input
      :value="text"
      class="input"
      type="search"
      maxlength="200"
      placeholder="Search games"
      aria-label="Search games"
      autocomplete="off"
      spellcheck="false"
      enterkeyhint="search"
      @input="text = ($event.target as HTMLInputElement).value"
      @keydown.enter="($event.target as HTMLElement).blur()"
    />
    <div class="row strip" role="group" aria-label="Shelves">
      <button
        v-for="{ name, at } in chips"
        :key="name"
        class="chip"
        :aria-pressed="at.system === filter.system && at.view === filter.view"
        @click="filter = at"
      >
        {{ name }}
      </button>
    </div>
    <EmptyState
      v-if="page.failure"
      :icon="CircleAlert"
      title="Could not read the library"
      :text="page.failure"
      is-problem
    >
      <button class="button" :disabled="state !== 'open'" @click="refresh">Try again</button>
    </EmptyState>
    <BusyState v-else-if="!page.value" text="Reading the library…" />
    <EmptyState v-else-if="page.value.games.length === 0" v-bind="emptiness" />
    <div v-else ref="list" class="grow list" :aria-busy="page.isBusy">
      <ul aria-label="Games">
        <li v-for="game in page.value.games" :key="`${game.id} ${game.cover}`">
          <button @click="opened = game">
            <GameArt :game="game" :class="{ away: game.offline }" />
            <span class="row small name">
              <span class="clip">{{ game.title }}</span>
              <Heart v-if="game.favourite" role="img" aria-label="Favourite" aria-hidden="false" />
            </span>
            <span class="clip muted system">{{ game.systemName }}</span>
          </button>
        </li>
      </ul>
      <div v-if="offsets.length > 1 || page.value.hasMore" class="row pages">
        <button class="button" :disabled="offsets.length === 1" @click="turn(-1)"><ChevronLeft />Back</button>
        <span class="muted figures">Page {{ offsets.length }}</span>
        <button class="button" :disabled="!page.value.hasMore" @click="turn(1)">More<ChevronRight /></button>
      </div>
    </div>
    <GameSheet v-if="opened" :key="opened.id" :game="opened" @close="opened = undefined" @started="$emit('started')" />
  </div>
</template>

<style scoped>
.input {
  flex: none;
  background: var(--panel);
}
.list {
  margin: 0 -1rem;
  padding: 0.2rem 1rem 1rem;
  overflow-y: auto;
  transition: opacity 0.2s;
}
.list[aria-busy='true'] {
  opacity: 0.6;
  transition-delay: 0.3s;
}
ul {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(6.2rem, 1fr));
  gap: 0.9rem 0.7rem;
}
li button {
  width: 100%;
}
.away {
  opacity: 0.4;
}
.name {
  gap: 0.25rem;
  margin-top: 0.3rem;
}
.name svg {
  color: var(--accent);
  fill: currentColor;
  font-size: 0.7rem;
}
.system {
  display: block;
  font-size: 0.75rem;
}
.pages {
  justify-content: space-between;
  margin-top: 1rem;
}
</style>
