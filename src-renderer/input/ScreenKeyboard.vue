<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from 'vue';

import ModalDialog from '../ui/ModalDialog.vue';
import { typingInto } from './dispatch.ts';

const field = typingInto.value!;

const PAGES = {
  abc: '1234567890qwertyuiopasdfghjkl-zxcvbnm,./',
  ABC: '1234567890QWERTYUIOPASDFGHJKL_ZXCVBNM;:\\',
  '#+=': '{}()[]<>|~!?@#$%^&*+=\'"`éèáàäöüñçßøåíóú…',
};

const label = field.ariaLabel ?? field.labels?.[0]?.textContent ?? 'Text';
/** A field can ask for a row of its own, such as a language's punctuation. */
const ownKeys = field.dataset.keys?.split(' ') ?? [];
/** The letters on either side of the caret. */
const before = ref([...field.value]);
const after = ref<string[]>([]);
const shown = (letters: string[]): string =>
  field.type === 'password' ? '•'.repeat(letters.length) : letters.join('');
const caret = useTemplateRef('caret');
watch([before, caret], () => caret.value?.scrollIntoView({ block: 'nearest' }), { flush: 'post' });
const page = ref<keyof typeof PAGES>('abc');
const nextPage = computed(() => {
  const names = Object.keys(PAGES) as (keyof typeof PAGES)[];
  return names[(names.indexOf(page.value) + 1) % names.length]!;
});

function set(left: string[], right = after.value): void {
  before.value = left;
  after.value = right;
  field.value = [...left, ...right].join('');
  field.dispatchEvent(new Event('input', { bubbles: true }));
}
const type = (char: string): void => set([...before.value, ...char]);
const erase = (): void => set(before.value.slice(0, -1));

function moveCaret(step: number): void {
  const all = [...before.value, ...after.value];
  const at = Math.max(0, before.value.length + step);
  before.value = all.slice(0, at);
  after.value = all.slice(at);
}

function close(): void {
  field.dispatchEvent(new Event('change', { bubbles: true }));
  typingInto.value = undefined;
}

const shortcuts = {
  favourite: ['Delete', erase],
  search: ['Space', () => type(' ')],
  nextPage: ['Other keys', () => (page.value = nextPage.value)],
  previousScreen: ['', () => moveCaret(-1)],
  nextScreen: ['Move the caret', () => moveCaret(1)],
  options: ['Done', close],
} as const;
</script>

<template>
  <ModalDialog :title="label" :shortcuts="shortcuts" docked @close="close">
    <div class="input typed" role="status">{{ shown(before) }}<span ref="caret" class="caret" />{{ shown(after) }}</div>
    <div v-if="ownKeys.length > 0" class="keys" role="group" aria-label="Punctuation">
      <button v-for="key in ownKeys" :key="key" class="button own" @click="type(key)">{{ key }}</button>
    </div>
    <div class="keys">
      <button
        v-for="(char, at) in [...PAGES[page]]"
        :key="at"
        class="button"
        :data-first="at === 24 || undefined"
        @click="type(char)"
      >
        {{ char }}
      </button>
      <button class="button two" @click="page = nextPage">{{ nextPage }}</button>
      <button class="button three" @click="type(' ')">Space</button>
      <button class="button two" @click="erase">Delete</button>
      <button class="button" @click="set([], [])">Clear</button>
      <button class="button two done" @click="close">Done</button>
    </div>
  </ModalDialog>
</template>

<style scoped>
.typed {
  max-height: 6.7rem;
  padding-block: 0.4rem;
  overflow: hidden;
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
.caret {
  border-right: 0.12rem solid var(--accent);
}
.keys {
  display: grid;
  grid-template-columns: repeat(10, 1fr);
  gap: 0.35rem;
}
.button {
  min-height: 2.2rem;
  padding: 0;
}
.two {
  grid-column: span 2;
}
.three {
  grid-column: span 3;
}
.done,
.own {
  color: var(--accent);
}
</style>
