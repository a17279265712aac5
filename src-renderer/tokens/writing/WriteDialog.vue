<script setup lang="ts">
import { Nfc, Printer } from '@lucide/vue';
import { computed, ref, shallowRef, watch } from 'vue';

import ModalDialog from '../../ui/ModalDialog.vue';
import { useReaders } from '../readers/readers.ts';
import { useTokens } from '../tokens.ts';
import { useSize } from './size.ts';
import { useWrite, type Writable } from './write.ts';
import WritePanel from './WritePanel.vue';

const { item } = defineProps<{ item: Writable }>();
const emit = defineEmits<{ close: [] }>();

const tokens = useTokens();
const readers = useReaders();
const write = useWrite();
const written: string[] = [];
const label = shallowRef({ title: '' });

const size = useSize(() => item.script);
const isByFile = ref(false);
const script = computed(() => (isByFile.value ? item.byFile! : item.script));
const remark = computed(() => {
  if (!item.byFile) return undefined;
  return script.value === item.byFile
    ? 'By its file, as the whole list does not fit on the tag. Another device needs a copy of the file.'
    : 'Inline: the tag holds the whole list, and works on any device.';
});

/** Whether a playlist is too long for the tag on the reader, or with none there for every usual tag. */
const isTooLong = computed(() => {
  if (!item.byFile || !size.value) return false;
  const { uid = '', capacity = 0 } = readers.tag ?? {};
  const room = (!written.includes(uid) && capacity) || Math.max(...size.value.tags.map((tag) => tag.capacity));
  return size.value.bytes > room;
});

function start(): void {
  isByFile.value = isTooLong.value;
  write.start(script.value, [...written], ({ uid }) => written.push(uid));
}

if (item.byFile) watch(() => size.value ?? size.failure, start, { once: true });
else start();
watch(isTooLong, (is) => is && !isByFile.value && write.phase !== 'done' && start());

function back(): void {
  if (write.phase === 'asking') write.answer(false);
  else emit('close');
}
</script>

<template>
  <ModalDialog title="Write token" wide @close="back">
    <template #heading>
      <WritePanel
        :item="{ ...item, script }"
        :write="write"
        heading="Write token"
        :remark="remark"
        @named="label = $event"
      >
        <template #footer>
          <template v-if="write.phase === 'done'">
            <button class="button" @click="tokens.toPrint = [{ ...label, script }]"><Printer />Print labels…</button>
            <button class="button" @click="start"><Nfc />Write another</button>
            <button class="button primary" data-first @click="emit('close')">Done</button>
          </template>
          <button v-else class="button" data-first @click="emit('close')">
            {{ write.phase === 'failed' || write.phase === 'invalid' ? 'Close' : 'Cancel' }}
          </button>
        </template>
      </WritePanel>
    </template>
  </ModalDialog>
</template>
