<script setup lang="ts">
import { Check, LayoutGrid, SearchX } from '@lucide/vue';
import { reactive, ref, useTemplateRef, watch } from 'vue';

import type { Tile } from '../../src-preload/contract.ts';
import { startTyping } from '../input/index.ts';
import GameTile from '../library/GameTile.vue';
import { call } from '../ui/api.ts';
import { asyncValue } from '../ui/async-value.ts';
import LoadingState from '../ui/LoadingState.vue';
import EmptyState from '../ui/EmptyState.vue';
import { count } from '../ui/format.ts';
import ModalDialog from '../ui/ModalDialog.vue';

/** With `many` it stays open after a choice. */
const { many, title = '' } = defineProps<{ many?: boolean; title?: string }>();
const emit = defineEmits<{ close: []; choose: [game: { name: string; script: string }, id: number] }>();

const MAX_SHOWN = 60;

const text = ref('');
const search = useTemplateRef('search');
const added = reactive(new Set<number>());
const tiles = asyncValue(() => call('tiles', { query: { text: text.value }, offset: 0, limit: MAX_SHOWN }));
watch(text, tiles.refresh, { immediate: true });

async function choose({ id, title: name }: Tile): Promise<void> {
  if (added.has(id)) return;
  added.add(id);
  try {
    emit('choose', { name, script: await call('scriptForGame', id) }, id);
  } catch (error) {
    added.delete(id);
    throw error;
  }
  if (!many) emit('close');
}

async function chooseFirst(): Promise<void> {
  await tiles.refresh();
  if (tiles.value?.[0]) await choose(tiles.value[0]);
}
</script>

<template>
  <ModalDialog
    :title="title || (many ? 'Add games' : 'Add a game')"
    :shortcuts="{ search: ['Search', () => startTyping(search!)] }"
    vast
    @close="emit('close')"
  >
    <input
      ref="search"
      v-model="text"
      class="input"
      type="search"
      aria-label="Search games"
      placeholder="Search games"
      data-first
      @keydown.enter.prevent="chooseFirst"
    />
    <LoadingState v-if="!tiles.value" :source="tiles" what="the library" />
    <div v-else-if="tiles.value.length > 0" class="scroll grow" role="group" aria-label="Games">
      <div class="tiles">
        <div v-for="tile in tiles.value" :key="tile.id" class="place">
          <!-- The script names a title on a console, so the caption does too, and not a version. -->
          <GameTile :tile="{ ...tile, label: '', versions: 1 }" @click="choose(tile)" />
          <span v-if="added.has(tile.id)" class="added row small"><Check />Added</span>
        </div>
      </div>
    </div>
    <EmptyState v-else-if="text" :icon="SearchX" title="No game matches" text="Try fewer letters." />
    <EmptyState v-else :icon="LayoutGrid" title="Your library is empty" text="Add a folder of games in Settings." />
    <footer class="row">
      <span class="grow muted small" role="status">
        <template v-if="many && added.size > 0">{{ count(added.size, 'game') }} added. </template>
        <template v-if="tiles.value?.length === MAX_SHOWN"
          >These are the first {{ MAX_SHOWN }}. Search for others.</template
        >
      </span>
      <button class="button" :class="{ primary: many }" @click="emit('close')">{{ many ? 'Done' : 'Cancel' }}</button>
    </footer>
  </ModalDialog>
</template>

<style scoped>
.tiles {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(7.6rem, 1fr));
  gap: 1rem;
  padding-top: 0.3rem;
}
.place {
  position: relative;
  display: grid;
  align-content: start;
}
.added {
  position: absolute;
  top: 1.7rem;
  left: 0.5rem;
  gap: 0.25rem;
  padding: 0.1rem 0.55rem;
  border-radius: 1rem;
  background: var(--accent);
  color: var(--on-accent);
  font-weight: 650;
  pointer-events: none;
}
</style>
