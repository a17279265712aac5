<script setup lang="ts">
import { CircleAlert } from '@lucide/vue';

import type { AsyncValue } from './async-value.ts';
import BusyState from './BusyState.vue';
import EmptyState from './EmptyState.vue';

/** Shows that `source` is loading, or why it failed. `what` is as in "the playlists". */
defineProps<{ source: AsyncValue<unknown>; what: string }>();
</script>

<template>
  <EmptyState
    v-if="source.failure"
    :icon="CircleAlert"
    :title="`Could not read ${what}`"
    :text="source.failure"
    is-problem
  >
    <button class="button" @click="source.refresh()">Try again</button>
  </EmptyState>
  <BusyState v-else :text="`Reading ${what}…`" />
</template>
