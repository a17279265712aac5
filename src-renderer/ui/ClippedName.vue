<script setup lang="ts">
import { computed } from 'vue';

/** One line that is shortened in its title when room is short, because the tags after that tell versions apart. */
const { text = '' } = defineProps<{ text?: string }>();

/** About this many letters of the title are shown, however long the tags are. */
const MIN_TITLE_LENGTH = 12;

const tagsAt = computed(() => text.search(/ [([]|$/));
</script>

<template>
  <div class="name">
    <span class="clip">{{ text.slice(0, tagsAt) }}</span>
    <span class="clip tags" :style="{ '--title': `${Math.min(tagsAt, MIN_TITLE_LENGTH)}ch` }">{{
      text.slice(tagsAt)
    }}</span>
  </div>
</template>

<style scoped>
.name {
  display: flex;
}
.tags {
  flex: none;
  max-width: calc(100% - var(--title));
  white-space: pre;
}
</style>
