<script setup lang="ts">
import { Heart, LoaderCircle } from '@lucide/vue';
import { computed, ref, shallowRef } from 'vue';

import type { Result } from '../../../src-preload/contract.ts';
import { call } from '../../ui/api.ts';
import { useAttempts } from '../../ui/attempt.ts';
import EmptyState from '../../ui/EmptyState.vue';
import { count } from '../../ui/format.ts';
import ProblemList from '../../ui/ProblemList.vue';
import { useMisters } from '../misters.ts';

const { id, name } = useMisters().device!;
const folder = ref('_@Favorites');
const made = shallowRef<Result<'makeShortcuts'>>();
const { failure, isBusy, attempt } = useAttempts();
const foundNothing = computed(
  () => made.value && made.value.written + made.value.unchanged + made.value.removed + made.value.skipped.length === 0,
);

const make = (): Promise<void> =>
  attempt(async () => {
    made.value = undefined;
    made.value = await call('makeShortcuts', { id, folder: folder.value });
  });
</script>

<template>
  <EmptyState
    :icon="Heart"
    title="Your favourites in the MiSTer’s menu"
    :text="`Each favourite that is on ${name} gets a shortcut in this folder. Your own shortcuts are left alone.`"
  >
    <div class="stack form">
      <form class="row" @submit.prevent="make">
        <input v-model="folder" class="input" aria-label="Folder" />
        <button class="button primary" data-first :aria-busy="isBusy">
          <LoaderCircle v-if="isBusy" class="spinning" /><Heart v-else />Make shortcuts
        </button>
      </form>
      <p v-if="failure" class="callout problem" role="alert">{{ failure }}</p>
      <p v-else-if="foundNothing" class="callout" role="status">
        You have no favourites yet. Open a game in the library, and choose Favourite.
      </p>
      <template v-else-if="made">
        <p class="callout" role="status">
          {{ count(made.written, 'shortcut') }} written, {{ made.unchanged }} unchanged, {{ made.removed }} removed.
        </p>
        <ProblemList :lines="made.skipped.map(({ title, reason }) => `${title}: ${reason}`)" />
      </template>
    </div>
  </EmptyState>
</template>

<style scoped>
.form {
  width: 28rem;
  max-height: 16rem;
  text-align: left;
}
</style>
