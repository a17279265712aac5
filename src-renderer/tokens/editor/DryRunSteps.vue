<script setup lang="ts">
import { computed } from 'vue';

import type { Tile } from '../../../src-preload/contract.ts';
import GameArt from '../../library/GameArt.vue';
import { number } from '../../ui/format.ts';
import PathText from '../../ui/PathText.vue';
import type { Preview } from './dry-run.ts';

const { preview } = defineProps<{ preview: Preview }>();

const MAX_SHOWN = 100;

const steps = computed(() =>
  preview.steps.slice(0, MAX_SHOWN).map((step) => {
    const { id = -1, title = '', system = '', path } = step.launch ?? {};
    // A game from outside the library gets a drawn cover.
    const tile = preview.tiles.get(id) ?? (path ? ({ title, systemName: system } as Tile) : undefined);
    return { ...step, tile };
  }),
);
</script>

<template>
  <ol class="steps" aria-label="This would">
    <li v-for="({ does, launch, tile }, at) in steps" :key="at" class="row">
      <span class="number small figures" aria-hidden="true">{{ at + 1 }}</span>
      <GameArt v-if="tile" class="picture-frame" :tile="tile" />
      <div class="grow">
        <p :class="{ game: tile }">{{ does }}</p>
        <p v-if="launch?.command === 'launch.random'" class="muted small">or another: it is drawn anew each time</p>
        <PathText v-if="launch?.path" class="muted small" :path="launch.path" />
      </div>
    </li>
    <li v-if="preview.steps.length > MAX_SHOWN" class="muted">
      … and {{ number(preview.steps.length - MAX_SHOWN) }} more
    </li>
    <li v-if="preview.problem" class="row bad">
      <span class="number small" aria-hidden="true">!</span>
      {{ steps.length > 0 ? 'stop there, at the underlined part' : 'do nothing until the underlined part is mended' }}
    </li>
  </ol>
</template>

<style scoped>
.steps {
  display: grid;
  gap: 0.6rem;
  overflow-wrap: anywhere;
}
li {
  gap: 0.8rem;
}
.number {
  display: grid;
  flex: none;
  place-items: center;
  min-width: 1.6rem;
  height: 1.6rem;
  border-radius: 1rem;
  background: var(--raised);
  color: var(--muted);
}
.bad .number {
  background: var(--bad-soft);
  color: var(--bad);
  font-weight: 700;
}
.picture-frame {
  flex: none;
  width: var(--cover-width);
  margin-right: 0.2rem;
}
.game {
  font-size: 1.15rem;
  font-weight: 600;
  line-height: 1.3;
}
</style>
