<script setup lang="ts">
import { type Component, toRef } from 'vue';

import PhoneSettings from '../phone/PhoneSettings.vue';
import ScreenTabs from '../ui/ScreenTabs.vue';
import { useApp } from '../ui/app.ts';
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
const page = toRef(useApp(), 'settingsPage');
</script>

<template>
  <div class="screen">
    <header>
      <h1>Settings</h1>
      <ScreenTabs v-model="page" :tabs="Object.keys(PAGES).map((name) => ({ id: name, name }))" />
    </header>
    <div :key="page" class="scroll grow">
      <div class="stack column"><component :is="PAGES[page]" /></div>
    </div>
  </div>
</template>

<style scoped>
.column {
  max-width: 52rem;
}
</style>
