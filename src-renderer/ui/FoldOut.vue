<script setup lang="ts">
import { ChevronRight } from '@lucide/vue';
import { ref } from 'vue';

defineProps<{ title: string; remark?: string; isHeading?: boolean }>();
const isOpen = ref(false);
</script>

<template>
  <div class="stack">
    <button class="row head" :class="{ heading: isHeading }" :aria-expanded="isOpen" @click="isOpen = !isOpen">
      <ChevronRight class="muted" :class="{ open: isOpen }" />
      <span class="grow">{{ title }}</span>
      <span class="accent small">{{ remark }}</span>
    </button>
    <div v-if="isOpen" class="stack" :class="{ inside: !isHeading }"><slot /></div>
  </div>
</template>

<style scoped>
.head {
  border-radius: 0.3rem;
  font-weight: 540;
}
.heading {
  font-size: 1.05rem;
  font-weight: 620;
}
.open {
  rotate: 90deg;
}
.inside {
  margin: 0 0 0.5rem 0.55rem;
  padding-left: 1rem;
  border-left: 0.1rem solid var(--line);
}
</style>
