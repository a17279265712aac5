<script setup lang="ts">
import { computed } from 'vue';

import PathList from '../ui/PathList.vue';
import { ON_SCREEN } from './options/on-screen.ts';
import { useProfiles } from './profiles.ts';
import { useSort } from './sort.ts';

const LABELS = { keepVersion: ON_SCREEN.keepVersion.label, cleanExclude: 'Files that are never cleaned' };

const profiles = useProfiles();
const sort = useSort();
const lists = computed(() =>
  Object.entries(LABELS)
    .map(([option, label]) => ({ option, label, items: profiles.option<string[]>(option).value }))
    .filter(({ items }) => items.length > 0),
);

function remove(option: string, item: string): void {
  profiles.removePath(option, item);
  sort.updatePreview();
}
</script>

<template>
  <section v-if="lists.length > 0" class="card stack" aria-label="Your exceptions">
    <h2>Your exceptions</h2>
    <div v-for="{ option, label, items } in lists" :key="option" role="group" :aria-label="label">
      <span class="label" aria-hidden="true">{{ label }}</span>
      <div class="scroll items"><PathList :paths="items" @remove="remove(option, $event)" /></div>
    </div>
  </section>
</template>

<style scoped>
.items {
  max-height: 13rem;
}
</style>
