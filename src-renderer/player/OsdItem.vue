<script setup lang="ts">
import { ChevronLeft, ChevronRight } from '@lucide/vue';

import type { Item, Move } from '../../src-main/osd/index.ts';

defineProps<{ item: Item; isCurrent: boolean; hasFrame: boolean; thumbnail?: string }>();
defineEmits<{ point: [then?: Move] }>();
</script>

<template>
  <div
    class="item"
    :class="{ current: isCurrent }"
    role="menuitem"
    :aria-haspopup="item.kind === 'page' ? 'menu' : undefined"
    :aria-disabled="item.isDisabled || undefined"
    @mousemove="$emit('point')"
    @click="$emit('point', 'accept')"
  >
    <span v-if="hasFrame" class="thumbnail">
      <img v-if="thumbnail" :src="thumbnail" alt="" />
    </span>
    <span class="grow">
      <span class="name clip">{{ item.label }}</span>
      <span v-if="item.detail" class="detail">{{ item.detail }}</span>
    </span>
    <span v-if="item.kind === 'choice'" class="choice">
      <ChevronLeft class="less" @click.stop="$emit('point', 'left')" />
      <span class="clip">{{ item.values[item.chosen] }}</span>
      <ChevronRight />
    </span>
    <ChevronRight v-else-if="item.kind === 'page'" class="onward" />
  </div>
</template>

<style scoped>
.item {
  display: flex;
  align-items: center;
  gap: 1rem;
  padding: 0.5rem 0.7rem 0.5rem 1rem;
  border-radius: var(--radius);
  font-weight: 520;
  cursor: pointer;
}
.item[aria-disabled] {
  opacity: 0.4;
  cursor: default;
}
.name,
.detail {
  display: block;
}
.detail,
.onward {
  color: var(--muted);
}
.detail {
  font-size: 1rem;
}
.choice {
  display: flex;
  align-items: center;
  gap: 0.4rem;
  max-width: 50%;
  color: var(--accent);
}
.current .choice {
  max-width: 70%;
}
.item:not(.current) .choice .less {
  display: none;
}
.item:not(.current) .choice svg {
  visibility: hidden;
}
.current {
  background: var(--accent);
  /* Shows when the system's high-contrast colours replace the background. */
  outline: 0.1rem solid transparent;
}
.current,
.current :is(.detail, .choice, .onward) {
  color: var(--on-accent);
}
.thumbnail {
  flex: none;
  width: 7.2rem;
  height: 5.4rem;
  margin-left: -0.5rem;
  overflow: hidden;
  border-radius: 0.35rem;
  background: var(--page);
}
.thumbnail img {
  width: 100%;
  height: 100%;
  object-fit: cover;
}
</style>
