<script setup lang="ts">
import { Gamepad2 } from '@lucide/vue';
import { computed, ref } from 'vue';

import { count } from '../ui/format.ts';
import { consoleChoices } from './consoles.ts';
import ConsolesDialog from './ConsolesDialog.vue';
import { useProfiles } from './profiles.ts';
import { useSort } from './sort.ts';

const sort = useSort();
const filter = useProfiles().option<string[]>('filterSystem');
const isOpen = ref(false);
const choices = computed(() => consoleChoices(sort.systems, filter.value));
const text = computed(() => {
  if (filter.value.length === 0) return 'All consoles';
  const ticked = choices.value.filter(({ isTicked }) => isTicked).length;
  return sort.systems.length > 0 ? `${ticked} of ${count(choices.value.length, 'console')}` : count(ticked, 'console');
});
</script>

<template>
  <button class="button" :class="{ accent: filter.length > 0 }" :disabled="choices.length === 0" @click="isOpen = true">
    <Gamepad2 />{{ text }}
  </button>
  <ConsolesDialog v-if="isOpen" @close="isOpen = false" />
</template>
