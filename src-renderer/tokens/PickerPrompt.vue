<script setup lang="ts">
import { Play, SearchX } from '@lucide/vue';
import { computed, nextTick, ref, useTemplateRef, watch } from 'vue';

import type { Answer, Prompt } from '../../src-preload/contract.ts';
import { type Action, startTyping } from '../input/index.ts';
import EmptyState from '../ui/EmptyState.vue';
import { number } from '../ui/format.ts';
import ModalDialog from '../ui/ModalDialog.vue';
import VirtualRows from '../ui/VirtualRows.vue';
import { placesWith } from './finding.ts';

const { prompt } = defineProps<{ prompt: Extract<Prompt, { kind: 'picker' }> }>();
const emit = defineEmits<{ answer: [id: number, answer?: Answer] }>();

const ROW = 2.9;
const ROWS_IN_SIGHT = 9;

const isLong = prompt.items.length > ROWS_IN_SIGHT;
const text = ref('');
const places = computed(() => placesWith(text.value, prompt.items));
/** Among the `places`. */
const cursor = ref(prompt.selected);
const search = useTemplateRef('search');
const frame = useTemplateRef('frame');
const rows = useTemplateRef('rows');

/** The list moves its own focus, by number, because most of its rows do not exist at any one time. */
async function moveTo(index: number): Promise<void> {
  cursor.value = Math.max(0, Math.min(index, places.value.length - 1));
  rows.value?.scrollTo(cursor.value, 'auto');
  await nextTick();
  frame.value?.querySelector<HTMLElement>('[data-first]')?.focus({ preventScroll: true });
}

watch(rows, () => rows.value?.scrollTo(Math.max(0, cursor.value - Math.floor(ROWS_IN_SIGHT / 2)), 'start'), {
  flush: 'post',
});
watch(text, () => {
  cursor.value = 0;
  rows.value?.scrollTo(0, 'start');
});

function handle(action: Action): boolean {
  const step = { up: -1, down: 1 }[action as string];
  const { length } = places.value;
  if (!step || length === 0) return false;
  const isInList = frame.value!.contains(document.activeElement);
  if (isInList && isLong && step < 0 && cursor.value === 0) search.value!.focus();
  else if (isInList) void moveTo((cursor.value + step + length) % length);
  else void moveTo(step < 0 ? length : cursor.value);
  return true;
}

/** A list that scrolls under a resting pointer keeps its place. */
function point({ movementX, movementY, currentTarget }: MouseEvent, index: number): void {
  if (!movementX && !movementY) return;
  cursor.value = index;
  if (document.activeElement !== search.value) (currentTarget as HTMLElement).focus({ preventScroll: true });
}

const leap = (step: number) => () => moveTo(cursor.value + step);
const tenth = (): number => Math.max(ROWS_IN_SIGHT, Math.ceil(places.value.length / 10));
const shortcuts = {
  search: ['Search', (): void => startTyping(search.value!)],
  previousPage: ['', leap(-ROWS_IN_SIGHT)],
  nextPage: ['Page', leap(ROWS_IN_SIGHT)],
  previousScreen: ['', () => moveTo(cursor.value - tenth())],
  nextScreen: ['Leap', () => moveTo(cursor.value + tenth())],
} as const;
</script>

<template>
  <ModalDialog
    :title="prompt.title"
    :handle="handle"
    :shortcuts="isLong ? shortcuts : {}"
    stays-on-top
    wide
    @close="emit('answer', prompt.id)"
  >
    <template #heading>
      <div class="row head">
        <p class="grow clip title" aria-hidden="true">{{ prompt.title }}</p>
        <form v-if="isLong" @submit.prevent="places.length > 0 && emit('answer', prompt.id, places[cursor])">
          <input
            ref="search"
            v-model="text"
            class="input"
            type="search"
            aria-label="Search the list"
            placeholder="Search"
          />
        </form>
      </div>
    </template>
    <div
      ref="frame"
      class="stack list"
      :style="{ height: `${Math.min(ROWS_IN_SIGHT, prompt.items.length) * ROW + 0.1}rem` }"
      @keydown.home.prevent="moveTo(0)"
      @keydown.end.prevent="moveTo(places.length)"
    >
      <VirtualRows
        v-if="places.length > 0"
        ref="rows"
        v-slot="{ index }"
        :count="places.length"
        :height="ROW"
        :always="cursor"
        label="Choices"
      >
        <button
          class="item ring-inside row"
          :class="{ current: index === cursor }"
          :data-first="index === cursor || undefined"
          :tabindex="index === cursor ? 0 : -1"
          @focus="cursor = index"
          @mousemove="point($event, index)"
          @click="emit('answer', prompt.id, places[index])"
        >
          <span
            class="place small figures"
            :style="{ width: `${number(prompt.items.length).length}ch` }"
            aria-hidden="true"
            >{{ number(places[index]! + 1) }}</span
          >
          <span class="grow clip">{{ prompt.items[places[index]!] }}</span>
          <Play v-if="index === cursor" />
        </button>
      </VirtualRows>
      <EmptyState v-else :icon="SearchX" title="Nothing matches" text="Try fewer letters." />
    </div>
    <footer class="row">
      <span class="grow muted figures">{{
        places.length > 0 ? `${number(cursor + 1)} of ${number(places.length)}` : ''
      }}</span>
      <button class="button" @click="emit('answer', prompt.id)">Cancel</button>
    </footer>
  </ModalDialog>
</template>

<style scoped>
.head {
  gap: 1rem;
  margin-bottom: 0.3rem;
}
.title {
  font-size: 1.6rem;
  font-weight: 700;
  letter-spacing: -0.02em;
}
.input {
  width: 15rem;
}
.list {
  flex-shrink: 1;
  min-height: 0;
}
.item {
  gap: 1rem;
  width: 100%;
  height: 100%;
  padding: 0 1rem;
  font-size: 1.2rem;
  outline-color: var(--accent);
}
.place {
  flex: none;
  color: var(--muted);
  text-align: right;
}
.current,
.current .place {
  background: var(--accent-soft);
  color: var(--accent);
  font-weight: 600;
}
</style>
