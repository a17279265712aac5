<script setup lang="ts">
import { Circle, Download, FolderOpen, Pause, Play, SkipForward, Square, StepForward, X } from '@lucide/vue';
import { computed, onMounted, onScopeDispose, ref, shallowRef, useTemplateRef, watch } from 'vue';

import type { BoardAction, Inspection } from '../../src-preload/contract.ts';
import { call } from '../ui/api.ts';
import { choosePaths } from '../ui/choose.ts';

const REFRESH = 250;
const LINES = 10;
const [ROWS, COLUMNS] = [6, 8];

const props = defineProps<{ run: number; isPaused: boolean; underruns: number }>();
const emit = defineEmits<{ close: [] }>();

const view = shallowRef<Inspection>();
const status = shallowRef<{ text: string; isProblem?: boolean }>();
const [memoryAt, breakAt] = [ref(''), ref('')];
const first = useTemplateRef('first');

const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');
const isAddress = (text: string): boolean => /^(0x)?[\da-f]{1,4}$/i.test(text.trim());

async function refresh(): Promise<void> {
  const address = isAddress(memoryAt.value) ? parseInt(memoryAt.value, 16) : undefined;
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

function addBreakpoint(): void {
  if (!isAddress(breakAt.value)) return void (status.value = { text: 'Give an address in hex.', isProblem: true });
  void toggle(parseInt(breakAt.value, 16));
  breakAt.value = '';
}

async function replay(): Promise<void> {
  const [path] = await choosePaths('file', 'Choose a recording');
  if (path) await attempt(call('boardLoad', { run: props.run, what: 'recording', path }));
}

const close = (): Promise<void> => act('resume').then(() => emit('close'));

const memory = computed(() => {
  const { address = 0, bytes = [] } = view.value?.processor?.memory ?? {};
  return Array.from({ length: ROWS }, (_, row) => {
    const line = bytes.slice(row * COLUMNS, (row + 1) * COLUMNS);
    return {
      address: hex((address + row * COLUMNS) & 0xffff, 4),
      bytes: line.map((byte) => hex(byte, 2)).join(' '),
      text: String.fromCharCode(...line.map((byte) => (byte >= 32 && byte < 127 ? byte : 0xb7))),
    };
  });
});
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
    <template v-if="view?.processor">
      <dl class="registers mono" aria-label="Registers">
        <div v-for="(value, name) in view.processor.registers.pairs" :key="name">
          <dt>{{ name }}</dt>
          <dd :data-testid="name">{{ hex(value, 4) }}</dd>
        </div>
        <div class="flags">
          <dt>f</dt>
          <dd>
            {{ view.processor.registers.flags }} · im {{ view.processor.registers.interruptMode }} ·
            {{ view.processor.registers.takesInterrupts ? 'ei' : 'di' }}
            {{ view.processor.registers.isHalted ? '· halted' : '' }}
          </dd>
        </div>
      </dl>
      <div class="well mono" role="group" aria-label="Disassembly">
        <button
          v-for="({ address, bytes, text }, at) in view.processor.disassembly.slice(0, LINES)"
          :key="at"
          class="line"
          :class="{ next: at === 0 }"
          title="Set or clear a breakpoint"
          :aria-pressed="view.breakpoints.includes(address)"
          @click="toggle(address)"
        >
          <span class="dot" /><span class="muted">{{ hex(address, 4) }}</span>
          <span class="muted">{{ bytes.map((byte) => hex(byte, 2)).join('') }}</span>
          <span class="clip">{{ text }}</span>
        </button>
      </div>
      <div class="row wrap">
        <input
          v-model="memoryAt"
          class="input mono"
          aria-label="Memory address"
          placeholder="Memory at"
          :aria-invalid="memoryAt !== '' && !isAddress(memoryAt)"
        />
        <input
          v-model="breakAt"
          class="input mono"
          aria-label="Break at"
          placeholder="Break at"
          @keydown.enter.prevent="addBreakpoint"
        />
        <button
          v-for="address in view.breakpoints"
          :key="address"
          class="chip mono"
          :aria-label="`Clear the breakpoint at ${hex(address, 4)}`"
          @click="toggle(address)"
        >
          {{ hex(address, 4) }}<X />
        </button>
      </div>
      <div class="well mono" role="group" aria-label="Memory">
        <p v-for="row in memory" :key="row.address" class="bytes">
          <span class="muted">{{ row.address }}</span> <span>{{ row.bytes }}</span>
          <span class="muted">{{ row.text }}</span>
        </p>
      </div>
    </template>
    <p v-else-if="view" class="muted">This core has no processor to look into.</p>
    <div class="row">
      <button class="button grow" @click="act('dump')"><Download />Dump</button>
      <button class="button grow" @click="act(view?.tape ? 'stopTape' : 'record')">
        <component :is="view?.tape ? Square : Circle" :class="{ bad: view?.tape }" />{{
          view?.tape ? 'Stop' : 'Record'
        }}
      </button>
      <button class="button grow" :disabled="!!view?.tape" @click="replay"><FolderOpen />Replay</button>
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
.mono {
  font-family: var(--mono);
  font-size: 0.85rem;
}
.registers {
  display: grid;
  grid-template-columns: repeat(4, 1fr);
}
.registers div {
  display: flex;
}
dt {
  width: 2rem;
  color: var(--muted);
}
.flags {
  grid-column: 1 / -1;
}
.well {
  padding: 0.35rem;
  border-radius: var(--radius);
  background: var(--page);
}
.line {
  display: grid;
  grid-template-columns: 0.55rem 4ch 8ch 1fr;
  align-items: center;
  gap: 0.7rem;
  width: 100%;
  padding: 0 0.4rem;
  border-radius: 0.3rem;
  outline-offset: -0.1rem;
}
.line:hover {
  background: var(--raised);
}
.line.next {
  background: var(--accent-soft);
  color: var(--accent);
}
.dot {
  height: 0.55rem;
  border-radius: 50%;
}
[aria-pressed='true'] .dot {
  background: var(--bad);
}
.input {
  width: 7rem;
  min-height: 2rem;
}
.bytes {
  display: flex;
  justify-content: space-between;
  padding: 0 0.4rem;
  white-space: pre;
}
.status {
  overflow-wrap: anywhere;
}
</style>
