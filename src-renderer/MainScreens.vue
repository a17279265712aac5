<script setup lang="ts">
import { ChartBarBig, FolderInput, History, LayoutGrid, Nfc, Settings, Tv } from '@lucide/vue';
import { type Component, nextTick, watch } from 'vue';

import CollectionScreen from './collection/CollectionScreen.vue';
import HistoryScreen from './history/HistoryScreen.vue';
import { device, focus, focusFirst, useLayer } from './input/index.ts';
import JobsButton from './jobs/JobsButton.vue';
import LibraryScreen from './library/LibraryScreen.vue';
import { useMisters } from './mister/misters.ts';
import MisterScreen from './mister/MisterScreen.vue';
import SettingsScreen from './settings/SettingsScreen.vue';
import SortScreen from './sort/SortScreen.vue';
import TokensScreen from './tokens/TokensScreen.vue';
import { type Screen, useApp } from './ui/app.ts';
import AppLogo from './ui/AppLogo.vue';

const SCREENS: { id: Screen; name: string; icon: Component; view: Component }[] = [
  { id: 'library', name: 'Library', icon: LayoutGrid, view: LibraryScreen },
  { id: 'tokens', name: 'Tokens', icon: Nfc, view: TokensScreen },
  { id: 'sort', name: 'Sort', icon: FolderInput, view: SortScreen },
  { id: 'collection', name: 'Collection', icon: ChartBarBig, view: CollectionScreen },
  { id: 'history', name: 'History', icon: History, view: HistoryScreen },
  { id: 'mister', name: 'MiSTer', icon: Tv, view: MisterScreen },
  { id: 'settings', name: 'Settings', icon: Settings, view: SettingsScreen },
];

const app = useApp();
const misters = useMisters();

useLayer({
  handle(action) {
    const step = { previousScreen: SCREENS.length - 1, nextScreen: 1 }[action as string];
    if (step) app.screen = SCREENS[(SCREENS.findIndex(({ id }) => id === app.screen) + step) % SCREENS.length]!.id;
    else if (action === 'back') focus(document.querySelector<HTMLElement>('nav [aria-current]'));
    return !!step || action === 'back';
  },
  hints: () => ({ back: 'Menu', nextScreen: 'Screens' }),
});

watch(
  () => app.screen,
  () => device.value === 'mouse' || nextTick(focusFirst),
  { flush: 'post' },
);
</script>

<template>
  <div class="shell">
    <nav aria-label="Screens">
      <AppLogo class="logo" />
      <button
        v-for="{ id, name, icon } in SCREENS"
        :key="id"
        :class="{ online: id === 'mister' && misters.status?.state === 'online' }"
        :aria-current="app.screen === id ? 'page' : undefined"
        @click="app.screen = id"
      >
        <component :is="icon" />
        {{ name }}
      </button>
      <JobsButton class="jobs" />
    </nav>
    <main>
      <component :is="SCREENS.find(({ id }) => id === app.screen)!.view" />
    </main>
  </div>
</template>

<style scoped>
.shell {
  display: grid;
  grid-template: 100% / 6rem 1fr;
}
nav {
  display: flex;
  flex-direction: column;
  align-items: center;
  gap: 0.3rem;
  padding: 1.3rem 0.45rem;
  background: var(--panel);
}
.logo {
  flex: none;
  width: 2.7rem;
  margin-bottom: 1rem;
}
nav :deep(button) {
  display: grid;
  justify-items: center;
  gap: 0.25rem;
  width: 100%;
  padding: 0.65rem 0 0.5rem;
  border-radius: var(--radius);
  color: var(--muted);
  font-size: 0.82rem;
}
nav :deep(svg.lucide) {
  font-size: 1.25rem;
}
nav :deep(button:hover) {
  color: var(--text);
}
nav button[aria-current] {
  background: var(--accent-soft);
  color: var(--accent);
}
nav button.online {
  position: relative;
}
nav button.online::after {
  position: absolute;
  top: 0.5rem;
  right: 1.1rem;
  width: 0.45rem;
  height: 0.45rem;
  border-radius: 50%;
  background: var(--good);
  content: '';
}
@media (max-height: 680px) {
  nav {
    gap: 0;
    padding-block: 0.6rem;
  }
  nav :deep(button) {
    padding-block: 0.3rem 0.2rem;
  }
}
nav :deep(.jobs) {
  margin-top: auto;
}
</style>
