<script setup lang="ts">
import { type Component, computed } from 'vue';

import ScreenTabs from '../ui/ScreenTabs.vue';
import EditorTab from './editor/EditorTab.vue';
import HistoryTab from './HistoryTab.vue';
import MappingsTab from './mappings/MappingsTab.vue';
import PlaylistsTab from './playlists/PlaylistsTab.vue';
import ReadersTab from './readers/ReadersTab.vue';
import { type Tab, useTokens } from './tokens.ts';
import BatchTab from './writing/BatchTab.vue';

const TABS: { id: Tab; name: string; view: Component }[] = [
  { id: 'editor', name: 'Script editor', view: EditorTab },
  { id: 'playlists', name: 'Playlists', view: PlaylistsTab },
  { id: 'mappings', name: 'Mappings', view: MappingsTab },
  { id: 'history', name: 'History', view: HistoryTab },
  { id: 'batch', name: 'Batch', view: BatchTab },
  { id: 'readers', name: 'Readers', view: ReadersTab },
];

const tokens = useTokens();
const current = computed(() => TABS.findIndex(({ id }) => id === tokens.tab));
</script>

<template>
  <div class="screen">
    <header>
      <h1>Tokens</h1>
      <ScreenTabs v-model="tokens.tab" :tabs="TABS" />
    </header>
    <component :is="TABS[current]!.view" />
  </div>
</template>
