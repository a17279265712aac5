<script setup lang="ts">
import { Gamepad2, Square } from '@lucide/vue';
import { ref } from 'vue';

import type { PlaySession } from '../../src-preload/contract.ts';
import { actionsOf, device, readPlayers, useLayer } from '../input/index.ts';
import { call } from '../ui/api.ts';
import EmptyState from '../ui/EmptyState.vue';
import { useInterval, useWindowEvent } from '../ui/scoped.ts';

const { session } = defineProps<{ session: PlaySession }>();

/** Longer than any game asks for these buttons. */
const HOLD_TO_STOP_MS = 2000;

const isStopping = ref(false);
async function stop(): Promise<void> {
  isStopping.value = true;
  await call('stopGame');
}

// The pad belongs to the game. The browser still reports its presses here, and they must not work our menus.
useLayer({ isModal: true, handle: () => device.value === 'pad', takesKeys: () => true });

let lastReleased = performance.now();
useInterval(() => {
  if (!readPlayers().some((pad) => pad && actionsOf(pad).includes('menu'))) lastReleased = performance.now();
  else if (performance.now() - lastReleased > HOLD_TO_STOP_MS && !isStopping.value) void stop();
}, 100);

// Steam does not report the end of its game, so the user's return to this window stands for it.
useWindowEvent('focus', () => session.isHandedOver && stop());
</script>

<template>
  <main class="screen">
    <EmptyState
      :icon="Gamepad2"
      :title="session.title"
      :text="`Playing in ${session.launcher}. To come back with a pad, hold its menu button, or Select and Start, for two seconds.`"
    >
      <button class="button primary" :disabled="isStopping" @click="stop">
        <Square />{{ session.isHandedOver ? 'Back to the library' : isStopping ? 'Stopping…' : 'Stop the game' }}
      </button>
    </EmptyState>
  </main>
</template>
