<script setup lang="ts">
import { ChevronRight, CircleAlert, History, Play, Trash2, Undo2 } from '@lucide/vue';
import { computed, ref } from 'vue';

import type { RunSummary } from '../../src-preload/contract.ts';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import EmptyState from '../ui/EmptyState.vue';
import { bytes, dateTime } from '../ui/format.ts';
import JobProgress from '../jobs/JobProgress.vue';
import JobRow from '../jobs/JobRow.vue';
import { useJobs } from '../jobs/jobs.ts';
import { describeTally, useRuns } from './runs.ts';
import { describeOutlook } from './undo-question.ts';

const STATES: Record<RunSummary['state'], { name: string; tone?: string; undo?: true; resume?: true }> = {
  running: { name: 'Running' },
  done: { name: 'Done', tone: 'good', undo: true },
  failed: { name: 'Partly failed', tone: 'bad', undo: true, resume: true },
  stopped: { name: 'Stopped', undo: true, resume: true },
  interrupted: { name: 'Interrupted', tone: 'bad', undo: true, resume: true },
  undoing: { name: 'Being undone' },
  'undo-interrupted': { name: 'Undo interrupted', tone: 'bad', undo: true },
  undone: { name: 'Undone', tone: 'muted' },
  'partly-undone': { name: 'Partly undone', undo: true },
};
const PAGE = 50;
/** These jobs run beside an undo, so they do not hold up this screen's buttons. */
const DOWNLOADS = ['downloadDats', 'fetchArtwork'];

const app = useApp();
const runs = useRuns();
const jobs = useJobs();
const isBusy = computed(() => jobs.active.some(({ operation }) => !DOWNLOADS.includes(operation)));
/** The runs, and among them the finished jobs that made no run, newest first. */
const rows = computed(() =>
  [...(runs.all ?? []), ...jobs.finished.filter(({ run }) => run === undefined)].sort((a, b) => b.started - a.started),
);
const shown = ref(PAGE);
const kept = computed(() => runs.all?.filter(({ tally }) => tally.keptFiles > 0) ?? []);
const keptBytes = computed(() => kept.value.reduce((sum, { tally }) => sum + tally.keptBytes, 0));
void runs.refresh();

async function undo({ id, tally }: RunSummary): Promise<void> {
  const outlook = await call('undoOutlook', id);
  const { text, lines } = describeOutlook(outlook);
  const isTooLate = outlook.lost.length > 0 && outlook.reversible + outlook.unreachable.length === 0;
  const title = isTooLate ? `Run ${id} can no longer be undone` : `Undo run ${id}?`;
  const yes = isTooLate ? undefined : lines.length > 0 ? 'Undo the rest' : 'Undo';
  if (await app.confirm({ title, text: `${describeTally(tally)}.\n\n${text}`, lines, yes })) await runs.undo(id);
}
</script>

<template>
  <div class="screen">
    <header>
      <h1 class="grow">History</h1>
      <template v-if="kept.length > 0">
        <span class="muted">Undo keeps {{ bytes(keptBytes) }}</span>
        <button class="button" :disabled="isBusy" @click="runs.empty(keptBytes)"><Trash2 />Empty</button>
      </template>
    </header>
    <JobProgress v-for="job in jobs.active" :key="job.id" class="card" :job shows-title />
    <EmptyState
      v-if="runs.failure"
      :icon="CircleAlert"
      title="The history cannot be read"
      :text="runs.failure"
      is-problem
    />
    <EmptyState
      v-else-if="runs.all && rows.length === 0"
      :icon="History"
      title="No runs yet"
      text="Every sort, and every change to a MiSTer’s card, is listed here and can be undone."
    >
      <button class="button primary" @click="app.screen = 'sort'">Sort my ROMs</button>
    </EmptyState>
    <ul v-else class="scroll stack grow ring-inside" aria-label="Runs" tabindex="0">
      <template v-for="run in rows.slice(0, shown)" :key="run.id">
        <JobRow v-if="'operation' in run" class="card" :job="run" />
        <li v-else class="card row">
          <button class="grow open" :title="run.command" aria-haspopup="dialog" @click="runs.openedId = run.id">
            <h2 class="row">
              <span class="clip">{{ run.title }}</span><ChevronRight class="muted" />
            </h2>
            <p class="muted small">
              Run {{ run.id }}{{ run.origin === 'inbox' ? ', by an inbox' : '' }} · {{ dateTime(run.started) }} ·
              {{ describeTally(run.tally) }}
              <template v-if="run.tally.keptFiles > 0"> · undo keeps {{ bytes(run.tally.keptBytes) }}</template>
            </p>
          </button>
          <span class="outcome" :class="STATES[run.state].tone">{{ STATES[run.state].name }}</span>
          <button v-if="run.tally.failed > 0" class="button" @click="runs.showFailures(run.id)">Details</button>
          <button
            v-if="run.state.endsWith('interrupted')"
            class="button"
            :disabled="isBusy"
            @click="call('dismiss', run.id)"
          >
            Leave it
          </button>
          <button
            v-if="STATES[run.state].resume && !run.isOpen"
            class="button"
            :disabled="isBusy"
            @click="runs.resume(run.id)"
          >
            <Play />Finish
          </button>
          <button
            v-if="STATES[run.state].undo"
            class="button"
            :aria-label="`Undo run ${run.id}`"
            :disabled="isBusy"
            @click="undo(run)"
          >
            <Undo2 />Undo
          </button>
        </li>
      </template>
      <li v-if="rows.length > shown">
        <button class="button" @click="shown += PAGE">Show older runs</button>
      </li>
    </ul>
  </div>
</template>

<style scoped>
.open {
  border-radius: var(--radius);
}
.open:hover h2 {
  color: var(--accent);
}
</style>
