<script setup lang="ts">
import {
  CircleAlert,
  CircuitBoard,
  Dices,
  FolderPlus,
  Heart,
  History,
  Hourglass,
  LayoutGrid,
  SearchX,
  SlidersHorizontal,
} from '@lucide/vue';
import { computed, nextTick, ref, shallowRef, useTemplateRef, watch } from 'vue';

import type { LibraryQuery, Tile } from '../../src-preload/contract.ts';
import LessonsOffer from '../board/LessonsOffer.vue';
import { BOARD_SYSTEM } from '../board/system.ts';
import { startTyping, useLayer } from '../input/index.ts';
import { useTokens } from '../tokens/tokens.ts';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import EmptyState from '../ui/EmptyState.vue';
import { count, number } from '../ui/format.ts';
import FilterDialog from './FilterDialog.vue';
import GameDialog from './GameDialog.vue';
import GameGrid from './GameGrid.vue';
import { useLibrary } from './library.ts';

type Place = Pick<LibraryQuery, 'system' | 'view'>;

const app = useApp();
const tokens = useTokens();
const library = useLibrary();
const search = useTemplateRef<HTMLInputElement>('search');
const grid = useTemplateRef('grid');
const opened = shallowRef<Tile>();
const isFiltering = ref(false);
const isOfferingLessons = ref(false);

const isNarrowed = computed(() => library.query.text !== '' || library.filters > 0);
const lists = computed((): { name: string; tiles: number; place: Place }[] => [
  { name: 'All games', tiles: library.all, place: {} },
  { name: 'Favourites', tiles: library.counts?.favourites ?? 0, place: { view: 'favourites' } },
  { name: 'Recent', tiles: library.counts?.recent ?? 0, place: { view: 'recent' } },
  ...(library.counts?.systems ?? []).map(({ system, name, tiles }) => ({ name, tiles, place: { system } })),
]);
const hasBoard = computed(() => library.counts?.systems.some(({ system }) => system === BOARD_SYSTEM));
const isShown = ({ system, view }: Place): boolean => library.query.system === system && library.query.view === view;

// A token can change the list under an open game.
watch(
  () => library.query.system,
  () => (opened.value = undefined),
);

const SLOW_START_MS = 3000;

async function play(id: number): Promise<void> {
  opened.value = undefined;
  await nextTick();
  await grid.value?.focus();
  await app.saved();
  const slow = setTimeout(
    () => app.notify('The game is starting. A large one takes longer the first time.'),
    SLOW_START_MS,
  );
  await call('launch', { id }).finally(() => clearTimeout(slow));
}

const shownConsole = computed(() => library.counts?.systems.find(({ system }) => system === library.query.system));

async function writeRandom(): Promise<void> {
  const { system, name } = shownConsole.value!;
  const script = await call('writeCommand', { name: 'launch.random', args: [system] });
  tokens.toWrite = { title: 'A random game', kind: name, script };
}

useLayer({
  handle(action) {
    if (action === 'search') startTyping(search.value!);
    else if (action === 'options') isFiltering.value = true;
    else if (action === 'back' && isNarrowed.value) library.clearSearch();
    else if (action === 'down' && document.activeElement?.closest('header') && grid.value) void grid.value.focus();
    else return false;
    return true;
  },
  hints: () => ({ search: 'Search', options: 'Filters', ...(isNarrowed.value && { back: 'Clear search' }) }),
});
</script>

<template>
  <div class="screen">
    <header>
      <h1>Library</h1>
      <span class="grow muted" role="status"
        >{{ library.total ? count(library.total, 'game') : ''
        }}{{ library.isIndexing && library.total ? ' · looking for more…' : '' }}</span
      >
      <button
        v-if="shownConsole"
        class="button"
        :title="`Write a token that starts any ${shownConsole.name} game`"
        @click="writeRandom"
      >
        <Dices />Write a random pick
      </button>
      <button
        v-if="library.counts && !isNarrowed && (!hasBoard || shownConsole?.system === BOARD_SYSTEM)"
        class="button"
        @click="isOfferingLessons = true"
      >
        <CircuitBoard />Board lessons
      </button>
      <input
        ref="search"
        v-model="library.query.text"
        class="input search"
        type="search"
        aria-label="Search games"
        placeholder="Search games"
      />
      <button class="button" :class="{ accent: library.filters > 0 }" @click="isFiltering = true">
        <SlidersHorizontal />Filters{{ library.filters ? ` (${library.filters})` : '' }}
      </button>
    </header>
    <EmptyState
      v-if="library.failure"
      :icon="CircleAlert"
      title="The library cannot be read"
      :text="library.failure"
      is-problem
    />
    <div v-else-if="library.all > 0" class="columns grow">
      <div class="scroll" role="group" aria-label="Consoles and lists">
        <button
          v-for="{ name, tiles, place } in lists"
          :key="name"
          class="list-button row"
          :aria-pressed="isShown(place)"
          :title="name"
          @click="library.showList(place)"
        >
          <span class="grow clip">{{ name }}</span> <span class="small figures">{{ number(tiles) }}</span>
        </button>
      </div>
      <GameGrid v-if="library.total > 0" ref="grid" @open="opened = $event" />
      <EmptyState
        v-else-if="library.shown.view === 'favourites'"
        :icon="Heart"
        title="No favourites yet"
        text="Open a game and choose Favourite."
      />
      <EmptyState
        v-else-if="library.shown.view"
        :icon="History"
        title="Nothing played yet"
        text="The games that you play gather here, the latest first."
      />
    </div>
    <EmptyState
      v-else-if="isNarrowed"
      :icon="SearchX"
      title="No game matches"
      text="Try fewer letters, or fewer filters."
    >
      <button class="button" @click="library.clearSearch">Clear the search</button>
    </EmptyState>
    <EmptyState v-else-if="library.isIndexing" :icon="Hourglass" title="Looking for games…" />
    <EmptyState
      v-else-if="library.counts"
      :icon="LayoutGrid"
      title="Your library is empty"
      text="Games appear here once you have sorted them. If they are in order already, add their folder."
    >
      <button class="button primary" @click="app.screen = 'sort'">Sort my ROMs</button>
      <button class="button" @click="library.addFolders"><FolderPlus />Add a folder</button>
    </EmptyState>
    <GameDialog v-if="opened" :tile="opened" @close="opened = undefined" @play="play" />
    <LessonsOffer v-if="isOfferingLessons" @close="isOfferingLessons = false" />
    <FilterDialog v-if="isFiltering" @close="isFiltering = false" />
  </div>
</template>

<style scoped>
.search {
  width: 19rem;
}
.columns {
  display: grid;
  grid-template: 100% / 14rem 1fr;
  gap: 1.3rem;
}
.list-button:nth-child(3) {
  margin-bottom: 0.9rem;
}
</style>
