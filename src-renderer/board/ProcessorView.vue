<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed, ref } from 'vue';

import type { Inspection } from '../../src-preload/contract.ts';
import { addressIn, hex } from './hex.ts';

const LINES = 10;
const ROWS = 6;
const COLUMNS = 8;

const props = defineProps<{ processor: NonNullable<Inspection['processor']>; breakpoints: number[] }>();
const emit = defineEmits<{ toggle: [address: number]; refused: [] }>();
const memoryAt = defineModel<string>('memoryAt', { required: true });
const breakAt = ref('');

function addBreakpoint(): void {
  const address = addressIn(breakAt.value);
  if (address === undefined) return emit('refused');
  emit('toggle', address);
  breakAt.value = '';
}

const memory = computed(() => {
  const { address, bytes } = props.processor.memory;
  return Array.from({ length: ROWS }, (_, row) => {
    const line = bytes.slice(row * COLUMNS, (row + 1) * COLUMNS);
    return {
      address: hex((address + row * COLUMNS) & 0xffff, 4),
      bytes: line.map((byte) => hex(byte, 2)).join(' '),
      text: String.fromCharCode(...line.map((byte) => (byte >= 32 && byte < 127 ? byte : 0xb7))),
    };
  });
});
</script>

<template>
  <div class="processor">
    <dl class="registers mono" aria-label="Registers">
      <div v-for="(value, name) in processor.registers.pairs" :key="name">
        <dt>{{ name }}</dt>
        <dd :data-testid="name">{{ hex(value, 4) }}</dd>
      </div>
      <div class="flags">
        <dt>f</dt>
        <dd>
          {{ processor.registers.flags }} · im {{ processor.registers.interruptMode }} ·
          {{ processor.registers.takesInterrupts ? 'ei' : 'di' }}
          {{ processor.registers.isHalted ? '· halted' : '' }}
        </dd>
      </div>
    </dl>
    <div class="well mono" role="group" aria-label="Disassembly">
      <button
        v-for="({ address, bytes, text }, at) in processor.disassembly.slice(0, LINES)"
        :key="at"
        class="line"
        :class="{ next: at === 0 }"
        title="Set or clear a breakpoint"
        :aria-pressed="breakpoints.includes(address)"
        @click="emit('toggle', address)"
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
        :aria-invalid="memoryAt !== '' && addressIn(memoryAt) === undefined"
      />
      <input
        v-model="breakAt"
        class="input mono"
        aria-label="Break at"
        placeholder="Break at"
        @keydown.enter.prevent="addBreakpoint"
      />
      <button
        v-for="address in breakpoints"
        :key="address"
        class="chip mono"
        :aria-label="`Clear the breakpoint at ${hex(address, 4)}`"
        @click="emit('toggle', address)"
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
  </div>
</template>

<style scoped>
.processor {
  display: flex;
  flex-direction: column;
  gap: inherit;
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
</style>
