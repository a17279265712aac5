<script setup lang="ts">
import { FolderOpen, Plus } from '@lucide/vue';
import { computed, ref } from 'vue';

import type { Flag } from '../../src-preload/contract.ts';
import ChoiceChips from '../ui/ChoiceChips.vue';
import { choosePaths } from '../ui/choose.ts';
import ManyChips from '../ui/ManyChips.vue';
import PathList from '../ui/PathList.vue';
import ToggleSwitch from '../ui/ToggleSwitch.vue';
import { useProfiles } from './profiles.ts';

const { name, flag } = defineProps<{ name: string; flag: Flag }>();

const profiles = useProfiles();
const isOn = profiles.option<boolean>(name);
const text = profiles.option<string>(name);
const amount = profiles.option<number>(name);
const items = profiles.option<string[]>(name);
const spelling = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
const isMany = ['paths', 'patterns', 'names', 'list'].includes(flag.type);

const draft = ref('');
const typed = computed({
  get: () => (isMany ? draft.value : String(text.value)),
  set(value) {
    if (isMany) draft.value = value;
    else if (flag.type === 'number') amount.value = Number.parseInt(value) || 0;
    else text.value = value;
  },
});

function add(): void {
  if (isMany && draft.value) profiles.addPaths(name, [draft.value]);
  draft.value = '';
}

async function pick(): Promise<void> {
  const paths = await choosePaths(isMany ? 'folders' : /Tokens$|Path$/.test(name) ? 'file' : 'folder', flag.about);
  if (isMany) profiles.addPaths(name, paths);
  else text.value = paths[0] ?? text.value;
}
</script>

<template>
  <ToggleSwitch v-if="flag.type === 'switch'" v-model="isOn" :label="flag.about" :hint="spelling" />
  <ChoiceChips
    v-else-if="flag.type === 'choice'"
    v-model="text"
    :label="flag.about"
    :choices="flag.choices!.map((choice) => [choice, choice] as const)"
  />
  <ManyChips
    v-else-if="flag.choices"
    v-model="items"
    :label="flag.about"
    :choices="flag.choices.map((code) => ({ code, name: code }))"
  />
  <div v-else>
    <label class="label" :for="name">{{ flag.about }}</label>
    <div class="row">
      <input
        :id="name"
        v-model.lazy="typed"
        class="input"
        :placeholder="spelling"
        :inputmode="flag.type === 'number' ? 'numeric' : 'text'"
        @keyup.enter="add"
      />
      <button v-if="isMany" class="button icon" :aria-label="`Add to ${spelling}`" @click="add"><Plus /></button>
      <button
        v-if="flag.type.startsWith('path') && name !== 'reportOutput'"
        class="button icon"
        :aria-label="`Choose for ${spelling}`"
        @click="pick"
      >
        <FolderOpen />
      </button>
    </div>
    <PathList v-if="isMany" class="added" :paths="items" @remove="profiles.removePath(name, $event)" />
  </div>
</template>

<style scoped>
.added {
  margin-top: 0.4rem;
}
</style>
