<script setup lang="ts">
import { CircleAlert, CircleCheck, History, Link2 } from '@lucide/vue';
import { ref, shallowRef } from 'vue';

import type { MappingDraft, TokenRecord } from '../../src-preload/contract.ts';
import { useApp } from '../ui/app.ts';
import LoadingState from '../ui/LoadingState.vue';
import EmptyState from '../ui/EmptyState.vue';
import { dateTime } from '../ui/format.ts';
import { mappingFor } from './mappings/drafts.ts';
import MappingDialog from './mappings/MappingDialog.vue';
import ScriptActions from './ScriptActions.vue';
import ScriptText from './ScriptText.vue';
import TokenOutcome from './TokenOutcome.vue';
import { useTokens } from './tokens.ts';

const PAGE = 50;
const SOURCES: Record<string, string> = { editor: 'From this window', api: 'Through the API' };

const app = useApp();
const tokens = useTokens();
const shown = ref(PAGE);
const mapping = shallowRef<MappingDraft & { id?: number }>();
void tokens.history.refresh();

const factsOf = ({ time, type, uid }: TokenRecord): string =>
  [dateTime(time), Object.hasOwn(SOURCES, type) ? SOURCES[type] : type, uid && `ID ${uid}`].filter(Boolean).join(' · ');

async function map(record: TokenRecord): Promise<void> {
  mapping.value = await mappingFor(record);
}
</script>

<template>
  <LoadingState v-if="!tokens.history.value" :source="tokens.history" what="the history" />
  <EmptyState
    v-else-if="tokens.history.value.length === 0"
    :icon="History"
    title="No tokens yet"
    text="Every token and script that runs is listed here, with the reason if it fails."
  >
    <button class="button primary" @click="tokens.tab = 'editor'">Write a script</button>
  </EmptyState>
  <ul v-else class="scroll stack grow" aria-label="Tokens that have run">
    <li v-for="(record, at) in tokens.history.value.slice(0, shown)" :key="at" class="card row token">
      <CircleAlert v-if="record.problem" class="bad mark" role="img" aria-label="Failed" aria-hidden="false" />
      <CircleCheck v-else class="good mark" role="img" aria-label="Worked" aria-hidden="false" />
      <div class="grow">
        <ScriptText v-if="record.text" class="text" :script="record.text" is-one-line />
        <p v-else class="text">A token with no text</p>
        <TokenOutcome :record="record" />
        <p class="muted small clip facts">{{ factsOf(record) }}</p>
      </div>
      <ScriptActions v-if="record.mapped ?? record.text" :script="record.mapped ?? record.text" :of="factsOf(record)" />
      <button class="button" @click="map(record)"><Link2 />Map this token</button>
    </li>
    <li v-if="tokens.history.value.length > shown">
      <button class="button" @click="shown += PAGE">Show older tokens</button>
    </li>
  </ul>
  <MappingDialog
    v-if="mapping"
    :mapping="mapping"
    @close="mapping = undefined"
    @saved="app.notify('The token is mapped.')"
  />
</template>

<style scoped>
.token {
  gap: 0.8rem;
  padding-block: 0.8rem;
}
.mark {
  align-self: start;
  margin-top: 0.1rem;
  font-size: 1.15rem;
}
.text {
  font-size: 1rem;
}
.facts {
  margin-top: 0.2rem;
}
</style>
