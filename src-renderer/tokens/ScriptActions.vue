<script setup lang="ts">
import { Check, Copy, Nfc, Play, Printer } from '@lucide/vue';
import { computed, ref } from 'vue';

import type { TokenRecord } from '../../src-preload/contract.ts';
import { call } from '../ui/api.ts';
import IconButton from '../ui/IconButton.vue';
import { useTokens } from './tokens.ts';
import type { Writable } from './writing/write.ts';

/** Shows the buttons that act on a script. */
const props = defineProps<{
  script: string;
  /** Icons alone, for a row of a list. This then tells a screen reader whose script it is. */
  of?: string;
  isPrimary?: boolean;
  /** There is a button beside it that does the same. */
  withoutRun?: boolean;
  withoutWrite?: boolean;
  /** What the write dialog calls it. */
  named?: Pick<Writable, 'title' | 'kind'>;
}>();
const emit = defineEmits<{ run: [running: Promise<TokenRecord>] }>();

const TICK_MS = 1500;

const tokens = useTokens();
const isEmpty = computed(() => props.script.trim() === '');
const isCopied = ref(false);

async function run(): Promise<void> {
  if (isEmpty.value) return;
  const running = tokens.run(props.script);
  emit('run', running);
  await running;
}

async function copy(): Promise<void> {
  await call('copyText', props.script);
  isCopied.value = true;
  setTimeout(() => (isCopied.value = false), TICK_MS);
}

const write = (): unknown => (tokens.toWrite = { ...props.named, script: props.script.trim() });

const actions = computed(() => [
  ...(props.withoutRun ? [] : [{ name: 'Run', icon: Play, act: run, look: { primary: props.isPrimary } }]),
  ...(props.withoutWrite ? [] : [{ name: 'Write token', icon: Nfc, act: write, look: {} }]),
  { name: 'Copy script', icon: isCopied.value ? Check : Copy, act: copy, look: { copied: isCopied.value } },
]);

defineExpose({ run });
</script>

<template>
  <div class="row actions" :class="{ tight: of }">
    <button
      v-for="{ name, icon, act, look } in actions"
      :key="name"
      class="button"
      :class="[look, { 'quiet icon': of }]"
      :aria-label="of && `${name}: ${of}`"
      :title="of && name"
      :disabled="isEmpty"
      @click="act"
    >
      <component :is="icon" />{{ of ? '' : name }}
    </button>
    <IconButton
      :icon="Printer"
      :label="of ? `Print label: ${of}` : 'Print label…'"
      title="Print label…"
      :disabled="isEmpty"
      @click="tokens.toPrint = [{ title: named?.title ?? '', script }]"
    />
    <span v-if="isCopied" class="unseen" role="status">Copied</span>
  </div>
</template>

<style scoped>
.actions {
  position: relative;
  flex: none;
}
.tight {
  gap: 0.15rem;
}
.primary {
  padding: 0 1.4rem;
}
.copied svg {
  color: var(--good);
}
</style>
