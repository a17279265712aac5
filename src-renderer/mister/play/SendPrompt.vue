<script setup lang="ts">
import { Upload } from '@lucide/vue';

import type { Answer, Prompt } from '../../../src-preload/contract.ts';
import ModalDialog from '../../ui/ModalDialog.vue';

const { prompt } = defineProps<{ prompt: Extract<Prompt, { kind: 'send' }> }>();
const emit = defineEmits<{ answer: [id: number, answer?: Answer] }>();
</script>

<template>
  <ModalDialog :title="`${prompt.title} is not on ${prompt.device}`" stays-on-top @close="emit('answer', prompt.id)">
    <p class="muted">It starts on the TV once it has been sent. History can undo the sending.</p>
    <footer class="row">
      <button class="button grow" @click="emit('answer', prompt.id)">Cancel</button>
      <button class="button primary grow" data-first @click="emit('answer', prompt.id, 'once')">
        <Upload />Send and play
      </button>
    </footer>
  </ModalDialog>
</template>
