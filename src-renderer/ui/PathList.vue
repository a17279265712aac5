<script setup lang="ts">
import { X } from '@lucide/vue';

import IconButton from './IconButton.vue';
import PathText from './PathText.vue';

defineProps<{ paths: readonly string[]; names?: Record<string, string> }>();
defineEmits<{ remove: [path: string] }>();
</script>

<template>
  <ul v-if="paths.length > 0" class="inset">
    <li v-for="path in paths" :key="path" class="row">
      <PathText class="grow" :path="names?.[path] ?? path" />
      <IconButton :icon="X" :label="`Remove ${names?.[path] ?? path}`" @click="$emit('remove', path)" />
    </li>
  </ul>
</template>

<style scoped>
li {
  padding: 0.15rem 0.2rem 0.15rem 0.75rem;
}
li + li {
  border-top: 0.07rem solid var(--panel);
}
</style>
