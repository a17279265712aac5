<script setup lang="ts">
import { computed } from 'vue';

/** One line that is shortened in its title when room is short, because the tags after that tell versions apart. */
const { text = '' } = defineProps<{ text?: string }>();

const tagsAt = computed(() => text.search(/ [([]|$/));
</script>

<template>
  <div class="name">
    <span class="clip">{{ text.slice(0, tagsAt) }}</span>
    <span class="clip tags">{{ text.slice(tagsAt) }}</span>
  </div>
</template>

<style scoped>
.name {
  display: flex;
}
.tags {
  flex: none;
  max-width: 65%;
  white-space: pre;
}
</style>
