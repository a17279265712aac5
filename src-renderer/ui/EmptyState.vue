<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ icon: Component; title: string; text?: string; isProblem?: boolean }>();
</script>

<template>
  <div class="empty grow" :role="isProblem ? 'alert' : undefined">
    <span class="badge circle tinted" :class="{ bad: isProblem }"><component :is="icon" /></span>
    <h2>{{ title }}</h2>
    <p v-if="text" class="muted">{{ text }}</p>
    <div v-if="$slots.default" class="row wrap actions"><slot /></div>
  </div>
</template>

<style scoped>
.empty {
  display: flex;
  flex-direction: column;
  align-items: center;
  justify-content: center;
  gap: 0.5rem;
  padding: 1rem;
  text-align: center;
}
.badge {
  width: 4rem;
  margin-bottom: 0.5rem;
  font-size: 1.6rem;
}
.badge.bad {
  background: var(--bad-soft);
  color: var(--bad);
}
h2 {
  font-size: 1.25rem;
}
p {
  max-width: 30rem;
  overflow-wrap: anywhere;
}
.actions {
  justify-content: center;
  margin-top: 0.7rem;
}
</style>
