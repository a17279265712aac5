<script setup lang="ts">
import { type Component, shallowRef } from 'vue';

import PhoneSettings from '../phone/PhoneSettings.vue';
import AboutSettings from './AboutSettings.vue';
import EmulatorSettings from './EmulatorSettings.vue';
import LibrarySettings from './LibrarySettings.vue';
import PadSettings from './PadSettings.vue';
import TokenSettings from './TokenSettings.vue';

const PAGES: Record<string, Component> = {
  Library: LibrarySettings,
  'Pads and screen': PadSettings,
  Emulators: EmulatorSettings,
  'Tokens and API': TokenSettings,
  Phones: PhoneSettings,
  About: AboutSettings,
};
const page = shallowRef('Library');
</script>

<template>
  <div class="screen">
    <header>
      <h1>Settings</h1>
      <div class="row pages" role="group" aria-label="Pages">
        <button v-for="(_, name) in PAGES" :key="name" class="chip" :aria-pressed="page === name" @click="page = name">
          {{ name }}
        </button>
      </div>
    </header>
    <div :key="page" class="scroll grow">
      <div class="stack column"><component :is="PAGES[page]" /></div>
    </div>
  </div>
</template>

<style scoped>
.pages {
  margin-left: 0.8rem;
}
.column {
  max-width: 52rem;
}
</style>
