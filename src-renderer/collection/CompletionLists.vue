<script setup lang="ts">
import { computed, ref } from 'vue';

import type { ListedGame, DatCompletion } from '../../src-preload/contract.ts';
import { number } from '../ui/format.ts';
import PathText from '../ui/PathText.vue';
import VirtualRows from '../ui/VirtualRows.vue';

const PARTS = { have: 'Have', incomplete: 'Incomplete', missing: 'Missing', unknown: 'Unknown' } as const;
type Part = keyof typeof PARTS;
const MAX_NAMED_FILES = 3;

const { completion } = defineProps<{ completion: DatCompletion }>();
const chosen = ref<Part>('missing');
const filter = ref('');
const parts = computed(() =>
  (Object.keys(PARTS) as Part[]).filter((one) => one !== 'incomplete' || completion.incomplete.length > 0),
);
const part = computed(() => (parts.value.includes(chosen.value) ? chosen.value : 'missing'));
const lines = computed((): ListedGame[] => {
  const all = part.value === 'unknown' ? completion.unknown.map((title) => ({ title })) : completion[part.value];
  const wanted = filter.value.toLowerCase();
  return all.filter(({ title, set }: ListedGame) => title.toLowerCase().includes(wanted) || set?.includes(wanted));
});
const nothing = computed(() => {
  if (filter.value) return 'Nothing matches.';
  const isComplete = completion.have.length > 0 && completion.incomplete.length === 0;
  return part.value === 'missing' && isComplete ? 'Nothing is missing: this set is complete.' : 'None.';
});

function describeLacks(lacks: string[]): string {
  const more = lacks.length - MAX_NAMED_FILES;
  return `Lacks ${lacks.slice(0, MAX_NAMED_FILES).join(', ') || 'a part'}${more > 0 ? ` and ${number(more)} more` : ''}`;
}
</script>

<template>
  <section class="card stack" :aria-label="completion.name">
    <div class="row">
      <h2 class="grow clip">
        {{ completion.name }} <span v-if="completion.dat" class="muted small">{{ completion.dat }}</span>
      </h2>
      <input v-model="filter" class="input filter" type="search" aria-label="Filter the list" placeholder="Filter" />
    </div>
    <div class="row wrap">
      <button v-for="key in parts" :key="key" class="chip" :aria-pressed="part === key" @click="chosen = key">
        {{ PARTS[key] }} <span class="figures">{{ number(completion[key].length) }}</span>
      </button>
    </div>
    <VirtualRows
      v-if="lines.length > 0"
      v-slot="{ index }"
      :key="`${completion.name} ${completion.dat} ${part}`"
      :count="lines.length"
      :height="part === 'incomplete' ? 3.1 : 1.9"
      :label="PARTS[part]"
    >
      <PathText v-if="part === 'unknown'" :path="lines[index]!.title" />
      <div v-else class="row">
        <span class="grow clip" :title="lines[index]!.title">{{ lines[index]!.title }}</span>
        <span v-if="lines[index]!.set" class="muted small">{{ lines[index]!.set }}</span>
      </div>
      <div v-if="lines[index]!.lacks" class="clip muted small" :title="lines[index]!.lacks!.join('\n')">
        {{ describeLacks(lines[index]!.lacks!) }}
      </div>
    </VirtualRows>
    <p v-else class="muted">{{ nothing }}</p>
  </section>
</template>

<style scoped>
.filter {
  flex: none;
  width: 12rem;
}
</style>
