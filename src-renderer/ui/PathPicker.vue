<script lang="ts">
let lastFolder = '';
</script>

<script setup lang="ts">
import { CornerLeftUp, File, Folder, HardDrive } from '@lucide/vue';
import { computed, nextTick, shallowRef } from 'vue';

import type { FolderListing } from '../../src-preload/contract.ts';
import { focusFirst, focusScope } from '../input/index.ts';
import { call } from './api.ts';
import type { Picking } from './choose.ts';
import ModalDialog from './ModalDialog.vue';
import PathText from './PathText.vue';

const { request } = defineProps<{ request: Picking }>();

const listing = shallowRef<FolderListing>();
const failure = shallowRef('');
const cameFrom = shallowRef('');
const entries = computed(() => listing.value?.entries.filter(({ isFolder }) => isFolder || request.wantsFile) ?? []);
const first = computed(() => entries.value.find(({ path }) => path === cameFrom.value) ?? entries.value[0]);

async function open(folder: string): Promise<void> {
  try {
    const next = await call('listFolder', folder);
    cameFrom.value = listing.value?.path ?? '';
    listing.value = next;
    failure.value = '';
    lastFolder = next.path;
    await nextTick();
    focusFirst(focusScope());
  } catch (error) {
    failure.value = (error as Error).message;
  }
}
void open(lastFolder);

const goUp = (): unknown => listing.value?.parent && open(listing.value.parent);
const chooseHere = (): unknown => listing.value && request.answer([listing.value.path]);
const shortcuts = {
  search: ['Up a folder', goUp],
  ...(request.wantsFile ? {} : { options: ['Choose this folder', chooseHere] as const }),
} as const;
</script>

<template>
  <ModalDialog :title="request.title" :shortcuts="shortcuts" wide @close="request.answer([])">
    <div class="row wrap" role="group" aria-label="Places">
      <button v-for="place in listing?.places" :key="place" class="chip" @click="open(place)">
        <HardDrive />{{ place }}
      </button>
    </div>
    <div class="row">
      <button class="button" :disabled="!listing?.parent" @click="goUp"><CornerLeftUp />Up</button>
      <PathText class="grow" :path="listing?.path ?? ''" data-testid="picker-path" />
    </div>
    <p v-if="failure" class="callout problem" role="alert">{{ failure }}</p>
    <div class="scroll entries" role="group" aria-label="Contents">
      <button
        v-for="entry in entries"
        :key="entry.path"
        class="entry ring-inside row"
        :data-first="entry === first || undefined"
        @click="entry.isFolder ? open(entry.path) : request.answer([entry.path])"
      >
        <Folder v-if="entry.isFolder" class="accent" /><File v-else class="muted" /><span class="clip">{{
          entry.name
        }}</span>
      </button>
      <p v-if="listing && entries.length === 0" class="muted">
        {{ request.wantsFile ? 'This folder is empty.' : 'There are no folders in this one.' }}
      </p>
    </div>
    <footer class="row">
      <button class="button" @click="request.answer([])">Cancel</button>
      <button v-if="!request.wantsFile" class="button primary" @click="chooseHere">Choose this folder</button>
    </footer>
  </ModalDialog>
</template>

<style scoped>
.entries {
  height: 21rem;
}
.entry {
  width: 100%;
  padding: 0.45rem 0.7rem;
}
.entry:hover {
  background: var(--raised);
}
</style>
