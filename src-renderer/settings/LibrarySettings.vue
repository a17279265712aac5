<script setup lang="ts">
import { CloudDownload, FolderPlus, RefreshCw } from '@lucide/vue';
import { computed } from 'vue';

import { useLibrary } from '../library/library.ts';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import { count, number } from '../ui/format.ts';
import JobProgress from '../jobs/JobProgress.vue';
import { useJob } from '../jobs/jobs.ts';
import ManyChips from '../ui/ManyChips.vue';
import PathList from '../ui/PathList.vue';

const app = useApp();
const library = useLibrary();
const download = useJob(['fetchArtwork'], { showsResult: () => false });
const offline = computed(() =>
  Object.fromEntries(library.folders.filter((one) => one.offline).map(({ path }) => [path, `${path} (offline)`])),
);

async function remove(folder: string): Promise<void> {
  await call('removeLibraryFolder', folder);
  await library.refresh();
}

async function fetchArtwork(): Promise<void> {
  const { fetched, missing } = await call('fetchArtwork');
  app.notify(
    `${count(fetched, 'picture')} downloaded.${missing ? ` There are none for ${number(missing)} more.` : ''}`,
  );
}
</script>

<template>
  <section class="card stack" aria-label="Library folders">
    <div class="row">
      <h2 class="grow">Folders</h2>
      <button class="button" @click="call('rescanLibrary')"><RefreshCw />Scan again</button>
      <button class="button" @click="library.addFolders"><FolderPlus />Add folder</button>
    </div>
    <PathList :paths="library.folders.map(({ path }) => path)" :names="offline" @remove="remove" />
    <p class="muted small">
      A folder that you sort into is added by itself. Removing one from this list touches no file.
    </p>
    <ManyChips
      v-model="app.settings.preferredRegions"
      label="Which version of a title comes first"
      :choices="app.facts.regions"
      :common="['USA', 'WORLD', 'EUR', 'JPN']"
      ranked
    />
  </section>
  <section class="card stack" aria-label="Downloads">
    <div class="row">
      <h2 class="grow">Downloads</h2>
      <button class="button" :disabled="!!download" @click="fetchArtwork"><CloudDownload />Get missing box art</button>
    </div>
    <JobProgress v-if="download" :job="download" />
    <p class="muted small">
      Cartwright uses the network only when you ask it to. Asking for box art sends your games' names to its server.
    </p>
    <label>
      <span class="label">Box art comes from libretro's thumbnails, or a copy of them</span>
      <input v-model.trim.lazy="app.settings.artworkSource" class="input" />
    </label>
    <label>
      <span class="label">DATs come from libretro-database (CC BY-SA 4.0), or a copy of it</span>
      <input v-model.trim.lazy="app.settings.datSource" class="input" />
    </label>
  </section>
</template>
