<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';

import { readPlayers } from '../../input/index.ts';
import { layers } from '../../input/layers.ts';
import { useApp } from '../../ui/app.ts';
import { useInterval, useWindowEvent } from '../../ui/scoped.ts';
import { useReaders } from './readers.ts';
import TagDisc from './TagDisc.vue';

// The on-screen reader's tag, while a game hides that reader.

/** Longer than a game asks for Select alone. */
const HOLD_MS = 1500;
const SHOW_MS = 5000;

const app = useApp();
const readers = useReaders();
/** It is remembered when taken off, so that it can be put back within the exit delay. */
const tag = shallowRef(readers.placed);
const isRecent = ref(false);
let fading = 0;
const isInSight = computed(() => isRecent.value || app.session?.kind !== 'builtin' || !layers.at(-1)?.takesKeys?.());

function show(): void {
  isRecent.value = true;
  clearTimeout(fading);
  fading = window.setTimeout(() => (isRecent.value = false), SHOW_MS);
}
watch(
  () => readers.placed?.uid,
  () => {
    tag.value = readers.placed ?? tag.value;
    show();
  },
  { immediate: true },
);

const toggle = (): unknown => tag.value && readers.place(readers.placed ? undefined : tag.value.uid);

// The pad belongs to the game, so it is only watched.
let heldSince: number | undefined;
useInterval(() => {
  if (!readPlayers().some((pad) => pad?.held.size === 1 && pad.held.has('select'))) heldSince = undefined;
  else if (performance.now() - (heldSince ??= performance.now()) > HOLD_MS) {
    heldSince = Infinity;
    toggle();
  }
}, 100);

useWindowEvent('keydown', ({ key, repeat }) => key === 'F8' && !repeat && toggle());
useWindowEvent('mousemove', show);
</script>

<template>
  <button v-if="tag && isInSight" class="button lying" tabindex="-1" @mousedown.prevent @click="toggle">
    <TagDisc :tag="tag" :class="{ off: !readers.placed }" />
    {{ readers.placed ? 'Take the tag off' : 'Put the tag back' }}
    <span class="muted">F8, or hold Select</span>
  </button>
</template>

<style scoped>
.lying {
  position: fixed;
  top: 1.2rem;
  left: 1.2rem;
  padding-left: 0.5rem;
}
.disc {
  font-size: 1.6rem;
}
.off {
  opacity: 0.35;
}
</style>
