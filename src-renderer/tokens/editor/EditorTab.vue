<script setup lang="ts">
import { CircleAlert, CircleCheck, LoaderCircle, X } from '@lucide/vue';
import { useTemplateRef } from 'vue';

import IconButton from '../../ui/IconButton.vue';
import ScriptActions from '../ScriptActions.vue';
import TokenOutcome from '../TokenOutcome.vue';
import { useTokens } from '../tokens.ts';
import ScriptEditor from './ScriptEditor.vue';

const tokens = useTokens();
const actions = useTemplateRef('actions');
</script>

<template>
  <ScriptEditor v-model="tokens.draft" @submit="actions!.run()">
    <template #actions>
      <ScriptActions ref="actions" :script="tokens.draft" is-primary @run="tokens.follow" />
    </template>
    <template #below>
      <section v-if="tokens.trial" class="card stack trial" aria-label="Last run">
        <div class="row">
          <LoaderCircle v-if="!tokens.trial.record" class="spinning muted" />
          <CircleAlert v-else-if="tokens.trial.record.problem" class="bad" />
          <CircleCheck v-else class="good" />
          <h2 class="grow" aria-live="polite">
            {{ !tokens.trial.record ? 'Running…' : tokens.trial.record.problem ? 'It failed' : 'It ran' }}
          </h2>
          <IconButton :icon="X" label="Hide the last run" @click="tokens.trial = undefined" />
        </div>
        <TokenOutcome
          v-if="tokens.trial.record"
          class="scroll ring-inside"
          :record="tokens.trial.record"
          role="group"
          aria-label="Outcome"
          tabindex="0"
        />
      </section>
    </template>
  </ScriptEditor>
</template>

<style scoped>
.trial {
  gap: 0.3rem;
  padding-block: 0.7rem 0.8rem;
}
.scroll {
  max-height: 6.5rem;
}
</style>
