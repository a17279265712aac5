<script setup lang="ts">
import { number } from './format.ts';

const MAX_SHOWN = 300;

defineProps<{ lines: readonly string[] }>();
</script>

<template>
  <ul v-if="lines.length > 0" class="problems inset small" tabindex="0" aria-label="Files and causes">
    <li v-for="(line, at) in lines.slice(0, MAX_SHOWN)" :key="at">{{ line }}</li>
    <li v-if="lines.length > MAX_SHOWN" class="muted">… and {{ number(lines.length - MAX_SHOWN) }} more</li>
  </ul>
</template>

<style scoped>
.problems {
  max-height: 13rem;
  padding: 0.5rem 0.8rem;
  overflow-y: auto;
  overflow-wrap: anywhere;
}
li + li {
  margin-top: 0.4rem;
}
</style>
