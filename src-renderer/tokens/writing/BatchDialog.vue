<script setup lang="ts">
import { Check, Printer, RotateCcw, SkipForward } from '@lucide/vue';
import { computed, ref, watch } from 'vue';

import { focusFirst, focusScope } from '../../input/index.ts';
import EmptyState from '../../ui/EmptyState.vue';
import { count } from '../../ui/format.ts';
import ModalDialog from '../../ui/ModalDialog.vue';
import { useBatch } from './batch.ts';
import { useWrite } from './write.ts';
import WritePanel from './WritePanel.vue';

const emit = defineEmits<{ close: [] }>();

const batch = useBatch();
const write = useWrite();
const last = ref('');
const skipped = computed(() => batch.items.filter(({ state }) => state === 'skipped').length);
const share = (amount: number): { width: string } => ({ width: `${(amount / batch.items.length) * 100}%` });

watch(
  () => batch.next,
  (item) => {
    if (!item) return write.stop();
    const used = batch.written.map(({ uid }) => uid!);
    write.start(item.script, used, ({ uid }) => {
      Object.assign(item, { state: 'written', uid });
      last.value = item.title;
    });
  },
  { immediate: true },
);
watch(
  () => !batch.next,
  () => focusFirst(focusScope()),
  { flush: 'post' },
);

function skip(): void {
  if (batch.next && write.phase !== 'writing') batch.next.state = 'skipped';
}

function back(): void {
  if (batch.next && write.phase === 'asking') write.answer(false);
  else emit('close');
}
</script>

<template>
  <ModalDialog
    title="Write a batch"
    :shortcuts="batch.next && { favourite: ['Skip', skip] }"
    :wide="!!batch.next"
    @close="back"
  >
    <template #heading>
      <WritePanel
        v-if="batch.next"
        :item="batch.next"
        :write="write"
        :heading="`Token ${batch.items.indexOf(batch.next) + 1} of ${batch.items.length}`"
      >
        <div class="progress" aria-hidden="true">
          <div class="written" :style="share(batch.written.length)" />
          <div class="skipped" :style="share(skipped)" />
        </div>
        <template #footer>
          <p class="grow row good small" role="status">
            <template v-if="last"
              ><Check /><span class="clip">{{ last }} is written.</span></template
            >
          </p>
          <button class="button" :disabled="write.phase === 'writing'" @click="skip"><SkipForward />Skip</button>
          <button class="button" data-first @click="emit('close')">Stop</button>
        </template>
      </WritePanel>
      <EmptyState
        v-else
        class="end"
        :icon="Check"
        :title="`${batch.written.length} of ${count(batch.items.length, 'token')} written`"
        :text="skipped > 0 ? `You skipped ${skipped}.` : 'Each was read back from its tag.'"
      >
        <button v-if="skipped > 0" class="button" @click="batch.start"><RotateCcw />Write the skipped</button>
        <button class="button" @click="batch.print"><Printer />Print labels…</button>
        <button class="button primary" data-first @click="emit('close')">Done</button>
      </EmptyState>
    </template>
  </ModalDialog>
</template>

<style scoped>
.progress {
  height: 0.3rem;
}
.written {
  background: var(--good);
}
.skipped {
  background: var(--muted);
}
.end {
  flex: none;
  padding-inline: 0;
}
</style>
