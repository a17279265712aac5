<script setup lang="ts">
import { FolderOpen, RefreshCw } from '@lucide/vue';
import { computed, ref, watch } from 'vue';

import { call } from '../../ui/api.ts';
import { useApp } from '../../ui/app.ts';
import { asyncValue } from '../../ui/async-value.ts';
import BusyState from '../../ui/BusyState.vue';
import ChoiceChips from '../../ui/ChoiceChips.vue';
import { choosePaths } from '../../ui/choose.ts';
import ModalDialog from '../../ui/ModalDialog.vue';
import { type Connection, KINDS, MAX_CONNECTIONS } from './kinds.ts';

const emit = defineEmits<{ close: [] }>();

const CHOICES = Object.entries(KINDS).map(([driver, { name }]) => [driver as Connection['driver'], name] as const);

const app = useApp();
const driver = ref<Connection['driver']>('pn532');
const path = ref('');
const isFile = computed(() => driver.value === 'file');
const ports = asyncValue(() => call('serialPorts'));
void ports.refresh();
watch(isFile, () => (path.value = ''));

const problem = computed(() => {
  const { connect } = app.settings.readers;
  if (connect.length >= MAX_CONNECTIONS) return `There is room for ${MAX_CONNECTIONS} readers. Remove one first.`;
  if (connect.some((one) => one.path === path.value)) return `${path.value} is a reader already. Remove that first.`;
  const isWhole = /^(?:[\\/]|[a-z]:[\\/]|COM\d+$|$)/i.test(path.value);
  return isWhole ? '' : `Give the whole path, such as ${isFile.value ? '/tmp/token.txt' : '/dev/ttyUSB0 or COM3'}.`;
});

async function browse(): Promise<void> {
  path.value = (await choosePaths('file', 'Choose the token file'))[0] ?? path.value;
}

function add(): void {
  if (path.value === '' || problem.value) return;
  app.settings.readers.connect.push({ driver: driver.value, path: path.value });
  emit('close');
}
</script>

<template>
  <ModalDialog
    title="Add a reader"
    text="An ACR122U or another PC/SC reader needs no adding: plug it in."
    :shortcuts="{ options: ['Add', add] }"
    @close="emit('close')"
  >
    <ChoiceChips v-model="driver" label="Kind" :choices="CHOICES" />
    <p class="muted small">{{ KINDS[driver].about }}</p>
    <div v-if="!isFile" class="scroll ports" role="group" aria-label="Serial ports">
      <p v-if="ports.failure" class="callout problem" role="alert">{{ ports.failure }}</p>
      <BusyState v-else-if="!ports.value" text="Looking for ports…" />
      <p v-else-if="ports.value.length === 0" class="muted small none dashed">
        No serial port was found. Plug the reader in and look again, or type its port.
      </p>
      <button
        v-for="port in ports.value"
        :key="port.path"
        class="list-button row"
        :aria-pressed="port.path === path"
        @click="path = port.path"
      >
        <span class="grow clip">{{ port.name }}</span>
        <code v-if="port.name !== port.path" class="clip">{{ port.path }}</code>
      </button>
    </div>
    <div class="row">
      <input
        v-model.trim="path"
        class="input"
        maxlength="4096"
        :aria-label="isFile ? 'File' : 'Port'"
        :placeholder="isFile ? 'The file’s path' : '/dev/ttyUSB0, or COM3'"
        :aria-invalid="!!problem"
        @keydown.enter.prevent="add"
      />
      <button v-if="isFile" class="button" @click="browse"><FolderOpen />Choose…</button>
      <button v-else class="button" @click="ports.refresh()">
        <RefreshCw :class="{ spinning: ports.isBusy }" />Look again
      </button>
    </div>
    <p v-if="problem" class="callout problem" role="alert">{{ problem }}</p>
    <footer class="row">
      <button class="button" @click="emit('close')">Cancel</button>
      <button class="button primary" :disabled="path === '' || !!problem" @click="add">Add</button>
    </footer>
  </ModalDialog>
</template>

<style scoped>
.ports {
  max-height: 10rem;
}
.list-button {
  box-shadow: inset 0 0 0 0.07rem var(--line);
}
.list-button + .list-button {
  margin-top: 0.3rem;
}
.none {
  padding: 0.6rem 0.75rem;
}
</style>
