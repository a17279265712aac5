<script setup lang="ts">
import { ref } from 'vue';

import ModalDialog from './ModalDialog.vue';

const props = defineProps<{
  title: string;
  text?: string;
  label: string;
  /** The name that it has now, if it is being renamed. */
  current?: string;
  /** What this throws is shown, and the dialog stays. */
  take: (name: string) => unknown;
}>();
const emit = defineEmits<{ close: [] }>();

const name = ref(props.current ?? '');
const failure = ref('');

async function save(): Promise<void> {
  if (name.value === '') return;
  try {
    await props.take(name.value);
    emit('close');
  } catch (error) {
    failure.value = (error as Error).message;
  }
}
</script>

<template>
  <ModalDialog :title :text @close="emit('close')">
    <input
      v-model.trim="name"
      class="input"
      :aria-label="label"
      :placeholder="label"
      maxlength="100"
      :aria-invalid="!!failure"
      @input="failure = ''"
      @keydown.enter.prevent="save"
    />
    <p v-if="failure" class="callout problem" role="alert">{{ failure }}</p>
    <footer class="row">
      <button class="button" @click="emit('close')">Cancel</button>
      <button class="button primary" :disabled="name === ''" @click="save">
        {{ current === undefined ? 'Create' : 'Rename' }}
      </button>
    </footer>
  </ModalDialog>
</template>
