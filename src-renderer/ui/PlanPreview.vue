<script setup lang="ts">
import { CircleAlert, Info } from '@lucide/vue';
import { computed, ref } from 'vue';

import { number } from './format.ts';
import PreviewTree from './PreviewTree.vue';
import type { Branch } from './tree.ts';

const { parts } = defineProps<{
  figures: [figure: string, what: string][];
  obstacles: { path: string; reason: string }[];
  remarks: string[];
  parts: { name: string; root: Branch }[];
  /** What to say when every part is empty. */
  nothing: string;
}>();

const tabs = parts.filter(({ root }) => root.files > 0);
const chosen = ref(0);
const tab = computed(() => tabs[chosen.value]);
</script>

<template>
  <ul class="row totals" aria-label="Totals">
    <li v-for="[figure, what] in figures" :key="what">
      <b class="figures">{{ figure }}</b> <span class="muted small">{{ what }}</span>
    </li>
  </ul>
  <p v-for="{ path, reason } in obstacles" :key="path" class="callout problem" role="alert">
    <CircleAlert class="bad" />{{ path }}: {{ reason }}.
  </p>
  <div v-if="remarks.length > 0" class="callout small remarks" tabindex="0" role="note">
    <Info />
    <ul>
      <li v-for="remark in remarks.slice(0, 200)" :key="remark">{{ remark }}</li>
    </ul>
  </div>
  <div class="row" role="group" aria-label="Parts of the preview">
    <button
      v-for="({ name, root }, at) in tabs"
      :key="name"
      class="chip"
      :aria-pressed="at === chosen"
      @click="chosen = at"
    >
      {{ name }} <span class="figures">{{ number(root.files) }}</span>
    </button>
  </div>
  <PreviewTree v-if="tab" :key="tab.name" :root="tab.root" :label="tab.name" />
  <p v-else class="muted grow">{{ nothing }}</p>
</template>

<style scoped>
.totals {
  gap: 2.2rem;
}
.totals b {
  display: block;
  font-size: 1.5rem;
  font-weight: 650;
  line-height: 1.15;
}
.remarks {
  align-items: flex-start;
  max-height: 5.5rem;
  overflow-y: auto;
}
</style>
