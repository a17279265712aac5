<script setup lang="ts">
import { CircleAlert, CircleCheck, CirclePause, Eye, Upload } from '@lucide/vue';
import { computed } from 'vue';

import { describeTally } from '../../history/runs.ts';
import { useApp } from '../../ui/app.ts';
import EmptyState from '../../ui/EmptyState.vue';
import JobProgress from '../../jobs/JobProgress.vue';
import { useJob } from '../../jobs/jobs.ts';
import ProblemList from '../../ui/ProblemList.vue';
import { useMisters } from '../misters.ts';
import { useSync } from './sync.ts';
import SyncPreview from './SyncPreview.vue';

const app = useApp();
const sync = useSync();
const misters = useMisters();
const job = useJob(['previewSync', 'applySync'], { test: misters.isForDevice });

const canSend = computed(() => !!sync.preview?.writes && sync.preview.obstacles.length === 0);
const status = computed(
  () => sync.preview && (sync.preview.writes > 0 ? 'Nothing has been sent yet.' : 'There is nothing to send.'),
);
const ending = computed(() => {
  const { state, tally, isLost } = sync.outcome!;
  const text = `${describeTally(tally)}.`;
  const rest = `${text} No game is there in part. Preview and send again to go on from here.`;
  if (state === 'done') return { icon: CircleCheck, title: 'Sent', text };
  if (isLost) return { icon: CircleAlert, title: 'The connection was lost', text: rest, isProblem: true };
  if (state === 'stopped') return { icon: CirclePause, title: 'Stopped', text: rest };
  return { icon: CircleAlert, title: 'Some games were not sent', text: rest, isProblem: true };
});
</script>

<template>
  <section class="card stack" aria-label="Preview">
    <div v-if="job" class="grow centre"><JobProgress :job /></div>
    <template v-else>
      <EmptyState v-if="sync.failure" :icon="CircleAlert" title="That did not work" :text="sync.failure" is-problem />
      <SyncPreview v-else-if="sync.preview" :preview="sync.preview" />
      <template v-else-if="sync.outcome">
        <EmptyState v-bind="ending">
          <button v-if="sync.outcome.id !== undefined" class="button" @click="app.screen = 'history'">
            See it in History
          </button>
        </EmptyState>
        <ProblemList :lines="sync.outcome.problems.map(({ path, reason }) => `${path}: ${reason}`)" />
      </template>
      <EmptyState
        v-else
        :icon="Upload"
        title="Fill the card"
        :text="
          sync.isChosen
            ? 'The preview shows what would travel, and whether it fits. It changes nothing.'
            : 'Choose what to send. Only what the MiSTer lacks will travel.'
        "
      />
      <footer class="row actions-bar">
        <span class="grow muted small">{{ status }}</span>
        <button
          class="button"
          :class="{ primary: !canSend && !sync.outcome }"
          :disabled="!sync.isChosen"
          @click="sync.makePreview()"
        >
          <Eye />Preview
        </button>
        <button class="button" :class="{ primary: canSend }" :disabled="!canSend" @click="sync.send">
          <Upload />Send
        </button>
      </footer>
    </template>
  </section>
</template>
