<script setup lang="ts">
import type { SyncPreview } from '../../../src-preload/contract.ts';
import { baseName, bytes, number } from '../../ui/format.ts';
import PlanPreview from '../../ui/PlanPreview.vue';
import { foldersOf, grow } from '../../ui/tree.ts';

const { preview } = defineProps<{ preview: SyncPreview }>();

const { files, leftOut, writes, freeBytes } = preview;
const onMister = grow(files, ({ path, from, size, action }) => {
  const isThere = action === 'present';
  const [, volume = '', rest = ''] = /^(\/media\/[^/]+(?:\/games)?)(.*)$/.exec(path) ?? [];
  const [top = '', ...below] = foldersOf(rest);
  const leaf = { name: baseName(path), size, tag: isThere ? 'there already' : action };
  return [[`${volume}/${top}`, ...below], { ...leaf, detail: isThere ? undefined : `from ${baseName(from)}` }];
});
const parts = [
  { name: 'On the MiSTer', root: onMister },
  {
    name: 'Left out',
    root: grow(leftOut, ({ game, path, reason }) => [[], { name: game, size: 0, detail: reason, path }]),
  },
];
const figures: [string, string][] = [
  [number(preview.games), preview.games === 1 ? 'game' : 'games'],
  [number(writes), writes === 1 ? 'file to send' : 'files to send'],
  [bytes(preview.bytes), freeBytes === undefined ? 'in all' : `of ${bytes(freeBytes)} free`],
  [number(files.length - writes), 'there already'],
];
</script>

<template>
  <PlanPreview
    :figures
    :obstacles="preview.obstacles"
    :remarks="preview.notices"
    :parts
    nothing="There are no games among what you chose."
  />
</template>
