<script setup lang="ts">
import { Circle, Download, FolderOpen, Pause, Play, SkipForward, Square, StepForward, X } from '@lucide/vue';
import { computed, onMounted, onScopeDispose, ref, shallowRef, useTemplateRef, watch } from 'vue';

import type { BoardAction, Inspection } from '../../src-preload/contract.ts';
import { call } from '../ui/api.ts';
import { choosePaths } from '../ui/choose.ts';
import { addressIn, hex } from './hex.ts';
import ProcessorView from './ProcessorView.vue';

const REFRESH = 250;

const props = defineProps<{ run: number; isPaused: boolean; underruns: number }>();
const emit = defineEmits<{ close: [] }>();

const view = shallowRef<Inspection>();
const status = shallowRef<{ text: string; isProblem?: boolean }>();
const memoryAt = ref('');
const first = useTemplateRef('first');

async function refresh(): Promise<void> {
  const address = addressIn(memoryAt.value);
  // A board that has ended says why by itself.
  view.value = await call('boardInspect', { run: props.run, address }).catch(() => view.value);
}

async function attempt(work: Promise<string | undefined> | Promise<void>): Promise<void> {
  status.value = await work.then(
    (file) => (file ? { text: `Saved as ${file}` } : undefined),
    (error: Error) => ({ text: error.message, isProblem: true }),
  );
  await refresh();
}

const act = (action: BoardAction): Promise<void> => attempt(call('boardAct', { run: props.run, action }));
const toggle = (address: number): Promise<void> => attempt(call('boardToggleBreakpoint', { run: props.run, address }));

async function replay(): Promise<void> {
  const [path] = await choosePaths('file', 'Choose a recording');
  if (path) await attempt(call('boardLoad', { run: props.run, what: 'recording', path }));
}

const close = (): Promise<void> => act('resume').then(() => emit('close'));

const rate = computed(() => {
  const { frames = 0, seconds = 0 } = view.value?.pace ?? {};
  return props.isPaused || seconds === 0 ? '' : ` · ${(frames / seconds).toFixed(0)} a second`;
});

const timer = setInterval(refresh, REFRESH);
watch([memoryAt, () => props.isPaused], refresh, { immediate: true });
onMounted(() => first.value!.focus());
onScopeDispose(() => clearInterval(timer));
</script>

<template>
  <aside class="panel scroll" aria-label="Debug">
    <header class="row">
      <h2>Debug</h2>
      <span class="grow muted small figures" data-testid="frames">Frame {{ view?.frames ?? 0 }}{{ rate }}</span>
      <button class="button quiet icon" aria-label="Close" @click="close"><X /></button>
    </header>
    <div class="row">
      <button ref="first" class="button primary grow" @click="act(isPaused ? 'resume' : 'pause')">
        <component :is="isPaused ? Play : Pause" />{{ isPaused ? 'Run' : 'Pause' }}
      </button>
      <button class="button" :disabled="!view?.processor" @click="act('stepInstruction')"><StepForward />Step</button>
      <button class="button" @click="act('stepFrame')"><SkipForward />Next frame</button>
    </div>
    <ProcessorView
      v-if="view?.processor"
      v-model:memory-at="memoryAt"
      :processor="view.processor"
      :breakpoints="view.breakpoints"
      @toggle="toggle"
      @refused="status = { text: 'Give an address in hex.', isProblem: true }"
    />
    <p v-else-if="view" class="muted">This core has no processor to look into.</p>
    <div class="row">
      <button class="button grow" @click="act('dump')"><Download />Dump</button>
      <button class="button grow" @click="act(view?.recordingState ? 'stopTape' : 'record')">
        <component :is="view?.recordingState ? Square : Circle" :class="{ bad: view?.recordingState }" />{{
          view?.recordingState ? 'Stop' : 'Record'
        }}
      </button>
      <button class="button grow" :disabled="!!view?.recordingState" @click="replay"><FolderOpen />Replay</button>
    </div>
    <p class="status small" :class="status?.isProblem ? 'bad' : 'good'" role="status">{{ status?.text }}</p>
    <p v-if="view" class="muted small figures">
      Layers {{ view.layers.toString(2).padStart(4, '0') }} · channels
      {{ view.channels.toString(2).padStart(6, '0') }} · bus {{ hex(view.debugBus, 2) }} · sound gaps {{ underruns }}
    </p>
  </aside>
</template>

<style scoped>
.panel {
  display: flex;
  flex: none;
  flex-direction: column;
  gap: 0.55rem;
  width: 25rem;
  margin: 0;
  padding: 0.7rem 1rem;
  background: var(--panel);
}
.panel > * {
  flex: none;
}
.button.grow {
  flex: 1;
}
.status {
  overflow-wrap: anywhere;
}
</style>
