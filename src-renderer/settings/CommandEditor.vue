<script setup lang="ts">
import { FolderOpen, Plus, Trash2, X } from '@lucide/vue';
import { computed } from 'vue';

import { useApp } from '../ui/app.ts';
import { choosePaths } from '../ui/choose.ts';
import IconButton from '../ui/IconButton.vue';

const { at } = defineProps<{ at: number }>();

const { emulators } = useApp().settings;
const command = computed(() => emulators.commands[at]!);

/** Choices refer to a command by name, so they follow a new one, and go when it does. */
function repoint(name?: string): void {
  for (const choices of [emulators.systems, emulators.games]) {
    for (const key of Object.keys(choices).filter((one) => choices[one] === `command:${command.value.name}`)) {
      if (name) choices[key] = `command:${name}`;
      else Reflect.deleteProperty(choices, key);
    }
  }
}

const name = computed({
  get: () => command.value.name,
  set(typed) {
    if (!typed || emulators.commands.some((one) => one.name === typed)) return;
    repoint(typed);
    command.value.name = typed;
  },
});

function remove(): void {
  repoint();
  emulators.commands.splice(at, 1);
}

async function chooseProgram(): Promise<void> {
  const [file] = await choosePaths('file', 'Choose the emulator');
  if (file) command.value.program = file;
}
</script>

<template>
  <div class="stack command" role="group" :aria-label="command.name">
    <div class="row">
      <input v-model.trim.lazy="name" class="input name" aria-label="Name" />
      <input
        v-model.trim="command.program"
        class="input"
        aria-label="Program"
        placeholder="The program, or a steam:// address"
      />
      <button class="button icon" aria-label="Choose the program" @click="chooseProgram"><FolderOpen /></button>
      <button class="button icon" :aria-label="`Delete ${command.name}`" @click="remove"><Trash2 /></button>
    </div>
    <div class="row wrap">
      <span v-for="(_, index) in command.arguments" :key="index" class="row argument">
        <input v-model="command.arguments[index]" class="input" :aria-label="`Argument ${index + 1}`" />
        <IconButton :icon="X" :label="`Remove argument ${index + 1}`" @click="command.arguments.splice(index, 1)" />
      </span>
      <button class="chip" @click="command.arguments.push('')"><Plus />Argument</button>
    </div>
  </div>
</template>

<style scoped>
.command {
  padding-top: 0.8rem;
  border-top: 0.07rem solid var(--line);
}
.name {
  width: 16rem;
}
.argument {
  gap: 0.1rem;
  width: 12rem;
}
</style>
