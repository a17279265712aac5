<script setup lang="ts">
import { Square, Tv } from '@lucide/vue';

import type { PlaySession } from '../../../src-preload/contract.ts';
import { call } from '../../ui/api.ts';

defineProps<{ session: PlaySession }>();
</script>

<template>
  <aside class="row bar" aria-label="On the MiSTer">
    <Tv class="accent" />
    <span class="grow clip"
      ><b>{{ session.title }}</b> <span class="muted">is playing on the MiSTer</span></span
    >
    <button class="button" @click="call('stopGame')"><Square />Stop</button>
  </aside>
</template>

<style scoped>
.bar {
  flex: none;
  padding: 0.5rem 1.2rem;
  background: var(--accent-soft);
}
</style>
