<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';

import type { Result } from '../../src-preload/contract.ts';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import ChoiceChips from '../ui/ChoiceChips.vue';

const { path } = defineProps<{ path: string }>();
const app = useApp();
const offer = shallowRef<Result<'lessonsForRom'>>();
watch(
  () => path,
  async () => (offer.value = await call('lessonsForRom', path)),
  { immediate: true },
);
const chosen = computed({
  get: () => app.settings.board.lessons[path] ?? offer.value!.guess,
  set: (id) => (app.settings.board.lessons[path] = id),
});
</script>

<template>
  <ChoiceChips
    v-if="offer"
    v-model="chosen"
    :label="`Runs on ${offer.lessons.find(({ id }) => id === chosen)?.name ?? 'no lesson'}`"
    :choices="offer.lessons.map(({ id }) => [id, id] as const)"
  />
</template>
