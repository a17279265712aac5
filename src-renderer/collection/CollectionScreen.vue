<script setup lang="ts">
import { ChartBarBig, CircleAlert, Download, RefreshCw } from '@lucide/vue';
import { computed, onUnmounted, ref, watch } from 'vue';

import type { DatCompletion } from '../../src-preload/contract.ts';
import { useLibrary } from '../library/library.ts';
import { useProfiles } from '../sort/profiles.ts';
import { useApp } from '../ui/app.ts';
import ChoiceChips from '../ui/ChoiceChips.vue';
import EmptyState from '../ui/EmptyState.vue';
import { number } from '../ui/format.ts';
import JobProgress from '../jobs/JobProgress.vue';
import { useJob } from '../jobs/jobs.ts';
import { useWindowEvent } from '../ui/scoped.ts';
import { useCollection } from './collection.ts';
import CompletionLists from './CompletionLists.vue';

const RECHECK_DELAY_MS = 500;

const app = useApp();
const library = useLibrary();
const collection = useCollection();
const profiles = useProfiles();
const job = useJob(['collection']);
const dats = profiles.option<string[]>('dat');

const lacking = computed(() => {
  if (dats.value.length === 0)
    return 'Add or download DATs on the Sort screen. They tell which games there are to have.';
  return library.folders.length > 0 ? '' : 'Sort some games, or add a folder to the library.';
});
const completions = computed(() => collection.current?.completions ?? []);
/** Stays the same from one count to the next. Even two DATs' files can have one name. */
const keyOf = (one: DatCompletion): string => `${one.name} ${one.dat} ${one.dat && totalOf(one)}`;
const totalOf = ({ have, incomplete, missing }: DatCompletion): number =>
  have.length + incomplete.length + missing.length;
const chosenKey = ref('');
const chosen = computed(() => completions.value.find((one) => keyOf(one) === chosenKey.value) ?? completions.value[0]);
const lacksSome = computed(() => completions.value.some((one) => one.have.length < totalOf(one)));
const profileChoices = computed(() => profiles.all.map(({ name }) => [name, name] as const));

const check = (): unknown => lacking.value || collection.check();
watch([lacking, () => collection.question], check, { immediate: true });

// A scan reports its changes many times over.
let timer: number | undefined;
function checkSoon(): void {
  clearTimeout(timer);
  timer = window.setTimeout(check, RECHECK_DELAY_MS);
}
watch(() => collection.changes, checkSoon);
// A DAT may have been replaced in another program.
useWindowEvent('focus', checkSoon);
onUnmounted(() => clearTimeout(timer));
</script>

<template>
  <div class="screen">
    <header>
      <h1>Collection</h1>
      <p class="grow clip muted">
        by the DATs of <b class="profile">{{ profiles.current.name }}</b>
      </p>
      <template v-if="!lacking">
        <button
          class="chip"
          :aria-pressed="collection.wantedOnly"
          @click="collection.wantedOnly = !collection.wantedOnly"
        >
          Only what my profile takes
        </button>
        <button class="button" @click="collection.check(true)">
          <RefreshCw :class="{ spinning: collection.isChecking }" />Check again
        </button>
        <button class="button" :disabled="!collection.current" @click="collection.exportAs('csv')">
          <Download />CSV
        </button>
        <button class="button" :disabled="!lacksSome" @click="collection.exportAs('fixdat')">
          <Download />Fixdats
        </button>
      </template>
    </header>
    <ChoiceChips
      v-if="profileChoices.length > 1"
      :model-value="profiles.current.name"
      label="Profile"
      :choices="profileChoices"
      @update:model-value="profiles.select($event!)"
    />
    <p v-if="!lacking && collection.current?.unreachable.length" class="callout problem" role="alert">
      <CircleAlert class="bad" />The games in {{ collection.current.unreachable.join(', ') }} count as missing, as that
      cannot be reached.
    </p>
    <EmptyState v-if="lacking" :icon="ChartBarBig" title="See what you have and what is missing" :text="lacking">
      <button class="button primary" @click="app.screen = 'sort'">Go to Sort</button>
    </EmptyState>
    <JobProgress v-else-if="collection.isChecking && !collection.current" class="card" :job />
    <EmptyState
      v-else-if="collection.failure"
      :icon="CircleAlert"
      title="The collection could not be checked"
      :text="collection.failure"
      is-problem
    />
    <div v-else-if="chosen" class="columns grow">
      <ul class="scroll" aria-label="Systems">
        <li v-for="completion in completions" :key="keyOf(completion)">
          <button
            class="completion ring-inside"
            :aria-pressed="completion === chosen"
            @click="chosenKey = keyOf(completion)"
          >
            <span class="row">
              <span class="grow clip"
                ><b>{{ completion.name }}</b>
                <span v-if="completion.dat" class="muted small">{{ completion.dat }}</span></span
              >
              <span class="muted small figures">
                <template v-if="totalOf(completion) > 0"
                  >{{ number(completion.have.length) }} of {{ number(totalOf(completion)) }}</template
                >
                <template v-if="completion.incomplete.length > 0"
                  >, {{ number(completion.incomplete.length) }} incomplete</template
                >
                <template v-if="completion.unknown.length > 0">
                  + {{ number(completion.unknown.length) }} unknown</template
                >
              </span>
            </span>
            <span class="progress">
              <span
                v-for="part in ['have', 'incomplete', 'missing', 'unknown'] as const"
                :key="part"
                :class="part"
                :style="{ flexGrow: completion[part].length }"
              />
            </span>
          </button>
        </li>
      </ul>
      <CompletionLists :completion="chosen" />
    </div>
    <EmptyState
      v-else
      :icon="ChartBarBig"
      :title="collection.current ? 'This profile takes no games' : 'Nothing has been checked yet'"
      :text="
        collection.current
          ? 'Its filters leave out every game of its DATs.'
          : 'Check again to compare the library with your DATs.'
      "
    />
  </div>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template: 100% / 1fr 1.15fr;
  gap: 1rem;
}
.completion {
  width: 100%;
  padding: 0.65rem 0.9rem 0.8rem;
}
.completion:hover,
.completion[aria-pressed='true'] {
  background: var(--raised);
}
b {
  font-weight: 560;
}
.progress {
  margin-top: 0.4rem;
}
.incomplete {
  background: color-mix(in srgb, var(--accent) 45%, #3b4152);
}
.profile {
  color: var(--text);
}
.missing {
  background: #3b4152;
}
.unknown {
  background: var(--bad);
}
</style>
