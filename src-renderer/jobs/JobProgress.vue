<script setup lang="ts">
import { computed, ref, watch } from 'vue';

import type { Job, JobPhase } from '../../src-preload/contract.ts';
import { shareOf } from '../../src-preload/progress.ts';
import { call } from '../ui/api.ts';
import { bytes, duration, number } from '../ui/format.ts';

const props = defineProps<{
  /** Undefined in the moment before the runtime has listed it. */
  job?: Job;
  /** Names the job too, for a list of several. */
  showsTitle?: boolean;
  /** As high as a button, for a footer. */
  isCompact?: boolean;
}>();

const PHASES: Record<JobPhase, string> = {
  'reading DATs': 'Reading DATs',
  scanning: 'Identifying your files',
  comparing: 'Looking at the destination',
  waiting: 'Waiting for another run to finish',
  writing: 'Writing',
  renaming: 'Moving',
  verifying: 'Verifying the copies',
  restoring: 'Putting files back',
  checking: 'Checking that nothing has changed',
  indexing: 'Indexing',
  downloading: 'Downloading DATs',
  'asking GitHub': 'Fetching from GitHub',
};

const title = computed(() => {
  const { state, phase, operation } = props.job ?? {};
  if (state === 'waiting') return 'Waiting for another job to finish';
  if (operation === 'fetchArtwork') return 'Downloading box art';
  return phase ? PHASES[phase] : 'Getting ready';
});
const share = computed(() => (props.job?.state === 'waiting' ? 0 : shareOf(props.job?.progress)));
const amounts = computed(() => {
  const { done = 0, total = 0, bytes: moved = 0, totalBytes = 0 } = props.job?.progress ?? {};
  return [total && `${number(done)} of ${number(total)}`, totalBytes && `${bytes(moved)} of ${bytes(totalBytes)}`]
    .filter(Boolean)
    .join(' · ');
});

const secondsLeft = ref<number>();
let first = { phase: props.job?.phase, time: performance.now(), share: share.value ?? 0 };
watch(share, (now = 0) => {
  const time = performance.now();
  if (props.job?.phase !== first.phase || now < first.share) first = { phase: props.job?.phase, time, share: now };
  const elapsed = (time - first.time) / 1000;
  secondsLeft.value = elapsed > 0.7 && now > first.share ? (elapsed * (1 - now)) / (now - first.share) : undefined;
});

const cancelledId = ref<string>();
const isStopping = computed(() => !!props.job && props.job.id === cancelledId.value);
async function cancel({ id }: Job): Promise<void> {
  cancelledId.value = id;
  await call('cancelJob', id);
}
</script>

<template>
  <div class="job row" :class="{ compact: isCompact }">
    <div class="grow">
      <h2 v-if="showsTitle" class="clip">{{ job?.title }}</h2>
      <div class="row">
        <component :is="showsTitle ? 'span' : 'b'" class="grow clip">{{ isStopping ? 'Stopping' : title }}…</component>
        <span v-if="secondsLeft" class="muted small figures">about {{ duration(secondsLeft) }} left</span>
      </div>
      <div class="progress" role="progressbar" :aria-label="title" :aria-valuenow="share && Math.round(share * 100)">
        <div :class="{ unknown: share === undefined }" :style="{ width: `${(share ?? 0.3) * 100}%` }" />
      </div>
      <div v-if="!isCompact" class="muted small figures">{{ amounts }}&nbsp;</div>
    </div>
    <button class="button" :disabled="isStopping" @click="job && cancel(job)">Cancel</button>
  </div>
</template>

<style scoped>
.job {
  gap: 1.2rem;
}
.progress {
  margin: 0.4rem 0;
}
.compact .progress {
  margin: 0.2rem 0 0;
}
.unknown {
  animation: sweep 1.3s ease-in-out infinite;
}
@keyframes sweep {
  from {
    translate: -100% 0;
  }
  to {
    translate: 340% 0;
  }
}
</style>
