<script setup lang="ts">
import { ListChecks, LoaderCircle } from '@lucide/vue';
import { ref } from 'vue';

import { useRuns } from '../history/runs.ts';
import EmptyState from '../ui/EmptyState.vue';
import ModalDialog from '../ui/ModalDialog.vue';
import JobProgress from './JobProgress.vue';
import JobRow from './JobRow.vue';
import { useJobs } from './jobs.ts';

// The button in the menu that opens the list of running and finished jobs.
defineOptions({ inheritAttrs: false });

const jobs = useJobs();
const runs = useRuns();
const isOpen = ref(false);
</script>

<template>
  <button v-bind="$attrs" aria-haspopup="dialog" @click="isOpen = true">
    <template v-if="jobs.active.length > 0">
      <LoaderCircle class="spinning accent" /><span class="accent">Jobs · {{ jobs.active.length }}</span>
    </template>
    <template v-else><ListChecks />Jobs</template>
  </button>
  <ModalDialog v-if="isOpen" title="Jobs" wide @close="isOpen = false">
    <div v-if="jobs.active.length + jobs.finished.length === 0">
      <EmptyState
        :icon="ListChecks"
        title="No jobs yet"
        text="Sorts, downloads, transfers and backups are listed here, while they run and afterwards."
      />
    </div>
    <ul v-else class="scroll stack ring-inside" aria-label="Jobs" tabindex="0">
      <li v-for="job in jobs.active" :key="job.id" class="inset"><JobProgress :job shows-title /></li>
      <JobRow v-for="job in jobs.finished" :key="job.id" class="inset" :job>
        <button v-if="job.run" class="button" :aria-label="`Files of run ${job.run}`" @click="runs.openedId = job.run">
          Files
        </button>
      </JobRow>
    </ul>
    <footer class="row"><button class="button primary" data-first @click="isOpen = false">Close</button></footer>
  </ModalDialog>
</template>

<style scoped>
li {
  padding: 0.7rem 0.9rem;
}
</style>
