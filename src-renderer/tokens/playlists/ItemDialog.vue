<script setup lang="ts">
import { computed, reactive } from 'vue';

import { number } from '../../ui/format.ts';
import ScriptDialog from '../editor/ScriptDialog.vue';
import { usePlaylists } from './playlists.ts';

/** One past the end is a new item. */
const { at } = defineProps<{ at: number }>();
const emit = defineEmits<{ close: []; saved: [at: number] }>();

const playlists = usePlaylists();
const { items } = playlists.chosen!;
const others = items.toSpliced(at, 1);
const draft = reactive({ name: '', script: '', ...items[at], place: String(at + 1) });
const isPlaceRight = computed(() => /^[1-9]\d*$/.test(draft.place) && Number(draft.place) <= others.length + 1);

async function store(): Promise<void> {
  const to = Number(draft.place) - 1;
  await playlists.setItems(others.toSpliced(to, 0, { name: draft.name, script: draft.script.trim() }));
  emit('saved', to);
}
</script>

<template>
  <ScriptDialog
    v-model="draft.script"
    :title="items[at] ? 'Edit the item' : 'Add a script'"
    :draft
    :is-complete="isPlaceRight"
    :store
    @close="emit('close')"
  >
    <div class="row">
      <label class="grow"
        ><span class="label">Name in the picker, if you like</span
        ><input v-model.trim="draft.name" class="input" aria-label="Name"
      /></label>
      <label class="place">
        <span class="label">Place, up to {{ number(others.length + 1) }}</span>
        <input
          v-model.trim="draft.place"
          class="input"
          inputmode="numeric"
          aria-label="Place"
          :aria-invalid="!isPlaceRight"
        />
      </label>
    </div>
  </ScriptDialog>
</template>

<style scoped>
.place {
  width: 9.5rem;
}
</style>
