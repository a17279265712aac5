<script setup lang="ts">
import { Gamepad2, Heart, X } from '@lucide/vue';
import { computed } from 'vue';

import { call } from '../../ui/api.ts';
import { useApp } from '../../ui/app.ts';
import { asyncValue } from '../../ui/async-value.ts';
import LoadingState from '../../ui/LoadingState.vue';
import EmptyState from '../../ui/EmptyState.vue';
import { number } from '../../ui/format.ts';
import ManyChips from '../../ui/ManyChips.vue';
import ToggleSwitch from '../../ui/ToggleSwitch.vue';
import { useSync } from './sync.ts';
import SyncPanel from './SyncPanel.vue';

const app = useApp();
const sync = useSync();
const { choice } = sync;
const offered = asyncValue(() => call('syncChoices'));
void offered.refresh();

const systems = computed(() =>
  (offered.value?.systems ?? []).map(({ system, name, tiles }) => ({
    code: system,
    name: `${name} · ${number(tiles)}`,
  })),
);
const hasAll = computed(() => systems.value.every(({ code }) => choice.systems.includes(code)));
const toggleAll = (): string[] => (choice.systems = hasAll.value ? [] : systems.value.map(({ code }) => code));
</script>

<template>
  <LoadingState v-if="!offered.value" :source="offered" what="the library" />
  <EmptyState
    v-else-if="systems.length === 0"
    :icon="Gamepad2"
    title="There are no games to send"
    text="The library has none for a console that a MiSTer plays."
  >
    <button class="button primary" data-first @click="app.screen = 'library'">Open the library</button>
  </EmptyState>
  <div v-else class="plan-columns grow">
    <div class="scroll stack">
      <section class="card stack" aria-label="What to send">
        <h2>What to send</h2>
        <div class="row wrap">
          <button class="chip" data-first :aria-pressed="hasAll" @click="toggleAll">Everything</button>
          <button class="chip" :aria-pressed="choice.favourites" @click="choice.favourites = !choice.favourites">
            <Heart />Favourites · {{ number(offered.value.favourites) }}
          </button>
        </div>
        <ManyChips v-model="choice.systems" label="Consoles" :choices="systems" />
        <div role="group" aria-label="Single games">
          <span class="label" aria-hidden="true">Single games</span>
          <div v-if="sync.games.length > 0" class="row wrap">
            <button
              v-for="{ id, name } in sync.games"
              :key="id"
              class="chip"
              aria-pressed="true"
              @click="sync.toggleGame(id, name)"
            >
              <span class="clip">{{ name }}</span><X />
            </button>
          </div>
          <p v-else class="muted small">Open a game in the library, and choose “Send to MiSTer”.</p>
        </div>
      </section>
      <section class="card stack" aria-label="How">
        <h2>How</h2>
        <ToggleSwitch
          v-model="choice.allVersions"
          label="Every version"
          hint="Otherwise the one of your preferred region"
        />
        <ToggleSwitch
          v-model="choice.quick"
          label="Trust names and sizes"
          hint="Quicker for a card that was filled in another way"
        />
        <ToggleSwitch
          v-model="choice.replaceDisks"
          label="Replace disks that differ"
          hint="A computer core may have saved your progress on them"
        />
      </section>
    </div>
    <SyncPanel />
  </div>
</template>
