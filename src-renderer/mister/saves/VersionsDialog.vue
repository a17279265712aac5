<script setup lang="ts">
import { ArchiveRestore } from '@lucide/vue';

import type { Save } from '../../../src-preload/contract.ts';
import { baseName, bytes, dateTime } from '../../ui/format.ts';
import ModalDialog from '../../ui/ModalDialog.vue';

defineProps<{ save: Save }>();
defineEmits<{ close: []; restore: [version: number] }>();
</script>

<template>
  <ModalDialog
    :title="baseName(save.path)"
    text="A restore first backs up the save that it replaces."
    wide
    @close="$emit('close')"
  >
    <ul class="stack scroll versions" aria-label="Versions">
      <li v-for="{ number, taken, size, isConflict } in save.versions.toReversed()" :key="number" class="row">
        <div class="grow">
          <b>Version {{ number }}</b>
          <span v-if="number === save.current" class="good small"> · last backed up or restored</span>
          <div class="muted small">
            {{ dateTime(Date.parse(taken)) }} · {{ bytes(size) }}{{ isConflict ? ' · kept from a conflict' : '' }}
          </div>
        </div>
        <button class="button" :aria-label="`Restore version ${number}`" @click="$emit('restore', number)">
          <ArchiveRestore />Restore
        </button>
      </li>
    </ul>
    <footer class="row"><button class="button" data-first @click="$emit('close')">Close</button></footer>
  </ModalDialog>
</template>

<style scoped>
.versions {
  max-height: 45vh;
}
</style>
