<script setup lang="ts">
import { Heart } from '@lucide/vue';
import { ref, shallowRef } from 'vue';

import type { Result } from '../../../src-preload/contract.ts';
import { call } from '../../ui/api.ts';
import { count } from '../../ui/format.ts';
import { useMisters } from '../misters.ts';

const folder = ref('_@Favorites');
const isBusy = ref(false);
const made = shallowRef<Result<'makeShortcuts'>>();

async function make(): Promise<void> {
  if (isBusy.value) return;
  [isBusy.value, made.value] = [true, undefined];
  made.value = await call('makeShortcuts', { id: useMisters().device!.id, folder: folder.value }).finally(
    () => (isBusy.value = false),
  );
}
</script>

<template>
  <section class="stack" aria-label="Shortcuts">
    <p class="muted">
      Each favourite that is on the MiSTer gets a shortcut in this folder of its menu. Your own shortcuts are left
      alone.
    </p>
    <form class="row" @submit.prevent="make">
      <input v-model="folder" class="input" aria-label="Folder" />
      <button class="button primary" :aria-disabled="isBusy"><Heart />Make shortcuts</button>
    </form>
    <template v-if="made">
      <p role="status">
        {{ count(made.written, 'shortcut') }} written, {{ made.unchanged }} unchanged, {{ made.removed }} removed.
      </p>
      <p v-for="({ title, reason }, at) in made.skipped" :key="at" class="muted small">
        <b>{{ title }}</b>: {{ reason }}
      </p>
    </template>
  </section>
</template>
