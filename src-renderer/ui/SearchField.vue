<script setup lang="ts">
import { Search, X } from '@lucide/vue';
import { useTemplateRef } from 'vue';

import { startTyping } from '../input/index.ts';
import IconButton from './IconButton.vue';

defineProps<{ label: string }>();
const text = defineModel<string>({ required: true });
const input = useTemplateRef<HTMLInputElement>('input');

function clear(): void {
  text.value = '';
  input.value!.focus();
}

/** Puts the caret in the field, or opens the screen's keyboard for a pad. */
function start(): void {
  input.value!.focus();
  startTyping(input.value!);
}

defineExpose({ start });
</script>

<template>
  <div class="search-field">
    <Search class="muted" />
    <input ref="input" v-model="text" class="input" role="searchbox" :aria-label="label" :placeholder="label" />
    <IconButton v-if="text" :icon="X" label="Clear the search" @click="clear" />
  </div>
</template>

<style scoped>
.search-field {
  position: relative;
  display: flex;
  align-items: center;
}
.search-field > svg {
  position: absolute;
  left: 0.7rem;
  pointer-events: none;
}
.input {
  padding: 0 2.3rem;
}
.button {
  position: absolute;
  right: 0.2rem;
}
</style>
