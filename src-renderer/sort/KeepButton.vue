<script setup lang="ts">
import { Pin } from '@lucide/vue';
import { computed } from 'vue';

import { baseName } from '../ui/format.ts';
import { useProfiles } from './profiles.ts';
import { useSort } from './sort.ts';
import type { Overrule } from './trees.ts';

/** Overrules what a row of the preview says, or takes that back. */
const { overrule } = defineProps<{ overrule: Overrule }>();

const profiles = useProfiles();
const sort = useSort();
const isListed = computed(() => profiles.option<string[]>(overrule.option).value.includes(overrule.value));
const isVersion = computed(() => overrule.option === 'keepVersion');
const text = computed(() => (isListed.value ? 'Kept' : isVersion.value ? 'Keep this version' : 'Keep this file'));
const hint = computed(() => {
  if (isListed.value) return 'You chose to keep this. Press again to take that back.';
  return isVersion.value ? 'Sort this version in place of the preferred one.' : 'Never clean this file away.';
});

function toggle(): void {
  if (isListed.value) profiles.removePath(overrule.option, overrule.value);
  else profiles.addPaths(overrule.option, [overrule.value]);
  sort.updatePreview();
}
</script>

<template>
  <button
    v-if="isListed || !overrule.isKept"
    class="chip keep"
    :aria-label="`${text}: ${isVersion ? overrule.value : baseName(overrule.value)}`"
    :aria-pressed="isListed"
    :title="hint"
    @click="toggle"
  >
    <Pin />{{ text }}
  </button>
</template>

<style scoped>
.keep {
  min-height: 1.5rem;
  padding: 0 0.6rem;
  font-size: 0.8rem;
  outline-offset: 0;
}
</style>
