<script setup lang="ts">
import { ref } from 'vue';

import { call } from './connection.ts';
import { showError, held, hold, playing, target } from './remote.ts';
import { isTypable, strokesBetween } from './typing.ts';

// prettier-ignore
const GROUPS: Record<string, Record<string, string>> = {
  editing: { Escape: 'Esc', Tab: 'Tab', ArrowUp: '↑', Backspace: 'Erase', Enter: 'Enter',
    Space: 'Space', ArrowLeft: '←', ArrowDown: '↓', ArrowRight: '→', Delete: 'Del',
    Insert: 'Ins', Home: 'Home', End: 'End', PageUp: 'PgUp', PageDown: 'PgDn' },
  functions: Object.fromEntries(Array.from({ length: 12 }, (_, at) => [`F${at + 1}`, `F${at + 1}`])),
};
const MODIFIERS = { ShiftLeft: 'Shift', ControlLeft: 'Ctrl', AltLeft: 'Alt', MetaLeft: 'Win' };

const typed = ref('');

const isDown = (code: string): boolean => held.value.keys.includes(code);
const set = (code: string, down: boolean): void =>
  hold({ keys: [...held.value.keys.filter((other) => other !== code), ...(down ? [code] : [])] });

function tap(code: string): void {
  set(code, true);
  set(code, false);
}

function press(event: PointerEvent, code: string): void {
  (event.currentTarget as Element).setPointerCapture(event.pointerId);
  set(code, true);
}

function follow({ target: field }: Event): void {
  const { value } = field as HTMLInputElement;
  const strokes = strokesBetween(typed.value, value);
  typed.value = value;
  if (strokes.erase > 0 || strokes.text) call('type', { target: target.value, ...strokes }).catch(showError);
}

function onKey({ key }: KeyboardEvent): void {
  if (key === 'Enter') typed.value = '';
  if (key === 'Enter' || (key === 'Backspace' && typed.value === '')) tap(key);
}
</script>

<template>
  <div class="view keys">
    <input
      :value="typed"
      class="input"
      maxlength="64"
      placeholder="Type here"
      aria-label="Type here"
      autocomplete="off"
      autocapitalize="off"
      autocorrect="off"
      spellcheck="false"
      enterkeyhint="enter"
      @input="follow"
      @keydown="onKey"
    />
    <p v-if="!isTypable(typed)" class="bad small" role="alert">Only the characters of a US keyboard are sent.</p>
    <p v-else class="muted small" role="status">{{ playing?.padNote || 'Each letter is sent as you type it.' }}</p>
    <!-- A key does not take the focus, so the phone's own keyboard stays up. -->
    <div class="grid modifiers" role="group" aria-label="Keys that stay down" @mousedown.prevent>
      <button
        v-for="(label, code) in MODIFIERS"
        :key="code"
        :class="{ held: isDown(code) }"
        :aria-pressed="isDown(code)"
        @click="set(code, !isDown(code))"
      >
        {{ label }}
      </button>
    </div>
    <div v-for="(keys, name) in GROUPS" :key="name" class="grid" :class="name" @mousedown.prevent @contextmenu.prevent>
      <button
        v-for="(label, code) in keys"
        :key="code"
        :class="{ held: isDown(code) }"
        @pointerdown="press($event, code)"
        @pointerup="set(code, false)"
        @pointercancel="set(code, false)"
        @click="$event.detail === 0 && tap(code)"
      >
        {{ label }}
      </button>
    </div>
  </div>
</template>

<style scoped>
.keys {
  padding-bottom: 1rem;
  overflow-y: auto;
}
.keys > * {
  flex: none;
}
.input {
  background: var(--panel);
}
.grid {
  display: grid;
  grid-template-columns: repeat(var(--across, 5), 1fr);
  gap: 0.35rem;
  margin-top: 0.3rem;
}
.modifiers {
  --across: 4;
}
.functions {
  --across: 6;
}
button {
  height: 3rem;
  border-radius: var(--radius);
  background: var(--raised);
  font-size: 0.9rem;
  text-align: center;
  touch-action: none;
}
.held {
  background: var(--accent);
  color: var(--on-accent);
}
</style>
