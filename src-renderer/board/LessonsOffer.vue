<script setup lang="ts">
import { CircuitBoard } from '@lucide/vue';
import { ref } from 'vue';

import { useLibrary } from '../library/library.ts';
import { call } from '../ui/api.ts';
import BusyState from '../ui/BusyState.vue';
import ModalDialog from '../ui/ModalDialog.vue';
import { BOARD_SYSTEM } from './system.ts';

const emit = defineEmits<{ close: [] }>();
const library = useLibrary();
const isAdding = ref(false);

async function add(): Promise<void> {
  if (isAdding.value) return;
  isAdding.value = true;
  await call('addLessons').finally(() => emit('close'));
  library.clearSearch();
  library.showList({ system: BOARD_SYSTEM });
}
</script>

<template>
  <ModalDialog title="The MiST board" @close="emit('close')">
    <p class="muted">
      A small Z80 computer that grows over twelve lessons, from a first picture to an SD card, sound, a mouse and a web
      server. Each lesson comes with a program to try, and a debugger to look inside it.
    </p>
    <BusyState v-if="isAdding" text="Running each lesson for its picture…" />
    <footer class="row">
      <button class="button" @click="emit('close')">Not now</button>
      <button class="button primary" data-first @click="add"><CircuitBoard />Add the lessons</button>
    </footer>
  </ModalDialog>
</template>
