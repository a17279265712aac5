<script setup lang="ts">
import { ClipboardPaste, Download, Pencil, Plus, Puzzle, RefreshCw, Trash2 } from '@lucide/vue';
import { computed, reactive, ref, watch } from 'vue';

import type { AddonRequest, AddonResult, AddonStatus } from '../../../src-preload/contract.ts';
import { call } from '../../ui/api.ts';
import { useApp } from '../../ui/app.ts';
import { asyncValue } from '../../ui/async-value.ts';
import LoadingState from '../../ui/LoadingState.vue';
import EmptyState from '../../ui/EmptyState.vue';
import JobProgress from '../../jobs/JobProgress.vue';
import { useJob } from '../../jobs/jobs.ts';
import { useMisters } from '../misters.ts';
import AddonEditor from './AddonEditor.vue';

const app = useApp();
const misters = useMisters();
const device = misters.device!.id;
let isChanging = false;
const job = useJob(['changeAddons'], { test: misters.isForDevice, showsResult: () => isChanging });
const results = reactive(new Map<string, AddonResult>());
const editing = ref<{ addon?: AddonStatus; isPasting?: boolean }>();
/** Why the device could not be asked, in which case the list is shown by itself. */
const unreached = ref('');
const addons = asyncValue(async () => {
  await app.saved();
  unreached.value = '';
  return call('addons', device).catch((error: Error) => {
    unreached.value = error.message;
    return call('addons');
  });
});
const hasInstalled = computed(() => addons.value?.some(({ installed }) => installed));
watch(
  () => JSON.stringify(app.settings.addons),
  () => {
    results.clear();
    void addons.refresh();
  },
  { immediate: true },
);
watch(job, (now) => now || isChanging || addons.refresh());

async function change(action: AddonRequest['action'], addon?: AddonStatus): Promise<void> {
  // The buttons stay enabled meanwhile, or a pad would lose its place.
  if (job.value) return;
  if (action === 'remove') {
    const text = 'Files that you or the add-on made are kept. History can undo this.';
    if (!(await app.confirm({ title: `Remove ${addon!.name}?`, text, yes: 'Remove' }))) return;
  }
  isChanging = true;
  try {
    const done = await call('changeAddons', { device, action, names: addon ? [addon.name] : [] });
    if (action !== 'check') await addons.refresh();
    for (const result of done) results.set(result.name, result);
  } catch (error) {
    app.complain(error);
  }
  isChanging = false;
}

function stateOf({ name, installed }: AddonStatus): string {
  const { outcome, version } = results.get(name) ?? {};
  const now = installed ? `${installed} installed` : unreached.value ? '' : 'Not installed';
  if (outcome === 'available') return `${now} · ${version} available`;
  return outcome === 'current' ? `${now} · up to date` : now;
}

const problemOf = ({ name, problem }: AddonStatus): string | undefined => problem ?? results.get(name)?.problem;
</script>

<template>
  <div class="stack grow">
    <div class="row wrap">
      <button class="button" @click="change('check')"><RefreshCw />Check for updates</button>
      <button v-if="hasInstalled" class="button" @click="change('update')"><Download />Update all</button>
      <span class="grow" />
      <button class="button" @click="editing = { isPasting: true }"><ClipboardPaste />Paste lines</button>
      <button class="button" @click="editing = {}"><Plus />Add</button>
    </div>
    <JobProgress v-if="job" class="card" :job />
    <div v-if="unreached" class="callout problem row" role="alert">
      <span class="grow">{{ unreached }}</span>
      <button class="button" @click="addons.refresh()">Try again</button>
    </div>
    <LoadingState v-if="!addons.value" :source="addons" what="the add-ons" />
    <EmptyState
      v-else-if="addons.value.length === 0"
      :icon="Puzzle"
      title="No add-ons on the list"
      text="Add a program for the MiSTer by its repository on GitHub."
    />
    <ul v-else class="scroll stack grow" aria-label="Add-ons">
      <li v-for="addon in addons.value" :key="addon.position ?? addon.name" class="card" :aria-label="addon.name">
        <div class="row">
          <div class="grow">
            <h2 class="clip">{{ addon.name }}</h2>
            <p class="muted small clip">
              {{ addon.owner }}/{{ addon.repo }}
              <template v-if="addon.needs.length > 0"> · brings {{ addon.needs.join(', ') }}</template>
              <template v-if="!addon.isListed"> · not on the list</template>
            </p>
          </div>
          <span class="outcome clip state" :class="addon.installed ? 'good' : 'muted'">{{ stateOf(addon) }}</span>
          <button class="button" @click="change('install', addon)">
            <Download />{{ addon.installed ? 'Update' : 'Install' }}
          </button>
          <button v-if="addon.installed" class="button" @click="change('remove', addon)"><Trash2 />Remove</button>
          <button class="button icon" :aria-label="`Edit ${addon.name}`" @click="editing = { addon }">
            <Pencil />
          </button>
        </div>
        <p v-if="problemOf(addon)" class="bad small remark" role="alert">{{ problemOf(addon) }}</p>
        <p v-for="note in results.get(addon.name)?.notes" :key="note" class="muted small remark">{{ note }}</p>
      </li>
    </ul>
    <AddonEditor v-if="editing" v-bind="editing" @close="editing = undefined" />
  </div>
</template>

<style scoped>
.state {
  max-width: 35%;
}
.remark {
  margin-top: 0.5rem;
  overflow-wrap: anywhere;
}
</style>
