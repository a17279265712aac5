<script setup lang="ts">
import { CardSim, Network, Tv } from '@lucide/vue';
import { type Component, computed } from 'vue';

import EmptyState from '../ui/EmptyState.vue';
import ScreenTabs from '../ui/ScreenTabs.vue';
import AddonsTab from './addons/AddonsTab.vue';
import DeviceForm from './DeviceForm.vue';
import DeviceState from './DeviceState.vue';
import DeviceTab from './DeviceTab.vue';
import GamesTab from './games/GamesTab.vue';
import { useMisters } from './misters.ts';
import SavesTab from './saves/SavesTab.vue';
import ScriptsTab from './scripts/ScriptsTab.vue';
import ShortcutsTab from './play/ShortcutsTab.vue';

/** A tab works on `useMisters().device`, and starts afresh when another is chosen. */
const TABS: { id: string; name: string; view: Component; needsNoDevice?: boolean }[] = [
  { id: 'device', name: 'Device', view: DeviceTab },
  { id: 'games', name: 'Games', view: GamesTab },
  { id: 'shortcuts', name: 'Shortcuts', view: ShortcutsTab },
  { id: 'saves', name: 'Saves', view: SavesTab },
  { id: 'addons', name: 'Add-ons', view: AddonsTab },
  { id: 'scripts', name: 'Scripts', view: ScriptsTab, needsNoDevice: true },
];

const misters = useMisters();
const tabs = computed(() => TABS.filter(({ id, needsNoDevice }) => misters.device || needsNoDevice || id === 'device'));
const current = computed(() => tabs.value.find(({ id }) => id === misters.tab) ?? TABS[0]!);
</script>

<template>
  <div class="screen">
    <header>
      <h1>MiSTer</h1>
      <ScreenTabs :model-value="current.id" :tabs @update:model-value="misters.tab = $event" />
      <p v-if="misters.device && current.id !== 'device'" class="row which">
        <b class="clip">{{ misters.device.name }}</b><DeviceState />
      </p>
    </header>
    <component
      :is="current.view"
      v-if="misters.device || current.needsNoDevice"
      :key="`${current.id} ${misters.device?.id}`"
    />
    <EmptyState
      v-else
      :icon="Tv"
      title="Bring your games to the TV"
      text="Add a MiSTer to fill its card from your library, start games on it, and keep its saves safe."
    >
      <button class="button primary" data-first @click="misters.editing = { host: '' }">
        <Network />Add by address
      </button>
      <button class="button" @click="misters.editing = { card: '' }"><CardSim />Add a card</button>
    </EmptyState>
    <DeviceForm v-if="misters.editing" :initial="misters.editing" @close="misters.editing = undefined" />
  </div>
</template>

<style scoped>
.which {
  margin-left: auto;
}
</style>
