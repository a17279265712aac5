<script setup lang="ts">
import { computed } from 'vue';

import { useApp } from '../ui/app.ts';
import ManyChips from '../ui/ManyChips.vue';
import ToggleSwitch from '../ui/ToggleSwitch.vue';
import { consoleChoices } from './consoles.ts';
import ConsolesButton from './ConsolesButton.vue';
import { ON_SCREEN } from './options/on-screen.ts';
import { useProfiles } from './profiles.ts';
import { useSort } from './sort.ts';

const COMMON_REGIONS = ['USA', 'WORLD', 'EUR', 'JPN'];
const COMMON_LANGUAGES = ['EN', 'JA', 'FR', 'DE'];

const { regions, languages } = useApp().facts;
const { option, chooseVersionsBy } = useProfiles();
const sort = useSort();
const filterSystem = option<string[]>('filterSystem');
const filterRegion = option<string[]>('filterRegion');
const preferRegion = option<string[]>('preferRegion');
const preferLanguage = option<string[]>('preferLanguage');
const onePerTitle = option<boolean>('onePerTitle');
const single = option<boolean>('single');
const onlyRetail = option<boolean>('onlyRetail');
const noBios = option<boolean>('noBios');

const keepsOne = computed({
  get: () => onePerTitle.value || single.value,
  set: (isOn) => chooseVersionsBy(isOn ? 'onePerTitle' : undefined),
});

const consoles = computed(() => {
  if (filterSystem.value.length === 0)
    return sort.systems.length > 0 ? 'Every console is sorted.' : 'A preview finds your consoles, to pick from.';
  const choices = consoleChoices(sort.systems, filterSystem.value);
  const ticked = choices.filter(({ isTicked }) => isTicked).map(({ name }) => name);
  const unticked = choices.filter(({ isTicked }) => !isTicked).map(({ name }) => name);
  return unticked.length > 0 && unticked.length < ticked.length
    ? `Not ${unticked.join(', ')}.`
    : `Only ${ticked.join(', ')}.`;
});

function useNewRule(): void {
  chooseVersionsBy('onePerTitle');
  sort.updatePreview();
}
</script>

<template>
  <section class="card stack" aria-label="Which games">
    <h2>Which games</h2>
    <div class="row">
      <span class="grow">
        {{ ON_SCREEN.filterSystem.label }}
        <span class="block muted small">{{ consoles }}</span>
      </span>
      <ConsolesButton />
    </div>
    <ManyChips
      v-model="filterRegion"
      :label="ON_SCREEN.filterRegion.label"
      :choices="regions"
      :common="COMMON_REGIONS"
    />
    <ToggleSwitch
      v-model="keepsOne"
      :label="ON_SCREEN.onePerTitle.label"
      :hint="single ? 'Keep one version of each game, by your own ranking.' : ON_SCREEN.onePerTitle.hint"
    />
    <div v-if="single" class="callout small" role="note">
      <span class="grow">
        A newer rule puts a finished release before any beta or bad dump, and counts reissues as the same game.
      </span>
      <button class="button" @click="useNewRule">Use the new rule</button>
    </div>
    <template v-if="keepsOne">
      <ManyChips
        v-model="preferRegion"
        :label="ON_SCREEN.preferRegion.label"
        :choices="regions"
        :common="COMMON_REGIONS"
        ranked
      />
      <ManyChips
        v-model="preferLanguage"
        :label="ON_SCREEN.preferLanguage.label"
        :choices="languages"
        :common="COMMON_LANGUAGES"
        ranked
      />
    </template>
    <ToggleSwitch v-model="onlyRetail" v-bind="ON_SCREEN.onlyRetail" />
    <ToggleSwitch v-model="noBios" label="Leave out BIOS files" />
  </section>
</template>
