<script setup lang="ts">
import { computed } from 'vue';

import { useApp } from '../ui/app.ts';
import { count } from '../ui/format.ts';
import ModalDialog from '../ui/ModalDialog.vue';
import PathText from '../ui/PathText.vue';
import { useOpenedFiles } from './opened-files.ts';

const MAX_SHOWN = 4;

const app = useApp();
const openedFiles = useOpenedFiles();
const found = computed(() => openedFiles.undecided!);
const paths = computed(() => [...found.value.folders, ...found.value.files, ...found.value.dats]);
const hasGames = computed(() => paths.value.length > found.value.dats.length);

const title = computed(() => {
  const { title, folders, files, dats } = found.value;
  const kinds = Object.entries({ folder: folders, file: files, DAT: dats }).filter(([, { length }]) => length > 0);
  return title ?? new Intl.ListFormat('en-GB').format(kinds.map(([kind, { length }]) => count(length, kind)));
});
const text = computed(() => {
  const { title, whyNoGame, folders } = found.value;
  if (whyNoGame) return `This cannot be played: ${whyNoGame.replace(`${paths.value[0]}: `, '')}`;
  if (title) return app.session ? `Playing it ends ${app.session.title}.` : undefined;
  if (!hasGames.value) return 'A sort identifies and names your files by its DATs.';
  const sorting = 'A sort identifies games and files them under their proper names.';
  return folders.length > 0 ? `The library shows a folder as it is. ${sorting}` : sorting;
});
</script>

<template>
  <ModalDialog
    v-if="openedFiles.undecided"
    stays-on-top
    :title="title"
    :text="text"
    @close="openedFiles.undecided = undefined"
  >
    <ul class="small">
      <li v-for="path in paths.slice(0, MAX_SHOWN)" :key="path"><PathText :path="path" /></li>
      <li v-if="paths.length > MAX_SHOWN" class="muted">and {{ paths.length - MAX_SHOWN }} more</li>
    </ul>
    <footer class="row">
      <button class="button" @click="openedFiles.undecided = undefined">Cancel</button>
      <button
        class="button"
        :class="{ primary: !found.title && found.folders.length === 0 }"
        @click="openedFiles.sort(found)"
      >
        Add to the sort
      </button>
      <button
        v-if="found.folders.length > 0"
        class="button primary"
        data-first
        @click="openedFiles.addToLibrary(found)"
      >
        Add to the library
      </button>
      <button v-if="found.title" class="button primary" data-first @click="openedFiles.play(found)">Play</button>
    </footer>
  </ModalDialog>
</template>

<style scoped>
ul {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.3rem;
  padding: 0.7rem 0.8rem;
  border-radius: var(--radius);
  background: var(--page);
}
</style>
