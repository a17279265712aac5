<script setup lang="ts">
import { watch } from 'vue';

import LabelsDialog from '../labels/LabelsDialog.vue';
import { useApp } from '../ui/app.ts';
import UnknownTokenOffer from './readers/UnknownTokenOffer.vue';
import { useReaders } from './readers/readers.ts';
import TagOverGame from './readers/TagOverGame.vue';
import { useTokens } from './tokens.ts';
import { useBatch } from './writing/batch.ts';
import BatchDialog from './writing/BatchDialog.vue';
import WriteDialog from './writing/WriteDialog.vue';

// Shows the dialogs for reading and writing tags, over any screen.

const app = useApp();
const tokens = useTokens();
const readers = useReaders();
const batch = useBatch();

// A write that a game has hidden must not go on waiting, and take the next tag that is tapped.
watch(
  () => app.session?.id,
  (id) => id !== undefined && ([tokens.toWrite, tokens.toPrint, batch.isWriting] = [undefined, undefined, false]),
);
</script>

<template>
  <TagOverGame v-if="app.session && readers.hasScreenReader" />
  <UnknownTokenOffer />
  <WriteDialog v-if="tokens.toWrite" :item="tokens.toWrite" @close="tokens.toWrite = undefined" />
  <BatchDialog v-else-if="batch.isWriting" @close="batch.isWriting = false" />
  <LabelsDialog v-if="tokens.toPrint" :items="tokens.toPrint" @close="tokens.toPrint = undefined" />
</template>
