<script setup lang="ts">
import { computed, nextTick, onMounted, onUnmounted, ref, useTemplateRef, watch } from 'vue';

import type { Tile } from '../../src-preload/contract.ts';
import { type Action, device, useLayer } from '../input/index.ts';
import { call } from '../ui/api.ts';
import { rem } from '../ui/rem.ts';
import VirtualRows from '../ui/VirtualRows.vue';
import GameTile from './GameTile.vue';
import { useLibrary } from './library.ts';

const emit = defineEmits<{ open: [tile: Tile] }>();

const NARROWEST_TILE = 9.5;
const GAP = 1.1;
const CAPTION = 3.7;

const library = useLibrary();
const frame = useTemplateRef<HTMLElement>('frame');
const rows = useTemplateRef('rows');
const pixels = ref(800);
const hasFocus = ref(false);
const letter = ref('');

const width = computed(() => pixels.value / rem.value - 1.4);
const columns = computed(() => Math.max(1, Math.floor((width.value + GAP) / (NARROWEST_TILE + GAP))));
const rowHeight = computed(() => ((width.value - GAP * (columns.value - 1)) / columns.value) * (4 / 3) + CAPTION);
const rowOf = (index: number): number => Math.floor(index / columns.value);
const indexesOf = (row: number): number[] =>
  Array.from(
    { length: Math.min(columns.value, library.total - row * columns.value) },
    (_, column) => row * columns.value + column,
  );

/** The grid moves its own focus, by number, because most of its tiles do not exist at any one time. */
async function moveTo(index: number, align: 'auto' | 'start' = 'auto'): Promise<void> {
  library.cursor = Math.max(0, Math.min(index, library.total - 1));
  rows.value?.scrollTo(rowOf(library.cursor), align);
  await nextTick();
  frame.value?.querySelector<HTMLElement>(`[data-index="${library.cursor}"]`)?.focus({ preventScroll: true });
}

let letterTimer: ReturnType<typeof setTimeout> | undefined;
async function jump(forward: boolean): Promise<void> {
  const starts = library.shown.view === 'recent' ? [] : await call('letters', library.shown);
  const target = forward
    ? starts.find(({ index }) => index > library.cursor)
    : starts.findLast(({ index }) => index < library.cursor);
  await moveTo(target?.index ?? (forward ? library.total : 0), 'start');
  letter.value = target?.letter.toUpperCase() ?? '';
  clearTimeout(letterTimer);
  letterTimer = setTimeout(() => (letter.value = ''), 700);
}

function handle(action: Action): boolean {
  const { cursor, total } = library;
  if (action === 'nextPage' || action === 'previousPage') return (void jump(action === 'nextPage'), true);
  if (!document.activeElement?.matches('[data-index]')) return false;
  const tile = library.tileAt(cursor);
  if (action === 'favourite' && tile) return (void library.toggleFavourite(tile), true);
  const moves: Partial<Record<Action, [possible: boolean, step: number]>> = {
    left: [cursor % columns.value > 0, -1],
    right: [true, 1],
    up: [cursor >= columns.value, -columns.value],
    down: [true, rowOf(cursor) < rowOf(total - 1) ? columns.value : 0],
  };
  const [possible, step = 0] = moves[action] ?? [];
  if (possible) void moveTo(cursor + step);
  return !!possible;
}
useLayer({
  handle,
  hints: () => ({ nextPage: 'Letter', ...(hasFocus.value && { accept: 'Open', favourite: 'Favourite' }) }),
});

function open(index: number): void {
  const tile = library.tileAt(index);
  if (tile) emit('open', tile);
}

const observer = new ResizeObserver(([entry]) => (pixels.value = entry!.contentRect.width || pixels.value));
onMounted(async () => {
  pixels.value = frame.value!.clientWidth;
  observer.observe(frame.value!);
  await nextTick();
  rows.value?.scrollTo(rowOf(library.cursor), 'auto');
  if (
    device.value !== 'mouse' &&
    document.activeElement?.closest('main') === null &&
    !document.querySelector('[role="dialog"]')
  )
    await moveTo(library.cursor);
});
onUnmounted(() => observer.disconnect());
watch(
  () => library.shown,
  () => rows.value?.scrollTo(0, 'start'),
);
watch(
  () => library.cursor,
  (cursor) => {
    const focused = document.activeElement?.matches(`[data-index]:not([data-index="${cursor}"])`);
    if (focused && hasFocus.value && device.value !== 'mouse') void moveTo(cursor);
  },
);

defineExpose({ focus: () => moveTo(library.cursor) });
</script>

<template>
  <div ref="frame" class="stack grow frame" @focusin="hasFocus = true" @focusout="hasFocus = false">
    <VirtualRows
      ref="rows"
      v-slot="{ index: row }"
      :count="rowOf(library.total - 1) + 1"
      :height="rowHeight"
      :overscan="1"
      :always="rowOf(library.cursor)"
      label="Games"
    >
      <div class="tiles" :style="{ gridTemplateColumns: `repeat(${columns}, 1fr)`, gap: `${GAP}rem` }">
        <GameTile
          v-for="index in indexesOf(row)"
          :key="index"
          :tile="library.tileAt(index)"
          :data-index="index"
          :data-first="index === library.cursor || undefined"
          @focus="library.cursor = index"
          @click="open(index)"
        />
      </div>
    </VirtualRows>
    <div v-if="letter" class="letter" aria-hidden="true">{{ letter }}</div>
  </div>
</template>

<style scoped>
.frame {
  position: relative;
}
.tiles {
  display: grid;
  align-items: start;
  padding: 0.4rem 0.3rem 0 0.1rem;
}
.letter {
  position: absolute;
  top: 50%;
  left: 50%;
  display: grid;
  place-items: center;
  width: 7rem;
  height: 7rem;
  border-radius: 1.5rem;
  background: #101218e8;
  color: var(--accent);
  font-size: 4rem;
  font-weight: 750;
  translate: -50% -50%;
}
</style>
