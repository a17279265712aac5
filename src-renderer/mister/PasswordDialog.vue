<script setup lang="ts">
import { computed, ref } from 'vue';

import { device } from '../input/index.ts';
import ModalDialog from '../ui/ModalDialog.vue';
import { useMisters } from './misters.ts';

const misters = useMisters();
const question = computed(() => misters.questions[0]);
const password = ref('');

function answer(given?: string): void {
  password.value = '';
  misters.answer(given);
}
</script>

<template>
  <ModalDialog
    v-if="question"
    :key="question.ticket"
    :title="`The password of ${question.name}`"
    text="A new MiSTer’s is 1. It is kept in the system’s key store, or until you quit where there is none."
    stays-on-top
    @close="answer()"
  >
    <p v-if="question.wasWrong" class="callout problem" role="alert">The last password was refused.</p>
    <label>
      <span class="label">Password of {{ question.user }}</span>
      <input
        v-model="password"
        class="input"
        type="password"
        data-first
        @keydown.enter="device !== 'pad' && password && answer(password)"
      />
    </label>
    <footer class="row">
      <button class="button" @click="answer()">Cancel</button>
      <button class="button primary" :disabled="!password" @click="answer(password)">Connect</button>
    </footer>
  </ModalDialog>
</template>
