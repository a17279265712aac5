<script setup lang="ts">
import { Cable, FileText, Link2, MonitorSmartphone, Nfc, ScanBarcode } from '@lucide/vue';
import { type Component, computed } from 'vue';

import type { ReaderState } from '../../../src-preload/contract.ts';
import { useReaders } from './readers.ts';
import ScreenReader from './ScreenReader.vue';
import TagFacts from './TagFacts.vue';

const { reader } = defineProps<{ reader: ReaderState }>();

const ICONS: Record<string, Component> = {
  screen: MonitorSmartphone,
  file: FileText,
  rs232barcode: ScanBarcode,
  simpleserial: Cable,
};

const readers = useReaders();
const isOnScreen = computed(() => reader.driver === 'screen');
const facts = computed(() =>
  isOnScreen.value
    ? 'Choose a tag to put it on or take it off. They last until the app closes.'
    : [reader.canWrite ? 'Reads and writes' : 'Reads only', !reader.name.includes(reader.path) && reader.path]
        .filter(Boolean)
        .join(' · '),
);
</script>

<template>
  <section class="card stack" :aria-label="reader.name">
    <div class="row head">
      <span class="badge circle tinted"><component :is="ICONS[reader.driver] ?? Nfc" /></span>
      <div class="grow">
        <h2 class="clip">{{ reader.name }}</h2>
        <p class="muted small clip">{{ facts }}</p>
      </div>
      <button v-if="isOnScreen" class="button quiet" @click="readers.showScreenReader(false)">Put away</button>
    </div>
    <ScreenReader v-if="isOnScreen" is-first />
    <TagFacts v-if="reader.token" :tag="reader.token" :shows-lock="reader.canWrite">
      <button v-if="reader.token.uid" class="button" @click="readers.map(reader.token)"><Link2 />Map</button>
    </TagFacts>
    <p v-else class="muted vacant dashed">Nothing is on it.</p>
  </section>
</template>

<style scoped>
.head {
  gap: 0.8rem;
}
.badge {
  width: 2.6rem;
}
.vacant {
  padding: 1.15rem 0.8rem;
  text-align: center;
}
</style>
