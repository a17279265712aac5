<script setup lang="ts">
import FoldOut from '../ui/FoldOut.vue';

defineProps<{ name: string; licence: string; source: string; text: string }>();
</script>

<template>
  <FoldOut :title="name" :remark="licence">
    <p v-if="source" class="muted small">Source: {{ source }}</p>
    <pre tabindex="0" role="region" :aria-label="`The licence of ${name}`">{{ text }}</pre>
  </FoldOut>
</template>

<style scoped>
pre {
  max-height: 18rem;
  overflow-y: auto;
  padding: 0.8rem;
  border-radius: var(--radius);
  background: var(--page);
  font-size: 0.8rem;
  white-space: pre-wrap;
}
</style>
