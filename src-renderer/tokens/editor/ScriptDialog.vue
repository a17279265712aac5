<script setup lang="ts">
import { computed, watch } from 'vue';

import { useApp } from '../../ui/app.ts';
import { useAttempts } from '../../ui/attempt.ts';
import ModalDialog from '../../ui/ModalDialog.vue';
import ScriptEditor from './ScriptEditor.vue';

/** Edits something that has a script. `draft` is all of it, and the slot has the fields for the rest. */
const props = defineProps<{ title: string; draft: object; isComplete: boolean; store: () => Promise<void> }>();
const emit = defineEmits<{ close: [] }>();
const script = defineModel<string>({ required: true });

const app = useApp();
const text = computed(() => JSON.stringify(props.draft));
const first = text.value;
const { failure, isBusy, attempt } = useAttempts();
const canSave = computed(() => props.isComplete && script.value.trim() !== '' && !isBusy.value);
watch(text, () => (failure.value = ''));

/** Escape, the pad's back button and a click beside a dialog are easily given by mistake. */
async function leave(): Promise<void> {
  const question = { title: 'Discard your changes?', text: 'They have not been saved.', yes: 'Discard' };
  if (text.value === first || (await app.confirm({ ...question, isDangerous: true }))) emit('close');
}

async function save(): Promise<void> {
  if (!canSave.value) return;
  await attempt(async () => {
    await props.store();
    emit('close');
  });
}
</script>

<template>
  <ModalDialog :title :shortcuts="{ options: ['Save', save] }" vast @close="leave">
    <ScriptEditor v-model="script" is-in-dialog @submit="save">
      <template #above><slot /></template>
    </ScriptEditor>
    <footer class="row">
      <p class="grow bad" role="alert">{{ failure }}</p>
      <button class="button" @click="emit('close')">Cancel</button>
      <button class="button primary" :disabled="!canSave" @click="save">Save</button>
    </footer>
  </ModalDialog>
</template>
