<script setup lang="ts">
import { ArrowDown, ArrowUp, SearchX, X } from '@lucide/vue';
import { computed, nextTick, ref, useTemplateRef } from 'vue';

import EmptyState from '../../ui/EmptyState.vue';
import { number } from '../../ui/format.ts';
import IconButton from '../../ui/IconButton.vue';
import VirtualRows from '../../ui/VirtualRows.vue';
import { placesWith } from '../finding.ts';
import ScriptActions from '../ScriptActions.vue';
import ScriptText from '../ScriptText.vue';
import { usePlaylists } from './playlists.ts';

const { search } = defineProps<{ search: string }>();
defineEmits<{ edit: [at: number] }>();

const playlists = usePlaylists();
const frame = useTemplateRef('frame');
const rows = useTemplateRef('rows');
const focused = ref<number>();
const items = computed(() => playlists.chosen?.items ?? []);
const places = computed(() =>
  placesWith(
    search,
    items.value.map(({ name, script }) => `${name} ${script}`),
  ),
);

/** As a list of one, so that the template can name its parts. */
function rowAt(index: number): { at: number; name: string; script: string; called: string }[] {
  const at = places.value[index]!;
  const item = items.value[at];
  return item ? [{ at, ...item, called: item.name || item.script.slice(0, 80) }] : [];
}

const reveal = (at: number): void => rows.value?.scrollTo(Math.max(0, places.value.indexOf(at)), 'auto');

/** The focus goes with the item, so that another press moves it on. */
async function move(at: number, step: number): Promise<void> {
  const to = at + step;
  if (to < 0 || to >= items.value.length) return;
  const written = playlists.move(at, to);
  reveal((focused.value = to));
  await nextTick();
  frame.value?.querySelector<HTMLElement>(`[data-move="${to} ${step}"]`)?.focus({ preventScroll: true });
  await written;
}

defineExpose({ reveal });
</script>

<template>
  <div ref="frame" class="stack grow">
    <VirtualRows
      v-if="places.length > 0"
      ref="rows"
      v-slot="{ index }"
      :count="places.length"
      :height="3.4"
      :always="focused"
      label="Items"
    >
      <div
        v-for="({ at, name, script, called }, key) in rowAt(index)"
        :key="key"
        class="item row"
        @focusin="focused = index"
      >
        <button class="grow row what ring-inside" title="Edit" @click="$emit('edit', at)">
          <span class="place muted small figures" :style="{ width: `${number(items.length).length}ch` }">{{
            number(at + 1)
          }}</span>
          <span class="grow">
            <span v-if="name" class="clip name">{{ name }}</span>
            <ScriptText :class="{ beneath: name }" :script="script" is-one-line />
          </span>
        </button>
        <ScriptActions :script="script" :of="called" />
        <template v-if="!search.trim()">
          <button
            v-for="step in [-1, 1]"
            :key="step"
            class="button quiet icon"
            :aria-label="`Move ${called} ${step < 0 ? 'up' : 'down'}`"
            :aria-disabled="!items[at + step]"
            :title="step < 0 ? 'Move up' : 'Move down'"
            :data-move="`${at} ${step}`"
            @click="move(at, step)"
          >
            <component :is="step < 0 ? ArrowUp : ArrowDown" />
          </button>
        </template>
        <IconButton :icon="X" :label="`Remove ${called}`" @click="playlists.setItems(items.toSpliced(at, 1))" />
      </div>
    </VirtualRows>
    <EmptyState v-else :icon="SearchX" title="No item matches" text="Try fewer letters." />
  </div>
</template>

<style scoped>
.item {
  gap: 0.15rem;
  height: 100%;
  padding-right: 0.4rem;
  border-radius: var(--radius);
}
.item:hover,
.item:focus-within {
  background: var(--raised);
}
.what {
  gap: 0.9rem;
  height: 100%;
  padding: 0 0.8rem;
  line-height: 1.3;
}
.place {
  flex: none;
  text-align: right;
}
.name {
  display: block;
  font-weight: 580;
}
.beneath {
  color: var(--muted);
  font-size: 0.8rem;
}
[aria-disabled='true'] svg {
  opacity: 0.3;
}
</style>
