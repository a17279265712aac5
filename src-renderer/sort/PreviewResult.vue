<script setup lang="ts">
import { computed } from 'vue';

import type { Preview } from '../../src-preload/contract.ts';
import { useApp } from '../ui/app.ts';
import { bytes, count, number } from '../ui/format.ts';
import PlanPreview from '../ui/PlanPreview.vue';
import type { PreviewView } from '../ui/preview-view.ts';
import { withLabels } from './options/groups.ts';
import { type Overrule, partsOf } from './trees.ts';

/** Shows a sort's plan. It needs nothing but `preview`. */
const props = defineProps<{
  preview: Preview;
  keptView?: PreviewView;
}>();
defineSlots<{ tools?(): unknown; action?(props: { overrule: Overrule }): unknown }>();

/** The form says this beside the option itself. */
const IDLE_FLAG_NOTICE = /^--\S+ has no effect/;

const app = useApp();
const parts = computed(() => partsOf(props.preview, app.facts.leftOutKinds));

const figures = computed((): [string, string, boolean?][] => {
  const { preview } = props;
  const { games, toWrite, bytesToWrite, present, toReplace, toClear, toClean } = preview.totals;
  const toRemove = toClear + (preview.onlyListsCleaned ? 0 : toClean);
  return [
    [number(games), games === 1 ? 'game' : 'games'],
    [number(toWrite), `${toWrite === 1 ? 'file' : 'files'} to write`],
    [bytes(bytesToWrite), 'in all'],
    [number(present), 'there already'],
    [number(toReplace), 'to replace', toReplace > 0],
    [number(toRemove), 'to remove', toRemove > 0],
  ];
});

const facts = computed(() => {
  const { space, totals } = props.preview;
  const sentences: string[] = [];
  if (space) {
    const after = `${space.mayLeaveMore ? 'at least ' : ''}${bytes(space.freeAfter)}`;
    sentences.push(`${bytes(space.free)} free on the destination, ${after} afterwards.`);
  }
  if (totals.companions > 0)
    sentences.push(`${count(totals.companions, 'save or other file goes', 'saves and other files go')} along.`);
  return sentences.join(' ');
});

const remarks = computed(() => [
  ...props.preview.notices.filter((notice) => !IDLE_FLAG_NOTICE.test(notice)).map(withLabels),
  ...props.preview.warnings.map(({ path, reason }) => `${path}: ${withLabels(reason)}`),
]);
</script>

<template>
  <PlanPreview
    :figures
    :obstacles="preview.obstacles"
    :remarks
    :parts
    :kept-view
    nothing="There are no files in the ROM folders."
  >
    <template #facts>
      <p v-if="facts" class="muted small facts" data-testid="preview-facts">{{ facts }}</p>
    </template>
    <template #tools><slot name="tools" /></template>
    <template #action="{ leaf }"><slot v-if="leaf.item" name="action" :overrule="leaf.item" /></template>
  </PlanPreview>
</template>

<style scoped>
.facts {
  margin-top: 0.35rem;
}
</style>
