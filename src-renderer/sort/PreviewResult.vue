<script setup lang="ts">
import type { Preview } from '../../src-preload/contract.ts';
import { useApp } from '../ui/app.ts';
import { bytes, number } from '../ui/format.ts';
import PlanPreview from '../ui/PlanPreview.vue';
import { filesTree, leftOutTree, removedTree } from './trees.ts';

const { preview } = defineProps<{ preview: Preview }>();

const { totals } = preview;
const parts = [
  { name: 'Destination', root: filesTree(preview) },
  { name: 'Left out', root: leftOutTree(preview, useApp().facts.leftOutKinds) },
  { name: 'To remove', root: removedTree(preview) },
];

const figures: [string, string][] = [
  [number(totals.games), totals.games === 1 ? 'game' : 'games'],
  [number(totals.toWrite), totals.toWrite === 1 ? 'file to write' : 'files to write'],
  [bytes(totals.bytesToWrite), 'in all'],
  [number(totals.present), 'there already'],
];
const remarks = [...preview.notices, ...preview.warnings.map(({ path, reason }) => `${path}: ${reason}`)];
</script>

<template>
  <PlanPreview
    :figures
    :obstacles="preview.obstacles"
    :remarks
    :parts
    nothing="There are no files in the ROM folders."
  />
</template>
