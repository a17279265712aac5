<script setup lang="ts">
import { computed, ref, watch } from 'vue';

import type { Result, RunSummary } from '../../src-preload/contract.ts';
import { call } from '../ui/api.ts';
import { asyncValue } from '../ui/async-value.ts';
import { count, dateTime, number } from '../ui/format.ts';
import LoadingState from '../ui/LoadingState.vue';
import ModalDialog from '../ui/ModalDialog.vue';
import PathText from '../ui/PathText.vue';
import SearchField from '../ui/SearchField.vue';
import { searchable, wordsTest } from '../ui/text-search.ts';
import VirtualRows from '../ui/VirtualRows.vue';
import { describeTally } from './runs.ts';

type RunFile = Result<'runFiles'>['files'][number];

const PAGE = 10_000;
const ACTIONS = { write: 'Written', replace: 'Replaced', link: 'Linked', rename: 'Moved', remove: 'Removed' };
const STATES = {
  pending: 'Not done',
  ready: 'Not finished',
  failed: 'Failed',
  undone: 'Undone',
  skipped: 'Done by a later run',
};

const { run } = defineProps<{ run: RunSummary }>();
defineEmits<{ close: [] }>();

const query = ref('');
const files = asyncValue(async () => {
  const all: RunFile[] = [];
  for (;;) {
    const page = await call('runFiles', { run: run.id, offset: all.length, limit: PAGE });
    all.push(...page.files);
    if (all.length >= page.total) return all;
  }
});
watch(() => run.state, files.refresh, { immediate: true });

const texts = computed(() => files.value!.map(({ path, from = '' }) => searchable(`${path} ${from}`)));
const shown = computed(() => {
  const test = wordsTest(query.value);
  return files.value?.filter((_, at) => !test || test(texts.value[at]!)) ?? [];
});
const stateOf = ({ state, action }: RunFile): string => (state === 'done' ? ACTIONS[action] : STATES[state]);
</script>

<template>
  <ModalDialog
    :title="run.title"
    :text="`Run ${run.id} · ${dateTime(run.started)} · ${describeTally(run.tally)}`"
    vast
    @close="$emit('close')"
  >
    <SearchField v-model="query" label="Find a file" />
    <LoadingState v-if="!files.value" :source="files" what="the files" />
    <p v-else-if="shown.length === 0" class="grow muted">
      {{ query ? 'No file has that name.' : 'This run has no files.' }}
    </p>
    <VirtualRows v-else v-slot="{ index }" :key="query" :count="shown.length" :height="3.1" label="Files">
      <div v-for="file in [shown[index]!]" :key="file.path" class="row">
        <div class="grow">
          <PathText :path="file.path" />
          <p v-if="file.problem" class="clip bad small" :title="file.problem">{{ file.problem }}</p>
          <p v-else-if="file.from" class="row muted small">
            <span class="from">from</span><PathText :path="file.from" />
          </p>
        </div>
        <span class="outcome" :class="file.state === 'failed' ? 'bad' : 'muted'">{{ stateOf(file) }}</span>
      </div>
    </VirtualRows>
    <footer class="row">
      <span v-if="files.value" class="grow muted small" role="status">
        {{ query && `${number(shown.length)} of` }} {{ count(files.value.length, 'file') }}
      </span>
      <button class="button primary" data-first @click="$emit('close')">Close</button>
    </footer>
  </ModalDialog>
</template>

<style scoped>
.from {
  flex: none;
}
</style>
