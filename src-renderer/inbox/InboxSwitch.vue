<script setup lang="ts">
import { CircleAlert, CirclePause, Eye, Hourglass, LoaderCircle } from '@lucide/vue';
import { type Component, computed, ref } from 'vue';

import type { InboxState } from '../../src-preload/contract.ts';
import { useProfiles } from '../sort/profiles.ts';
import { useApp } from '../ui/app.ts';
import { count } from '../ui/format.ts';
import ToggleSwitch from '../ui/ToggleSwitch.vue';
import { useInboxes } from './inboxes.ts';
import InboxQuestion from './InboxQuestion.vue';

const app = useApp();
const profiles = useProfiles();
const inboxes = useInboxes();
const dats = profiles.option<string[]>('dat');
const inputs = profiles.option<string[]>('input');
const isAsking = ref(false);

const lacking = computed(() => {
  if (dats.value.length === 0) return 'This needs a DAT, to tell a finished download from half of one.';
  return inputs.value.length > 0 && profiles.current.folder ? '' : 'This needs a ROM folder and a destination.';
});

/** Only the answer to the question switches it on. */
function toggle(isOn?: boolean): void {
  isAsking.value = !!isOn;
  if (isOn) return;
  profiles.current.watch = false;
  delete profiles.current.agreed;
}

function describe(state: InboxState): { icon: Component; text: string; mayReview?: boolean } {
  switch (state.kind) {
    case 'watching': {
      const held = ` It leaves alone ${count(state.held, 'file')} of a run that you undid or stopped.`;
      return { icon: Eye, text: `Watching.${state.held > 0 ? held : ''}`, mayReview: state.held > 0 };
    }
    case 'sorting':
      return { icon: LoaderCircle, text: 'Sorting what has come.' };
    case 'paused':
      return { icon: CirclePause, text: `Paused: ${state.reason}.`, mayReview: true };
    case 'no-destination':
      return { icon: Hourglass, text: `Waiting for its destination: ${state.folder} is not there.`, mayReview: true };
    case 'interrupted-run':
      return { icon: Hourglass, text: `Waiting for your answer: run ${state.run} was interrupted.` };
    case 'sweep':
      return {
        icon: Hourglass,
        text: `Waiting for your answer: Clean would take most of ${state.folder}.`,
        mayReview: true,
      };
    case 'retrying':
      return { icon: CircleAlert, text: `It failed, and will try again. ${state.reason}`, mayReview: true };
  }
}

const state = computed(() => (profiles.current.watch ? inboxes.states.get(profiles.current.name) : undefined));
const status = computed(() => state.value && describe(state.value));
const lastReport = computed(() => inboxes.lastReports.get(profiles.current.name));
</script>

<template>
  <ToggleSwitch
    :model-value="profiles.current.watch"
    label="Watch the ROM folders as an inbox"
    :hint="lacking || 'While Cartwright is open, new files are sorted as they come. You see a preview first.'"
    :disabled="!!lacking && !profiles.current.watch"
    @update:model-value="toggle"
  />
  <div v-if="status" class="callout small status" role="group" aria-label="State of the inbox">
    <component :is="status.icon" :class="{ spinning: state?.kind === 'sorting', bad: state?.kind === 'retrying' }" />
    <div class="grow stack">
      <p aria-live="polite">{{ status.text }}</p>
      <div class="row wrap actions">
        <button v-if="status.mayReview && !lacking" class="button" @click="isAsking = true">Review and go on</button>
        <button v-if="state?.kind === 'interrupted-run'" class="button" @click="app.screen = 'history'">
          Answer in History
        </button>
        <button v-if="lastReport" class="button" @click="inboxes.openReport = lastReport">What it did last</button>
      </div>
    </div>
  </div>
  <InboxQuestion v-if="isAsking" @close="isAsking = false" />
</template>

<style scoped>
.status {
  align-items: flex-start;
  overflow-wrap: anywhere;
}
.status > svg {
  margin-top: 0.15rem;
}
.status .stack {
  gap: 0.5rem;
}
.actions:not(:has(button)) {
  display: none;
}
</style>
