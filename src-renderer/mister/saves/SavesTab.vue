<script setup lang="ts">
import { ArchiveRestore, FolderOpen, Save as SaveIcon, SearchX } from '@lucide/vue';
import { computed, nextTick, ref, shallowRef, watch } from 'vue';

import type { Save } from '../../../src-preload/contract.ts';
import { focus } from '../../input/index.ts';
import { call, isCancelled } from '../../ui/api.ts';
import { useApp } from '../../ui/app.ts';
import { asyncValue } from '../../ui/async-value.ts';
import LoadingState from '../../ui/LoadingState.vue';
import EmptyState from '../../ui/EmptyState.vue';
import { baseName, count, dateTime } from '../../ui/format.ts';
import JobProgress from '../../jobs/JobProgress.vue';
import { useJob } from '../../jobs/jobs.ts';
import ProblemList from '../../ui/ProblemList.vue';
import VirtualRows from '../../ui/VirtualRows.vue';
import { useMisters } from '../misters.ts';
import { backupReport, restoreReport, type SavesReport } from './reports.ts';
import VersionsDialog from './VersionsDialog.vue';

const app = useApp();
const misters = useMisters();
const { id, name } = misters.device!;
const list = asyncValue(() => call('misterSaves', id));
void list.refresh();

const query = ref('');
const opened = shallowRef<Save>();
const report = shallowRef<SavesReport>();
const isWorking = ref(false);
// A job that was begun before this tab was last opened ends with a notice.
const job = useJob(['backUpSaves', 'restoreSaves'], { test: misters.isForDevice, showsResult: () => isWorking.value });
watch(job, (now) => now || list.refresh());
const isBusy = computed(() => isWorking.value || !!job.value);
const shown = computed(
  () => list.value?.saves.filter(({ path }) => path.toLowerCase().includes(query.value.trim().toLowerCase())) ?? [],
);

function describe({ path, versions }: Save): string {
  const [top, ...folders] = path.split('/').slice(0, -1);
  return [...folders, top === 'saves' ? 'Save' : 'Save state', count(versions.length, 'version')].join(' · ');
}

async function work(start: () => Promise<SavesReport>): Promise<void> {
  if (isBusy.value) return;
  isWorking.value = true;
  report.value = undefined;
  opened.value = undefined;
  report.value = await start().catch((error: Error) =>
    isCancelled(error) ? undefined : { text: error.message, lines: [], isProblem: true },
  );
  if (report.value?.isProblem) void misters.check(id);
  await list.refresh();
  isWorking.value = false;
  await nextTick();
  // The button that had the focus may have gone with the empty state or the progress bar.
  if (document.activeElement === document.body) focus(document.getElementById('back-up-saves'));
}

const backUp = (): Promise<void> => work(async () => backupReport(await call('backUpSaves', id)));
const restore = (save?: string, version?: number): Promise<void> =>
  work(async () => restoreReport(await call('restoreSaves', { id, save, version })));

async function restoreAll(): Promise<void> {
  const text = 'Each save goes back to how it was last backed up. Any newer progress is first kept as another version.';
  if (!isBusy.value && (await app.confirm({ title: `Restore all saves on ${name}?`, text, yes: 'Restore' })))
    await restore();
}
</script>

<template>
  <section class="stack grow" aria-label="Saves">
    <div v-if="list.value?.saves.length" class="row wrap">
      <button id="back-up-saves" class="button primary" data-first :aria-disabled="isBusy" @click="backUp">
        <SaveIcon />Back up now
      </button>
      <button class="button" :aria-disabled="isBusy" @click="restoreAll"><ArchiveRestore />Restore all</button>
      <button class="button" @click="call('showInFolder', list.value.folder)"><FolderOpen />Show the files</button>
      <input v-model="query" class="input grow" type="search" aria-label="Find a save" placeholder="Find a save" />
    </div>
    <JobProgress v-if="isBusy" class="card" :job />
    <template v-else-if="report">
      <p class="callout" :class="{ problem: report.isProblem }" :role="report.isProblem ? 'alert' : 'status'">
        {{ report.text }}
      </p>
      <ProblemList class="lines" :lines="report.lines" />
    </template>
    <LoadingState v-if="!list.value" :source="list" what="the backups" />
    <EmptyState
      v-else-if="list.value.saves.length === 0"
      :icon="SaveIcon"
      title="Keep your progress safe"
      :text="`Copy the saves and save states of ${name} to this computer. Every version is kept, and any can be put back.`"
    >
      <button id="back-up-saves" class="button primary" data-first :aria-disabled="isBusy" @click="backUp">
        <SaveIcon />Back up now
      </button>
    </EmptyState>
    <EmptyState v-else-if="shown.length === 0" :icon="SearchX" title="No save has that name" />
    <template v-else>
      <p class="muted small">
        {{ count(shown.length, 'save') }}
        <template v-if="list.value.lastBackup"
          >· last backup {{ dateTime(Date.parse(list.value.lastBackup)) }}</template
        >
      </p>
      <VirtualRows v-slot="{ index }" :count="shown.length" :height="3.3" label="Backed-up saves">
        <button class="save row" @click="opened = shown[index]">
          <b class="grow clip">{{ baseName(shown[index]!.path) }}</b>
          <span class="muted small">{{ describe(shown[index]!) }}</span>
        </button>
      </VirtualRows>
    </template>
    <VersionsDialog v-if="opened" :save="opened" @close="opened = undefined" @restore="restore(opened.path, $event)" />
  </section>
</template>

<style scoped>
.button[aria-disabled='true'] {
  opacity: 0.45;
}
.input {
  flex-basis: 10rem;
}
.lines {
  flex: none;
  max-height: 7rem;
  background: var(--panel);
}
.save {
  width: 100%;
  height: 2.9rem;
  padding: 0 1rem;
  border-radius: var(--radius);
  background: var(--panel);
  text-align: left;
  white-space: nowrap;
  outline-offset: -0.15rem;
}
.save:hover {
  background: var(--raised);
}
</style>
