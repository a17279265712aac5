<script setup lang="ts">
import { CircleAlert, CircleCheck, Info, X } from '@lucide/vue';

import type { InboxReport } from '../../src-preload/contract.ts';
import { useApp } from './app.ts';
import IconButton from './IconButton.vue';

const emit = defineEmits<{ openReport: [report: InboxReport] }>();

const app = useApp();

function open(id: number, report: InboxReport): void {
  app.dismiss(id);
  emit('openReport', report);
}
</script>

<template>
  <div
    class="notices stack"
    :class="app.session ? 'over-game' : [`on-${app.screen}`, { 'over-bar': app.onTv }]"
    aria-live="polite"
    role="status"
  >
    <div v-for="{ id, title, text, isProblem, isNeutral, report } in app.notices" :key="id" class="notice row">
      <CircleAlert v-if="isProblem" class="bad" />
      <Info v-else-if="isNeutral" class="muted" />
      <CircleCheck v-else class="good" />
      <p class="grow" :title="text">
        <b v-if="title">{{ title }}: </b>{{ text }}
      </p>
      <button v-if="report && !app.session" class="button" @click="open(id, report)">Show</button>
      <IconButton :icon="X" label="Dismiss" @click="app.dismiss(id)" />
    </div>
  </div>
</template>

<style scoped>
.notices {
  position: fixed;
  z-index: 5;
  /* A screen's main buttons are at its right, above and below. */
  inset: auto auto 3.4rem 6.8rem;
  width: 27rem;
}
.over-bar {
  bottom: 6.8rem;
}
.on-welcome {
  inset: 1.2rem 1.2rem auto auto;
}
.over-game {
  /* Clear of the player's own button, and of the edge that a television cuts off. */
  inset: 4.4rem 1.2rem auto auto;
  width: 32rem;
  font-size: 1.2rem;
}
.notice {
  gap: 0.7rem;
  padding: 0.6rem 0.5rem 0.6rem 0.9rem;
  border-radius: var(--radius);
  background: var(--hover);
  box-shadow:
    0 0 0 0.07rem #ffffff1c,
    0 0.6rem 2rem #000a;
  overflow-wrap: anywhere;
}
/* While a dialog or a game's menu is open, notices move to the margin of 3rem that those leave above them. */
body:has([role='dialog']) .notices {
  inset: 0.2rem 1.2rem auto;
  flex-direction: row;
  justify-content: center;
  width: auto;
  height: 2.6rem;
  font-size: 0.87rem;
  line-height: 1.25;
  pointer-events: none;
  .notice {
    flex-shrink: 1;
    padding: 0 0.9rem;
    box-shadow: none;
  }
  p {
    flex-basis: auto;
    max-height: 2lh;
    overflow: hidden;
  }
  button {
    display: none;
  }
}
</style>
