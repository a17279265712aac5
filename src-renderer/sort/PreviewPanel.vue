<script setup lang="ts">
import { CircleAlert, Eye, FolderTree, Play } from '@lucide/vue';
import { computed } from 'vue';

import EmptyState from '../ui/EmptyState.vue';
import JobProgress from '../jobs/JobProgress.vue';
import { useJob } from '../jobs/jobs.ts';
import ConsolesButton from './ConsolesButton.vue';
import KeepButton from './KeepButton.vue';
import PreviewResult from './PreviewResult.vue';
import { useProfiles } from './profiles.ts';
import { useSort } from './sort.ts';
import SortOutcome from './SortOutcome.vue';

const sort = useSort();
const profiles = useProfiles();
const verbs = profiles.option<string[]>('verbs');
const job = useJob(['preview', 'apply'], { test: ({ profile }) => profile === profiles.current.name });

const isFresh = computed(() => !!sort.preview && !sort.whyStale && !job.value);
const hasWork = computed(
  () => !!sort.preview?.totals.operations || verbs.value.some((verb) => /report|dat$/.test(verb)),
);
const canApply = computed(() => isFresh.value && hasWork.value && sort.preview!.obstacles.length === 0);
const status = computed(() => {
  if (!sort.preview) return sort.outcome || sort.failure ? (sort.lacking ?? '') : '';
  if (sort.whyStale) return sort.lacking || sort.whyStale;
  return hasWork.value ? 'Nothing has been written yet.' : 'There is nothing to do.';
});
</script>

<template>
  <section class="card stack" aria-label="Preview">
    <div v-if="job && !sort.preview" class="grow centre"><JobProgress :job /></div>
    <template v-else>
      <EmptyState v-if="sort.failure" :icon="CircleAlert" title="That did not work" :text="sort.failure" is-problem />
      <SortOutcome v-else-if="sort.outcome" :outcome="sort.outcome" />
      <PreviewResult v-else-if="sort.preview" :preview="sort.preview" :kept-view="sort.view">
        <template #tools><ConsolesButton v-if="sort.systems.length > 0" /></template>
        <template #action="{ overrule }"><KeepButton :overrule /></template>
      </PreviewResult>
      <EmptyState
        v-else
        :icon="FolderTree"
        title="See it before it happens"
        :text="
          sort.lacking ?? 'The preview shows where each file would go, and why any is left out. It changes nothing.'
        "
      />
      <footer class="row actions-bar">
        <JobProgress v-if="job" class="grow" :job is-compact />
        <span v-else class="grow small" :class="sort.preview && sort.whyStale ? 'accent' : 'muted'" role="status">{{
          status
        }}</span>
        <button
          class="button"
          :class="{ primary: !canApply && !sort.outcome }"
          :disabled="!!sort.lacking"
          @click="sort.makePreview"
        >
          <Eye />Preview
        </button>
        <button class="button" :class="{ primary: canApply }" :disabled="!canApply" @click="sort.apply">
          <Play />Apply
        </button>
      </footer>
    </template>
  </section>
</template>
