<script setup lang="ts">
import { Nfc } from '@lucide/vue';
import { reactive } from 'vue';

import type { MappingDraft } from '../../../src-preload/contract.ts';
import { call } from '../../ui/api.ts';
import ChoiceChips from '../../ui/ChoiceChips.vue';
import ScriptDialog from '../editor/ScriptDialog.vue';
import { useTokens } from '../tokens.ts';
import { FIELDS, MATCHES } from './drafts.ts';

const { mapping } = defineProps<{ mapping: MappingDraft & { id?: number } }>();
const emit = defineEmits<{ close: []; saved: [] }>();

const HINTS = {
  exact: 'The whole of it',
  partial: 'A part of it',
  glob: 'A pattern, in which * stands for anything',
  regex: 'A regular expression',
};

const tokens = useTokens();
void tokens.history.refresh();
const draft = reactive({ ...mapping });

const useLastId = (): unknown => Object.assign(draft, { field: 'uid', match: 'exact', pattern: tokens.lastId });
const store = (): Promise<void> => call('saveMapping', draft).then(() => emit('saved'));
</script>

<template>
  <ScriptDialog
    v-model="draft.script"
    :title="mapping.id === undefined ? 'New mapping' : 'Edit mapping'"
    :draft
    :is-complete="draft.pattern.trim() !== ''"
    :store
    @close="emit('close')"
  >
    <div class="row wrap choices">
      <ChoiceChips v-model="draft.field" label="Look at the token’s" :choices="FIELDS" />
      <ChoiceChips v-model="draft.match" label="Match" :choices="MATCHES" />
      <label class="grow name"
        ><span class="label">Name, if you like</span><input v-model.trim="draft.label" class="input" aria-label="Name"
      /></label>
    </div>
    <div class="row">
      <input
        v-model="draft.pattern"
        class="input pattern"
        aria-label="Pattern"
        :placeholder="HINTS[draft.match]"
        data-first
      />
      <button
        class="button"
        :disabled="!tokens.lastId"
        :title="tokens.lastId ?? 'No token with an ID has been read yet'"
        @click="useLastId"
      >
        <Nfc />Use the last token’s ID
      </button>
    </div>
    <span class="label then">Then run this in place of its text</span>
  </ScriptDialog>
</template>

<style scoped>
.choices {
  align-items: start;
  gap: 0.6rem 1.3rem;
}
.name {
  min-width: 8rem;
}
.name .input {
  min-height: 2rem;
}
.pattern:not(:placeholder-shown) {
  font-family: var(--mono);
}
.then {
  margin-bottom: -0.4rem;
}
</style>
