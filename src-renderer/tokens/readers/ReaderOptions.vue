<script setup lang="ts">
import { Plus, X } from '@lucide/vue';
import { computed } from 'vue';

import { useApp } from '../../ui/app.ts';
import ChoiceChips from '../../ui/ChoiceChips.vue';
import IconButton from '../../ui/IconButton.vue';
import PathText from '../../ui/PathText.vue';
import ToggleSwitch from '../../ui/ToggleSwitch.vue';
import { type Connection, KINDS } from './kinds.ts';
import { useReaders } from './readers.ts';

defineEmits<{ add: [] }>();

const MODES = [
  ['tap', 'Tap'],
  ['hold', 'Hold'],
] as const;
const ABOUT = {
  tap: 'A game goes on when its token is taken away.',
  hold: 'Taking a token away stops its game, as with a cartridge.',
};
const DELAYS = [0, 2, 5, 15];

const app = useApp();
const readers = useReaders();
const options = computed(() => app.settings.readers);
const delay = computed({
  get: () => String(options.value.exitDelay),
  set: (seconds) => (options.value.exitDelay = Number(seconds)),
});
// One from the settings file may be none of ours.
const delays = computed(() =>
  [...new Set([...DELAYS, options.value.exitDelay])]
    .sort((a, b) => a - b)
    .map((seconds) => [String(seconds), seconds === 0 ? 'At once' : `${seconds} s`] as const),
);

const isAttached = (wanted: Connection): boolean =>
  readers.all.some(({ driver, path }) => driver === wanted.driver && path === wanted.path);
</script>

<template>
  <div class="scroll stack">
    <section class="card stack" aria-label="Tapping">
      <h2>Tapping</h2>
      <ChoiceChips v-model="options.mode" label="Mode" :choices="MODES" />
      <p class="muted small about">{{ ABOUT[options.mode] }}</p>
      <ChoiceChips v-if="options.mode === 'hold'" v-model="delay" label="Exit delay" :choices="delays" />
      <ToggleSwitch v-model="options.sound" label="Play a sound" />
    </section>
    <section class="card stack" aria-label="Finding readers">
      <h2>Finding readers</h2>
      <ToggleSwitch v-model="options.pcsc" label="Use PC/SC readers" hint="The ACR122U and the like." />
      <ToggleSwitch
        v-model="options.findPn532"
        label="Look for a PN532"
        hint="Greets USB serial ports, which resets some other devices."
      />
      <ul v-if="options.connect.length > 0" class="inset" aria-label="Added readers">
        <li v-for="(one, at) in options.connect" :key="at" class="row">
          <div class="grow">
            {{ KINDS[one.driver].name }}
            <span class="small" :class="isAttached(one) ? 'good' : 'muted'">
              · {{ isAttached(one) ? 'attached' : 'not attached' }}
            </span>
            <PathText class="muted small" :path="one.path" />
          </div>
          <IconButton :icon="X" :label="`Remove ${one.path}`" @click="options.connect.splice(at, 1)" />
        </li>
      </ul>
      <button class="button" @click="$emit('add')"><Plus />Add a reader…</button>
    </section>
  </div>
</template>

<style scoped>
.about {
  margin-top: -0.35rem;
}
li {
  padding: 0.4rem 0.3rem 0.4rem 0.75rem;
}
li + li {
  border-top: 0.07rem solid var(--panel);
}
</style>
