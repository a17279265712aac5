<script setup lang="ts">
import { computed, ref } from 'vue';

import type { InboxReport } from '../../src-preload/contract.ts';
import { useApp } from '../ui/app.ts';
import { dateTime, number } from '../ui/format.ts';
import ModalDialog from '../ui/ModalDialog.vue';
import PathText from '../ui/PathText.vue';
import VirtualRows from '../ui/VirtualRows.vue';

const PARTS = { failed: 'Failed', sorted: 'Sorted', skipped: 'Skipped', removed: 'Removed' } as const;
type Part = keyof typeof PARTS;
const ROW_HEIGHT_REM = 3.1;
const MAX_ROWS_IN_SIGHT = 7;

const { report } = defineProps<{ report: InboxReport }>();
const emit = defineEmits<{ close: [] }>();

const app = useApp();
const parts = (Object.keys(PARTS) as Part[]).filter((one) => report[one].length > 0);
const part = ref(parts[0]!);
const lines = computed(() => report[part.value]);
const rowsInSight = Math.min(MAX_ROWS_IN_SIGHT, Math.max(...parts.map((one) => report[one].length)));

function showHistory(): void {
  app.goTo('history');
  emit('close');
}
</script>

<template>
  <ModalDialog
    :title="`The inbox of ${report.profile}`"
    :text="`${dateTime(report.time)} · ${report.run ? `Run ${report.run}` : 'No file was changed'}`"
    wide
    @close="emit('close')"
  >
    <div class="row" role="group" aria-label="Parts of the report">
      <button v-for="key in parts" :key="key" class="chip" :aria-pressed="part === key" @click="part = key">
        {{ PARTS[key] }} <span class="figures">{{ number(report[key].length) }}</span>
      </button>
    </div>
    <div class="stack files" :style="{ height: `${rowsInSight * ROW_HEIGHT_REM + 1}rem` }">
      <VirtualRows v-slot="{ index }" :key="part" :count="lines.length" :height="ROW_HEIGHT_REM" :label="PARTS[part]">
        <PathText :path="lines[index]!.path" />
        <div class="clip muted small" :title="lines[index]!.detail">{{ lines[index]!.detail }}</div>
      </VirtualRows>
    </div>
    <footer class="row">
      <button v-if="report.run && !app.session" class="button" @click="showHistory">See it in History</button>
      <button class="button primary" @click="emit('close')">Close</button>
    </footer>
  </ModalDialog>
</template>

<style scoped>
.files {
  flex-shrink: 1;
  min-height: 0;
}
</style>
