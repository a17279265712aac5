<script setup lang="ts">
import { FolderOpen, Plus } from '@lucide/vue';
import { shallowRef, watch } from 'vue';

import type { LauncherChoice, Result, SystemCount } from '../../src-preload/contract.ts';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import ChoiceChips from '../ui/ChoiceChips.vue';
import { choosePaths } from '../ui/choose.ts';
import { count } from '../ui/format.ts';
import ToggleSwitch from '../ui/ToggleSwitch.vue';
import CommandEditor from './CommandEditor.vue';

const app = useApp();
const { emulators } = app.settings;
const retroArch = shallowRef<Result<'retroArch'>>();
const systems = shallowRef<(SystemCount & { launchers: LauncherChoice[] })[]>([]);

async function load(): Promise<void> {
  await app.saved();
  const [found, counts] = await Promise.all([call('retroArch'), call('systemCounts', {})]);
  retroArch.value = found;
  systems.value = await Promise.all(
    counts.systems.map(async (counted) => ({
      ...counted,
      launchers: await call('launchersForSystem', counted.system),
    })),
  );
}
watch(() => JSON.stringify([emulators.retroarch, emulators.commands.map(({ name }) => name)]), load, {
  immediate: true,
  flush: 'post',
});

async function chooseRetroArch(): Promise<void> {
  const [file] = await choosePaths('file', "Choose RetroArch's program");
  if (file) emulators.retroarch = file;
}

function choose(system: string, id = ''): void {
  if (id) emulators.systems[system] = id;
  else Reflect.deleteProperty(emulators.systems, system);
}

function addCommand(): void {
  let number = 1;
  while (emulators.commands.some(({ name }) => name === `Emulator ${number}`)) number++;
  emulators.commands.push({ name: `Emulator ${number}`, program: '', arguments: ['{path}'] });
}
</script>

<template>
  <section class="card stack" aria-label="RetroArch">
    <div class="row">
      <h2 class="grow">RetroArch</h2>
      <button v-if="emulators.retroarch" class="button" @click="emulators.retroarch = ''">Find it by itself</button>
      <button class="button" @click="chooseRetroArch"><FolderOpen />Choose its program</button>
    </div>
    <p v-if="retroArch" class="muted">
      Found at {{ retroArch.program }}, with {{ count(retroArch.cores.length, 'core') }}.
    </p>
    <p v-else class="muted">Not found. The built-in player does not need it.</p>
  </section>
  <section class="card stack" aria-label="Commands">
    <div class="row">
      <h2 class="grow">Other emulators</h2>
      <button class="button" @click="addCommand"><Plus />Add a command</button>
    </div>
    <p class="muted small">
      A program and its arguments, one to a field, with no quotes. <code>{path}</code> is the game, unpacked if need be;
      there are also <code>{archive}</code>, <code>{folder}</code>, <code>{name}</code> and <code>{system}</code>.
    </p>
    <CommandEditor v-for="(_, at) in emulators.commands" :key="at" :at="at" />
  </section>
  <section v-if="systems.length > 0" class="card stack" aria-label="What plays each console">
    <h2>What plays each console</h2>
    <ChoiceChips
      v-for="{ system, name, launchers } in systems"
      :key="system"
      :label="name"
      :model-value="emulators.systems[system] ?? ''"
      :choices="[['', 'Automatic'], ...launchers.map(({ id, name: text }) => [id, text] as const)]"
      @update:model-value="choose(system, $event)"
    />
  </section>
  <section class="card stack" aria-label="The MiST board">
    <h2>The MiST board</h2>
    <ToggleSwitch v-model="app.settings.board.release" label="Release mode" hint="No debug keys, overlay or panel." />
    <ToggleSwitch
      v-model="app.settings.board.reload"
      label="Reload a ROM when its file changes"
      hint="For trying each build as you write a program."
    />
  </section>
</template>
