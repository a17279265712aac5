<script setup lang="ts" generic="T extends string">
import { nextTick } from 'vue';

import { focus, useLayer } from '../input/index.ts';

/** The tabs in a screen's header, which a pad's triggers go through. */
const { tabs } = defineProps<{ tabs: readonly { id: T; name: string }[] }>();
const chosen = defineModel<T>({ required: true });

useLayer({
  handle(action) {
    const step = { previousPage: tabs.length - 1, nextPage: 1 }[action as string];
    if (!step) return false;
    const { id } = tabs[(tabs.findIndex((tab) => tab.id === chosen.value) + step) % tabs.length]!;
    chosen.value = id;
    void nextTick(() => focus(document.getElementById(`tab-${id}`)));
    return true;
  },
  hints: () => (tabs.length > 1 ? { nextPage: 'Tabs' } : {}),
});
</script>

<template>
  <div v-if="tabs.length > 1" class="row tabs" role="group" aria-label="Tabs">
    <button
      v-for="{ id, name } in tabs"
      :id="`tab-${id}`"
      :key="id"
      class="chip"
      :aria-pressed="id === chosen"
      @click="chosen = id"
    >
      {{ name }}
    </button>
  </div>
</template>

<style scoped>
.tabs {
  margin-left: 0.8rem;
}
</style>
