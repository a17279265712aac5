<script setup lang="ts">
import { onMounted, onUnmounted, ref, useTemplateRef } from 'vue';

import type { PhoneGame } from '../../../src-preload/contract.ts';
import GameCover from '../../library/GameCover.vue';
import { fetchCover } from './connection.ts';

const { game } = defineProps<{ game: PhoneGame }>();

const frame = useTemplateRef('frame');
const picture = ref('');
const hasFailed = ref(false);
const gone = new AbortController();

const watcher = new IntersectionObserver(async (entries) => {
  if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
  watcher.disconnect();
  const blob = await fetchCover(game.cover!, gone.signal).catch(() => undefined);
  hasFailed.value = !blob;
  if (blob && !gone.signal.aborted) picture.value = URL.createObjectURL(blob);
});

onMounted(() => game.cover && watcher.observe(frame.value!));
onUnmounted(() => {
  watcher.disconnect();
  gone.abort();
  URL.revokeObjectURL(picture.value);
});
</script>

<template>
  <div ref="frame" class="art">
    <img v-if="picture" :src="picture" alt="" />
    <GameCover v-else-if="!game.cover || hasFailed" :title="game.title" :system="game.systemName" />
  </div>
</template>

<style scoped>
.art {
  aspect-ratio: 3 / 4;
  overflow: hidden;
  border-radius: var(--radius);
  background: var(--panel);
}
img {
  display: block;
  width: 100%;
  height: 100%;
  object-fit: contain;
}
</style>
