<script setup lang="ts">
import { FolderOpen, Plus } from '@lucide/vue';
import { computed, ref, type Ref } from 'vue';

import { choosePaths } from '../../ui/choose.ts';
import PathList from '../../ui/PathList.vue';
import type { Field } from './fields.ts';
import { patternFor, wordsOf } from './patterns.ts';

/** An option that is typed or picked: a number, a text, a path, or a list of those. */
const { field } = defineProps<{ field: Field }>();

const MAX_NUMBER = 1_000_000;

const { type, wording, model } = field;
const isMany = ['paths', 'patterns', 'names', 'list'].includes(type);
const canPick = type.startsWith('path') && wording.picks !== 'nothing';
const items = model as Ref<string[]>;
const names = computed(() =>
  type === 'patterns' ? Object.fromEntries(items.value.map((pattern) => [pattern, wordsOf(pattern)])) : undefined,
);
const isExample = isMany || type === 'text';
const placeholder = wording.placeholder
  ? `${isExample ? 'For example: ' : ''}${wording.placeholder}`
  : canPick
    ? 'Type a path, or choose one'
    : undefined;

/** What is being typed, until it is taken. */
const draft = ref<string>();
const shown = computed(() => draft.value ?? (isMany ? '' : String(model.value || '')));

function add(added: string[]): void {
  items.value = [...new Set([...items.value, ...added])];
}

function take(): void {
  const text = draft.value?.trim();
  draft.value = undefined;
  if (text === undefined) return;
  if (isMany && text) add([type === 'patterns' ? patternFor(text) : text]);
  else if (type === 'number' && /^\d*$/.test(text)) model.value = Math.min(MAX_NUMBER, Number(text));
  else if (!isMany && type !== 'number') model.value = text;
}

async function pick(): Promise<void> {
  const paths = await choosePaths(isMany ? 'folders' : wording.picks === 'file' ? 'file' : 'folder', wording.label);
  if (isMany) add(paths);
  else if (paths[0]) model.value = paths[0];
}
</script>

<template>
  <div>
    <div class="row">
      <input
        :value="shown"
        class="input"
        :aria-label="wording.label"
        :placeholder
        :inputmode="type === 'number' ? 'numeric' : 'text'"
        @input="draft = ($event.target as HTMLInputElement).value"
        @change="take"
      />
      <button v-if="isMany" class="button" :aria-label="`Add to: ${wording.label}`" @click="take"><Plus />Add</button>
      <button v-if="canPick" class="button" :aria-label="`Choose: ${wording.label}`" @click="pick">
        <FolderOpen />Choose
      </button>
    </div>
    <PathList
      v-if="isMany"
      class="added"
      :paths="items"
      :names
      @remove="items = items.filter((item) => item !== $event)"
    />
  </div>
</template>

<style scoped>
.added {
  margin-top: 0.4rem;
}
</style>
