<script setup lang="ts">
import { FileDown } from '@lucide/vue';
import { computed, ref } from 'vue';

import { bridge } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import { useOpenedFiles } from './opened-files.ts';

const app = useApp();
/** Each element that the pointer crosses is entered before the last one is left. */
const depth = ref(0);
const hint = computed(() =>
  app.screen === 'sort' && !app.session ? 'Drop ROMs and DATs to add them to this sort' : 'Drop games, folders or DATs',
);

/** Text that is dragged into a field is left to the browser. */
const hasFiles = ({ dataTransfer }: DragEvent): boolean => !!dataTransfer?.types.includes('Files');

window.addEventListener('dragenter', (event) => hasFiles(event) && depth.value++);
window.addEventListener('dragleave', () => (depth.value = Math.max(0, depth.value - 1)));
window.addEventListener('dragover', (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  // Told of a move, a file manager would delete the original.
  event.dataTransfer!.dropEffect = 'copy';
});
window.addEventListener('drop', (event) => {
  depth.value = 0;
  if (!hasFiles(event)) return;
  event.preventDefault();
  void useOpenedFiles().drop(Array.from(event.dataTransfer!.files, bridge.pathOf).filter(Boolean));
});
</script>

<template>
  <div v-if="depth > 0" class="target">
    <p class="card row"><FileDown />{{ hint }}</p>
  </div>
</template>

<style scoped>
.target {
  position: fixed;
  z-index: 6;
  inset: 0;
  display: grid;
  place-items: center;
  background: #05060aa0;
  box-shadow: inset 0 0 0 0.2rem var(--accent);
  pointer-events: none;
}
p {
  padding: 1.2rem 1.6rem;
  font-size: 1.25rem;
}
svg {
  color: var(--accent);
}
</style>
