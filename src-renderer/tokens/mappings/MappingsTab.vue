<script setup lang="ts">
import { CircleAlert, FolderOpen, Link2, Pencil, Plus, Trash2 } from '@lucide/vue';
import { computed, ref, shallowRef } from 'vue';

import type { FileMapping, Mapping, MappingDraft } from '../../../src-preload/contract.ts';
import { call } from '../../ui/api.ts';
import { useApp } from '../../ui/app.ts';
import { asyncValue } from '../../ui/async-value.ts';
import LoadingState from '../../ui/LoadingState.vue';
import EmptyState from '../../ui/EmptyState.vue';
import { baseName, count } from '../../ui/format.ts';
import IconButton from '../../ui/IconButton.vue';
import PathText from '../../ui/PathText.vue';
import ProblemList from '../../ui/ProblemList.vue';
import { useWindowEvent } from '../../ui/scoped.ts';
import ToggleSwitch from '../../ui/ToggleSwitch.vue';
import { placesWith } from '../finding.ts';
import ScriptActions from '../ScriptActions.vue';
import { NEW_MAPPING } from './drafts.ts';
import MappingDialog from './MappingDialog.vue';
import MappingRule from './MappingRule.vue';

const PAGE = 50;

const app = useApp();
const all = asyncValue(() => call('mappings'));
const editing = shallowRef<MappingDraft & { id?: number }>();
const text = ref('');
const shown = ref({ stored: PAGE, fromFiles: PAGE });

void all.refresh();
// The files may have been edited meanwhile.
useWindowEvent('focus', all.refresh);

const nameOf = (one: Mapping | FileMapping): string => ('file' in one ? baseName(one.file) : one.label);
const called = ({ label, pattern }: Mapping): string => label || pattern;

function found<T extends Mapping | FileMapping>(list: T[] = []): T[] {
  const lines = list.map((one) => `${nameOf(one)} ${one.pattern} ${one.script}`);
  return placesWith(text.value, lines).map((at) => list[at]!);
}
const stored = computed(() => found(all.value?.stored));
const fromFiles = computed(() => found(all.value?.fromFiles));
const total = computed(() => (all.value ? all.value.stored.length + all.value.fromFiles.length : 0));

async function enable(mapping: Mapping, enabled = false): Promise<void> {
  await call('saveMapping', { ...mapping, enabled }).finally(all.refresh);
}

async function remove(mapping: Mapping): Promise<void> {
  const title = `Delete the mapping “${called(mapping).slice(0, 80)}”?`;
  if (
    await app.confirm({ title, text: 'To keep it for later, switch it off instead.', yes: 'Delete', isDangerous: true })
  )
    await call('deleteMapping', mapping.id).finally(all.refresh);
}
</script>

<template>
  <LoadingState v-if="!all.value" :source="all" what="the mappings" />
  <div v-else class="scroll stack grow">
    <section class="card stack" :class="{ vacant: all.value.stored.length === 0 }" aria-label="Your mappings">
      <div v-if="all.value.stored.length > 0 || total > 8" class="row">
        <h2>Your mappings</h2>
        <span class="grow muted small">The first that matches wins.</span>
        <input
          v-if="total > 8 || text"
          v-model="text"
          class="input search"
          type="search"
          aria-label="Search mappings"
          placeholder="Search mappings"
        />
        <button v-if="all.value.stored.length > 0" class="button primary" @click="editing = NEW_MAPPING">
          <Plus />Add a mapping
        </button>
      </div>
      <EmptyState
        v-if="all.value.stored.length === 0"
        :icon="Link2"
        title="No mappings yet"
        text="A mapping gives a script to a token that cannot be written, such as a toy figure, a bus pass or a barcode."
      >
        <button class="button primary" @click="editing = NEW_MAPPING"><Plus />Add a mapping</button>
      </EmptyState>
      <p v-else-if="stored.length === 0" class="muted">None of these matches the search.</p>
      <ul v-else>
        <li v-for="mapping in stored.slice(0, shown.stored)" :key="mapping.id" class="row">
          <ToggleSwitch
            class="switch"
            label=""
            :aria-label="`Use ${called(mapping)}`"
            :model-value="mapping.enabled"
            @update:model-value="enable(mapping, $event)"
          />
          <MappingRule class="grow" :class="{ off: !mapping.enabled }" :rule="mapping" :name="mapping.label" />
          <ScriptActions :script="mapping.script" :of="called(mapping)" />
          <IconButton :icon="Pencil" :label="`Edit ${called(mapping)}`" @click="editing = mapping" />
          <IconButton :icon="Trash2" :label="`Delete ${called(mapping)}`" @click="remove(mapping)" />
        </li>
      </ul>
      <button v-if="stored.length > shown.stored" class="button" @click="shown.stored += PAGE">Show more</button>
    </section>
    <section class="card stack" aria-label="Mappings from files">
      <div class="row">
        <div class="grow">
          <h2>From files</h2>
          <p class="muted small">
            {{
              all.value.fromFiles.length > 0
                ? `${count(all.value.fromFiles.length, 'mapping')}, tried after yours, from`
                : 'Zaparoo’s mappings work here too. Put'
            }}
            the TOML files in this folder:
          </p>
          <PathText class="small" :path="all.value.folder" />
        </div>
        <button class="button" @click="call('openMappingsFolder')"><FolderOpen />Open the folder</button>
      </div>
      <template v-if="all.value.problems.length > 0">
        <p class="row bad" role="alert">
          <CircleAlert />{{ count(all.value.problems.length, 'file or entry is', 'files or entries are') }} left out
        </p>
        <ProblemList :lines="all.value.problems" />
      </template>
      <ul v-if="fromFiles.length > 0">
        <li v-for="(mapping, at) in fromFiles.slice(0, shown.fromFiles)" :key="at" class="row">
          <MappingRule class="grow" :rule="mapping" :name="nameOf(mapping)" />
          <ScriptActions :script="mapping.script" :of="mapping.pattern" />
        </li>
      </ul>
      <button v-if="fromFiles.length > shown.fromFiles" class="button" @click="shown.fromFiles += PAGE">
        Show more
      </button>
    </section>
  </div>
  <MappingDialog v-if="editing" :mapping="editing" @close="editing = undefined" @saved="all.refresh" />
</template>

<style scoped>
.vacant {
  flex-grow: 1;
  min-height: 20rem;
}
.search {
  width: 16rem;
}
li {
  gap: 0.15rem;
  min-height: 3.6rem;
  border-top: 0.07rem solid var(--line);
}
.switch {
  flex: none;
  gap: 0;
  margin-right: 0.9rem;
  border-radius: 1rem;
}
.off {
  color: var(--muted);
  filter: grayscale(1);
}
</style>
