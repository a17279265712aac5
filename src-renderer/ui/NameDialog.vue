<script setup lang="ts">
import { ref } from 'vue';

import { useAttempts } from './attempt.ts';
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
const { failure, attempt } = useAttempts();

function save(): void {
  if (name.value === '') return;
  void attempt(async () => {
    await props.take(name.value);
    emit('close');
  });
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
