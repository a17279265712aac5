<script setup lang="ts">
import { CloudDownload, FilePlus, FolderPlus } from '@lucide/vue';

import JobProgress from '../jobs/JobProgress.vue';
import { useJob } from '../jobs/jobs.ts';
import { useApp } from '../ui/app.ts';
import { choosePaths, type PathKind } from '../ui/choose.ts';
import PathList from '../ui/PathList.vue';
import { useProfiles } from './profiles.ts';
import { useSort } from './sort.ts';

const app = useApp();
const profiles = useProfiles();
const sort = useSort();
const download = useJob(['downloadDats'], { showsResult: () => false });
const inputs = profiles.option<string[]>('input');
const dats = profiles.option<string[]>('dat');

async function pick(option: string, kind: PathKind, title: string): Promise<void> {
  profiles.addPaths(option, await choosePaths(kind, title));
}
</script>

<template>
  <section class="card stack" aria-label="ROMs and DATs">
    <div class="row">
      <h2 class="grow">ROMs</h2>
      <button class="button" aria-label="Add ROM folder" @click="pick('input', 'folders', 'Choose folders of ROMs')">
        <FolderPlus />Folder
      </button>
      <button class="button" aria-label="Add ROM files" @click="pick('input', 'files', 'Choose ROM files')">
        <FilePlus />Files
      </button>
    </div>
    <PathList :paths="inputs" @remove="profiles.removePath('input', $event)" />
    <p v-if="inputs.length === 0" class="dropzone muted">Drop ROM folders and DATs here</p>

    <div class="row">
      <h2 class="grow">DATs</h2>
      <button
        class="button"
        title="DATs for cartridges, discs and arcade games, from libretro-database"
        :disabled="!!download"
        @click="sort.downloadDats"
      >
        <CloudDownload />{{ dats.includes(app.facts.datFolder) ? 'Update' : 'Download' }}
      </button>
      <button class="button" aria-label="Add DAT folder" @click="pick('dat', 'folders', 'Choose folders of DATs')">
        <FolderPlus />Folder
      </button>
      <button class="button" aria-label="Add DAT files" @click="pick('dat', 'files', 'Choose DAT files')">
        <FilePlus />Files
      </button>
    </div>
    <JobProgress v-if="download" :job="download" />
    <PathList
      :paths="dats"
      :names="{ [app.facts.datFolder]: 'Downloaded from libretro-database' }"
      @remove="profiles.removePath('dat', $event)"
    />
    <p v-if="dats.length === 0" class="muted small">
      A DAT lists a console's games by checksum, so that files can be identified and named. Without one, they keep their
      names and are sorted by extension.
    </p>
  </section>
</template>

<style scoped>
.dropzone {
  padding: 0.9rem;
  border: 0.09rem dashed #454c5e;
  border-radius: var(--radius);
  text-align: center;
}
</style>
