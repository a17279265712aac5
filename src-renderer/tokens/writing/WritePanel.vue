<script setup lang="ts">
import { computed, onMounted, useTemplateRef, watch } from 'vue';

import type { Tile } from '../../../src-preload/contract.ts';
import { focusFirst, focusScope } from '../../input/index.ts';
import GameArt from '../../library/GameArt.vue';
import { call } from '../../ui/api.ts';
import { asyncValue } from '../../ui/async-value.ts';
import { useReaders } from '../readers/readers.ts';
import ScreenReader from '../readers/ScreenReader.vue';
import ScriptText from '../ScriptText.vue';
import SizeMeter from './SizeMeter.vue';
import type { Writable, Write } from './write.ts';
import WriteStatus from './WriteStatus.vue';

/** The body of a dialog that writes: what goes on the tag, how that is going, and the dialog's own buttons. */
const props = defineProps<{ item: Writable; write: Write; heading: string; remark?: string }>();
const emit = defineEmits<{ named: [label: { title: string; gameId?: number }] }>();

const readers = useReaders();
const panel = useTemplateRef('panel');

const found = asyncValue(async () => {
  const { script, gameId, kind } = props.item;
  const { steps, problem } = gameId === undefined ? await call('dryRun', script) : { steps: [], problem: undefined };
  const launch = steps.find((step) => step.launch)?.launch;
  const id = gameId ?? (kind || launch?.command === 'launch.random' ? undefined : launch?.id);
  // A game that has just gone from the library does without its picture.
  const game = id === undefined ? undefined : await call('gameDetails', id).catch(() => undefined);
  return { script, id, game, problem: problem?.message };
});
watch(() => props.item.script, found.refresh, { immediate: true });
const known = computed(() => (found.value?.script === props.item.script ? found.value : undefined));
const tile = computed(
  () => known.value?.game ?? ({ title: props.item.title ?? 'Script', systemName: props.item.kind ?? 'Token' } as Tile),
);
// A label finds its own name for a script that has none.
watch(known, (now) => emit('named', { title: props.item.title ?? '', gameId: now?.id }), { immediate: true });

const showsReader = computed(() => readers.hasScreenReader && props.write.phase !== 'invalid');

function refocus(): void {
  if (!panel.value || !focusScope().contains(panel.value)) return;
  const isAtWork = props.write.phase === 'waiting' || props.write.phase === 'writing';
  if (!isAtWork || !panel.value.contains(document.activeElement)) focusFirst(panel.value);
}
watch([() => props.write.phase, () => readers.writers.length], refocus, { flush: 'post' });
onMounted(readers.screenTags.refresh);
</script>

<template>
  <div ref="panel" class="panel">
    <div class="stack">
      <GameArt :tile="tile" />
      <SizeMeter :script="item.script" is-upright />
    </div>
    <div class="stack side">
      <div>
        <p class="eyebrow small">{{ heading }}</p>
        <p class="title clip">{{ tile.title }}</p>
        <ScriptText class="script" :script="item.script.slice(0, 400)" />
        <p v-if="remark" class="muted small">{{ remark }}</p>
        <p v-if="known?.problem && write.phase !== 'invalid'" class="bad small clip" :title="known.problem">
          It would fail here: {{ known.problem }}
        </p>
      </div>
      <slot />
      <WriteStatus :write="write" />
      <ScreenReader v-if="showsReader" is-small :is-first="write.phase === 'waiting'" />
      <footer class="row"><slot name="footer" /></footer>
    </div>
  </div>
</template>

<style scoped>
.panel {
  display: grid;
  /* The same at every phase, so that nothing moves under the pointer. */
  flex: 0 1 33rem;
  grid-template: minmax(0, 1fr) / 13.5rem 1fr;
  gap: 1.6rem;
  min-height: 0;
}
.side {
  margin: -0.4rem;
  padding: 0.4rem;
  overflow-y: auto;
}
.title {
  font-size: 1.6rem;
  font-weight: 720;
  letter-spacing: -0.02em;
  line-height: 1.3;
}
.side .script {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}
.panel footer {
  margin: 0;
}
@media (max-height: 640px) {
  .panel {
    grid-template-columns: 11rem 1fr;
  }
  .side {
    gap: 0.5rem;
  }
}
</style>
