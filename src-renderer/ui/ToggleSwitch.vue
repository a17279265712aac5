<script setup lang="ts">
defineProps<{ label: string; hint?: string }>();
const isOn = defineModel<boolean>();
</script>

<template>
  <button class="toggle row" role="switch" :aria-checked="!!isOn" @click="isOn = !isOn">
    <span class="grow">
      {{ label }}
      <span v-if="hint" class="block muted small">{{ hint }}</span>
    </span>
    <span class="track" />
  </button>
</template>

<style scoped>
.toggle {
  gap: 1rem;
  border-radius: 0.2rem;
  outline-offset: 0.2rem;
}
.track {
  flex: none;
  width: 2.4rem;
  padding: 0.18rem;
  border-radius: 1rem;
  background: #454c5e;
  transition: background 0.12s;
}
.track::after {
  content: '';
  display: block;
  width: 1rem;
  height: 1rem;
  border-radius: 50%;
  background: var(--text);
  transition: translate 0.12s;
}
[aria-checked='true'] .track {
  background: var(--accent);
}
[aria-checked='true'] .track::after {
  translate: 1.04rem 0;
  background: var(--on-accent);
}
</style>
