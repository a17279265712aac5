<script setup lang="ts">
import { List, ListMusic, Play, SkipBack, SkipForward, Square } from '@lucide/vue';

import { number } from '../../ui/format.ts';
import { useTokens } from '../tokens.ts';

const CONTROLS = [
  { name: 'Previous item', icon: SkipBack, script: '**playlist.previous' },
  { name: 'Play this item', icon: Play, script: '**playlist.play' },
  { name: 'Next item', icon: SkipForward, script: '**playlist.next' },
  { name: 'Pick an item', icon: List, script: '**playlist.open' },
  { name: 'Unload the playlist', icon: Square, script: '**playlist.stop' },
];

const tokens = useTokens();
</script>

<template>
  <section v-if="tokens.loaded" class="callout bar" aria-label="Loaded playlist">
    <ListMusic class="sign" />
    <div class="grow">
      <p class="clip small accent">
        {{ tokens.loaded.name }} · {{ number(tokens.loaded.position + 1) }} of {{ number(tokens.loaded.items.length) }}
      </p>
      <p class="clip name">{{ tokens.loaded.items[tokens.loaded.position]?.name }}</p>
    </div>
    <button
      v-for="{ name, icon, script } in CONTROLS"
      :key="name"
      class="button"
      :aria-label="name"
      :title="name"
      @click="tokens.run(script)"
    >
      <component :is="icon" />
    </button>
  </section>
</template>

<style scoped>
.bar {
  flex: none;
  gap: 0.45rem;
  border-radius: calc(var(--radius) * 1.5);
  line-height: 1.3;
}
.sign {
  margin-right: 0.5rem;
  color: var(--accent);
  font-size: 1.4rem;
}
.name {
  font-weight: 620;
}
.button {
  background: #00000048;
}
</style>
