<script setup lang="ts">
import { MonitorSmartphone } from '@lucide/vue';
import { ref } from 'vue';

import LoadingState from '../../ui/LoadingState.vue';
import AddReaderDialog from './AddReaderDialog.vue';
import NoReader from './NoReader.vue';
import ReaderCard from './ReaderCard.vue';
import ReaderHints from './ReaderHints.vue';
import ReaderOptions from './ReaderOptions.vue';
import { useReaders } from './readers.ts';

const readers = useReaders();
const isAdding = ref(false);
</script>

<template>
  <LoadingState v-if="!readers.state" :source="readers.first" what="the list of readers" />
  <div v-else class="columns grow">
    <div class="scroll stack">
      <NoReader v-if="readers.all.length === 0" class="card vacant" title="No reader is attached" />
      <template v-else>
        <ReaderCard v-for="reader in readers.all" :key="reader.id" :reader="reader" />
        <ReaderHints />
        <div v-if="!readers.hasScreenReader">
          <button class="button" @click="readers.showScreenReader(true)">
            <MonitorSmartphone />Use the on-screen reader
          </button>
        </div>
      </template>
    </div>
    <ReaderOptions @add="isAdding = true" />
  </div>
  <AddReaderDialog v-if="isAdding" @close="isAdding = false" />
</template>

<style scoped>
.columns {
  display: grid;
  grid-template: 100% / 1fr min(24rem, 33%);
  gap: 0.75rem;
}
.vacant {
  flex-grow: 1;
}
</style>
