<script setup lang="ts">
import type { Job } from '../../src-preload/contract.ts';
import { dateTime } from '../ui/format.ts';

/** Shows a finished job as a row of a list. */
defineProps<{ job: Job }>();
</script>

<template>
  <li class="row">
    <div class="grow">
      <h2 class="clip" :title="job.title">{{ job.title }}</h2>
      <p class="muted small">
        {{ dateTime(job.started) }}<template v-if="job.message !== 'Cancelled.'"> · {{ job.message }}</template>
      </p>
    </div>
    <b v-if="job.state === 'failed'" class="outcome bad">Failed</b>
    <b v-else-if="job.state === 'cancelled'" class="outcome muted">Cancelled</b>
    <b v-else class="outcome good">Finished</b>
    <slot />
  </li>
</template>

<style scoped>
p {
  overflow-wrap: anywhere;
}
</style>
