<script setup lang="ts">
import { FileText, FolderOpen, HardDrive, Play, ScrollText } from '@lucide/vue';
import { computed, ref } from 'vue';

import { useApp } from '../../ui/app.ts';
import LoadingState from '../../ui/LoadingState.vue';
import { choosePaths } from '../../ui/choose.ts';
import EmptyState from '../../ui/EmptyState.vue';
import PathText from '../../ui/PathText.vue';
import MmcFolders from './MmcFolders.vue';
import ScriptRun from './ScriptRun.vue';
import { useCardScripts } from './scripts.ts';

/** Each of these lines has an element; what follows them is one piece of text. */
const NUMBERED = 2000;

const app = useApp();
const scripts = useCardScripts();
const isSettingMmc = ref(false);
const shown = computed(() => scripts.script.value);
const lines = computed(() => shown.value?.text.trimEnd().split('\n') ?? []);
void scripts.found.refresh();
void scripts.script.refresh();

async function chooseCard(): Promise<void> {
  const [folder] = await choosePaths('folder', 'Choose the card');
  if (folder) {
    app.settings.cardScripts.card = folder;
    scripts.device = '';
  }
}

async function chooseFile(): Promise<void> {
  const [file] = await choosePaths('file', 'Choose a script');
  if (file) scripts.chosen = { file };
}
</script>

<template>
  <div class="grow columns">
    <section class="card stack" aria-label="Card and scripts">
      <h2>Card</h2>
      <div v-if="app.settings.mister.devices.length > 0" class="row wrap" role="group" aria-label="Card">
        <button class="chip" :aria-pressed="!scripts.device" @click="scripts.device = ''">A folder</button>
        <button
          v-for="{ id, name } in app.settings.mister.devices"
          :key="id"
          class="chip"
          :aria-pressed="scripts.device === id"
          @click="scripts.device = id"
        >
          {{ name }}
        </button>
      </div>
      <template v-if="!scripts.device">
        <PathText v-if="scripts.folder" :path="scripts.folder" />
        <div class="row wrap">
          <button class="button" @click="chooseCard"><HardDrive />Choose a card…</button>
          <button class="button quiet" @click="isSettingMmc = true">MMC folders</button>
        </div>
      </template>
      <h2>Scripts</h2>
      <div class="scroll list" role="group" aria-label="Scripts on the card">
        <p v-if="!scripts.card" class="muted">The scripts on the card will be listed here.</p>
        <LoadingState v-else-if="!scripts.found.value" :source="scripts.found" what="the card" />
        <p v-else-if="scripts.found.value.length === 0" class="muted">This card has no .tegrascript files.</p>
        <button
          v-for="file in scripts.found.value"
          :key="file"
          class="list-button row"
          :aria-pressed="scripts.chosen?.file === file"
          @click="scripts.chosen = { file, card: scripts.card }"
        >
          <FileText /><span class="clip" :title="file">{{ file.replace(/\.tegrascript$/i, '') }}</span>
        </button>
      </div>
      <button class="button" @click="chooseFile"><FolderOpen />Open a script…</button>
    </section>

    <section class="card stack" aria-label="The script">
      <EmptyState
        v-if="!scripts.chosen"
        :icon="ScrollText"
        title="Choose a script"
        text="A TegraScript file copies, moves and deletes files on a card. You can read it first, and undo it afterwards."
      />
      <LoadingState v-else-if="!shown" :source="scripts.script" what="the script" />
      <template v-else>
        <div class="row">
          <h2 class="grow clip">{{ scripts.name }}</h2>
          <span v-if="!scripts.card" class="muted">Choose a card to run it on.</span>
          <button class="button primary" :disabled="!scripts.card || !!shown.fault" @click="scripts.run">
            <Play />Run
          </button>
        </div>
        <p v-if="shown.fault" class="callout problem" role="alert">
          Line {{ shown.fault.line }}, column {{ shown.fault.column }}: {{ shown.fault.text }}
        </p>
        <p v-for="({ line, text }, at) in shown.warnings.slice(0, 3)" :key="at" class="callout">
          Line {{ line }}: {{ text }}
        </p>
        <div class="scroll text inset" role="region" aria-label="Its text" tabindex="0">
          <p v-for="(line, at) in lines.slice(0, NUMBERED)" :key="at" :class="{ bad: at + 1 === shown.fault?.line }">
            <span class="number" aria-hidden="true">{{ at + 1 }}</span><span>{{ line }}</span>
          </p>
          <p v-if="lines.length > NUMBERED">
            <span class="number" /><span>{{ lines.slice(NUMBERED).join('\n') }}</span>
          </p>
        </div>
      </template>
    </section>
    <MmcFolders v-if="isSettingMmc" @close="isSettingMmc = false" />
    <ScriptRun v-if="scripts.showing" />
  </div>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template: minmax(0, 1fr) / 22rem minmax(0, 1fr);
  gap: 1rem;
}
.list,
.text {
  flex: 1 1 0;
}
.text {
  margin: 0;
  padding: 0.7rem 0.9rem 0.7rem 0;
  font-family: var(--mono);
  font-size: 0.9rem;
}
.text p {
  display: flex;
  white-space: pre-wrap;
  overflow-wrap: anywhere;
  tab-size: 4;
}
.number {
  flex: none;
  width: 3.4rem;
  padding-right: 1rem;
  color: var(--muted);
  text-align: right;
}
</style>
