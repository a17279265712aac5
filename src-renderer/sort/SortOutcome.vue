<script setup lang="ts">
import { CircleAlert, CircleCheck, CirclePause, Disc3 } from '@lucide/vue';
import { computed } from 'vue';

import type { SortOutcome } from '../../src-preload/contract.ts';
import { describeTally } from '../history/runs.ts';
import { useApp } from '../ui/app.ts';
import EmptyState from '../ui/EmptyState.vue';
import ProblemList from '../ui/ProblemList.vue';
import { describeSaving } from './saving.ts';

const props = defineProps<{ outcome: SortOutcome }>();
const app = useApp();

const saving = computed(() => props.outcome.chdSaving && describeSaving(props.outcome.chdSaving));
const view = computed(() => {
  const { state, tally, reports, id } = props.outcome;
  const done = [`${describeTally(tally)}.`, ...reports.map((file) => `Wrote ${file}.`)].join(' ');
  const rest = id === undefined ? '' : ' You can finish or undo this run from History.';
  if (state === 'done') return { icon: CircleCheck, title: 'Sorted', text: done };
  if (state === 'stopped') return { icon: CirclePause, title: 'Stopped', text: done + rest };
  return {
    icon: CircleAlert,
    title: 'Some files were not sorted',
    text: `${done} Their originals are untouched.${rest}`,
    isProblem: true,
  };
});
</script>

<template>
  <EmptyState v-bind="view">
    <button class="button primary" @click="app.screen = 'library'">Open the library</button>
    <button v-if="outcome.id !== undefined" class="button" @click="app.screen = 'history'">See it in History</button>
  </EmptyState>
  <div v-if="saving" class="callout" role="note">
    <Disc3 />
    <div>
      <b>{{ saving.title }}</b>
      <p class="small">{{ saving.text }}</p>
    </div>
  </div>
  <ProblemList :lines="outcome.problems.map(({ path, reason }) => `${path}: ${reason}`)" />
</template>
