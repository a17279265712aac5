<script setup lang="ts">
import { BadgeCheck, Heart, TriangleAlert, Unplug } from '@lucide/vue';

import type { Tile } from '../../src-preload/contract.ts';
import GameArt from './GameArt.vue';

defineProps<{ tile?: Tile }>();

/** A tile has room for the end of a file's name, which is where its number is. */
function shortLacks(lacks: string[]): string {
  const names = lacks.map((name) => name.match(/\b(?:track|dis[ck]|cd) ?\d+/gi)?.at(-1) ?? name);
  return names.length > 2 ? `${names.length} parts` : names.join(', ');
}
</script>

<template>
  <button class="tile" :aria-label="tile ? undefined : 'Loading'">
    <template v-if="tile">
      <GameArt :tile="tile" class="frame">
        <Heart v-if="tile.favourite" class="heart" role="img" aria-label="Favourite" aria-hidden="false" />
        <span v-if="tile.offline" class="away row small"><Unplug />Offline</span>
      </GameArt>
      <span class="name clip" elementtiming="title"
        >{{ tile.title }}<span class="unseen">, {{ tile.systemName }}</span></span
      >
      <span v-if="tile.lacks.length > 0" class="row label-line lacks" :title="`Lacks ${tile.lacks.join(', ')}`">
        <TriangleAlert />
        <span class="clip">Lacks {{ shortLacks(tile.lacks) }}</span>
        <span v-if="tile.versions > 1" class="more muted">+{{ tile.versions - 1 }}</span>
      </span>
      <span v-else class="row label-line muted">
        <BadgeCheck v-if="tile.verified" class="good" role="img" aria-label="Verified dump" aria-hidden="false" />
        <span class="clip">{{ tile.label || tile.systemName }}</span>
        <span v-if="tile.versions > 1" class="more">+{{ tile.versions - 1 }}</span>
      </span>
    </template>
    <span v-else class="frame waiting" />
  </button>
</template>

<style scoped>
.tile,
.tile:focus {
  outline: none !important;
}
.waiting {
  display: block;
  aspect-ratio: 3 / 4;
  border-radius: var(--radius);
  background: var(--panel);
}
:root[data-device='mouse'] .tile:hover .frame,
:root:not([data-device='mouse']) .tile:focus .frame {
  outline: 0.2rem solid var(--accent);
  outline-offset: 0.14rem;
}
.name {
  position: relative;
  display: block;
  margin-top: 0.5rem;
  font-size: 0.95rem;
  font-weight: 560;
  line-height: 1.3;
}
.label-line {
  gap: 0.3rem;
  font-size: 0.82rem;
  line-height: 1.3;
}
.lacks {
  color: var(--bad);
}
.more {
  flex: none;
  padding: 0 0.35rem;
  border-radius: 1rem;
  background: var(--raised);
}
.heart {
  position: absolute;
  top: 0.4rem;
  right: 0.4rem;
  box-sizing: content-box;
  padding: 0.3rem;
  border-radius: 50%;
  background: #101218e0;
  color: var(--accent);
  fill: currentColor;
}
.away {
  position: absolute;
  inset: 38% 0 auto;
  justify-content: center;
  font-weight: 600;
}
</style>
