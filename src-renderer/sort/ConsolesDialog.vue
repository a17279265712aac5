<script setup lang="ts">
import { Square, SquareCheck } from '@lucide/vue';
import { computed, ref } from 'vue';

import { count } from '../ui/format.ts';
import ModalDialog from '../ui/ModalDialog.vue';
import { consoleChoices } from './consoles.ts';
import { useProfiles } from './profiles.ts';
import { useSort } from './sort.ts';

const emit = defineEmits<{ close: [] }>();

const sort = useSort();
const filter = useProfiles().option<string[]>('filterSystem');
const choices = ref(consoleChoices(sort.systems, filter.value));
const ticked = computed(() => choices.value.filter(({ isTicked }) => isTicked));
/** With every console that was found ticked, there is no filter, and so consoles that come later are taken too. */
const takesAll = computed(() => sort.systems.length > 0 && ticked.value.length === choices.value.length);
const summary = computed(() => {
  if (ticked.value.length === 0) return 'Tick at least one console.';
  if (takesAll.value) return 'Every console is sorted, and so are any that you add later.';
  return 'Only the ticked consoles are sorted, now and later. Files of no known console are left out.';
});

function tickAll(isTicked: boolean): void {
  for (const choice of choices.value) choice.isTicked = isTicked;
}

function save(ids: string[]): void {
  filter.value = ids;
  sort.updatePreview();
  emit('close');
}
</script>

<template>
  <ModalDialog
    title="Which consoles?"
    :text="
      sort.systems.length > 0
        ? 'These are the consoles that the preview found among your files.'
        : 'A preview finds the other consoles among your files.'
    "
    wide
    @close="emit('close')"
  >
    <div class="row">
      <button class="chip" @click="sort.systems.length > 0 ? tickAll(true) : save([])">All</button>
      <button class="chip" @click="tickAll(false)">None</button>
    </div>
    <div class="scroll consoles" role="group" aria-label="Consoles">
      <button
        v-for="choice in choices"
        :key="choice.id"
        class="list-button row"
        role="checkbox"
        :aria-checked="choice.isTicked"
        @click="choice.isTicked = !choice.isTicked"
      >
        <component :is="choice.isTicked ? SquareCheck : Square" />
        <span class="grow clip">{{ choice.name }}</span>
        <span v-if="choice.games !== undefined" class="muted small figures">{{ count(choice.games, 'game') }}</span>
      </button>
    </div>
    <footer class="row">
      <span class="grow muted small" role="status">{{ summary }}</span>
      <button class="button" @click="emit('close')">Cancel</button>
      <button
        class="button primary"
        :disabled="ticked.length === 0"
        @click="save(takesAll ? [] : ticked.map(({ id }) => id))"
      >
        Done
      </button>
    </footer>
  </ModalDialog>
</template>

<style scoped>
.consoles {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 0.1rem 1.5rem;
}
.list-button:hover {
  background: var(--raised);
}
[aria-checked='true'] {
  color: var(--text);
}
[aria-checked='true'] svg {
  color: var(--accent);
}
</style>
