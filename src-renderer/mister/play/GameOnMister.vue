<script setup lang="ts">
import { Square, Tv, Upload } from '@lucide/vue';

import { call } from '../../ui/api.ts';
import { useApp } from '../../ui/app.ts';
import { useSync } from '../games/sync.ts';
import { useMisters } from '../misters.ts';

/** What a game's dialog offers for a MiSTer. `id` is a version's. */
const { id, name } = defineProps<{ id: number; name: string; canPlay?: boolean }>();
const emit = defineEmits<{ leave: [] }>();

const app = useApp();

async function play(): Promise<void> {
  emit('leave');
  await call('launch', { id, launcher: 'mister' }).catch(app.complain);
}

function send(): void {
  const sync = useSync();
  if (!sync.games.some((game) => game.id === id)) sync.toggleGame(id, name);
  emit('leave');
  useMisters().tab = 'games';
  app.screen = 'mister';
}
</script>

<template>
  <div v-if="app.settings.mister.devices.length > 0" class="row wrap">
    <button v-if="canPlay" class="button" @click="play"><Tv />Play on MiSTer</button>
    <button class="button" @click="send"><Upload />Send to MiSTer</button>
    <button v-if="app.onTv" class="button" @click="call('stopGame')"><Square />Stop the MiSTer</button>
  </div>
</template>
