<script setup lang="ts">
import { FolderOpen } from '@lucide/vue';
import { computed, ref } from 'vue';

import ChoiceChips from '../ui/ChoiceChips.vue';
import { choosePaths } from '../ui/choose.ts';
import { withLabels } from './options/groups.ts';
import { PRESETS } from './presets.ts';
import { useProfiles } from './profiles.ts';
import TemplateInput from './TemplateInput.vue';

const FIRST_SHOWN = 4;

const profiles = useProfiles();
const showsAll = ref(false);
const preset = computed(() => PRESETS.find(({ template }) => template === profiles.current.template));
const choices = computed(() =>
  PRESETS.filter((one, at) => showsAll.value || at < FIRST_SHOWN || one === preset.value).map(
    ({ template, name }) => [template, name] as const,
  ),
);

async function pick(): Promise<void> {
  const [folder] = await choosePaths('folder', 'Choose the destination');
  if (folder) profiles.current.folder = folder;
}
</script>

<template>
  <section class="card stack" aria-label="Destination">
    <h2>Destination</h2>
    <ChoiceChips v-model="profiles.current.template" label="Lay it out for" :choices="choices">
      <button class="chip muted" @click="showsAll = !showsAll">{{ showsAll ? 'Fewer' : 'More…' }}</button>
    </ChoiceChips>
    <div>
      <label class="label" for="destination">{{ preset?.hint ?? 'Choose the folder to sort into.' }}</label>
      <div class="row">
        <input
          id="destination"
          v-model.trim="profiles.current.folder"
          class="input"
          aria-label="Destination folder"
          placeholder="Destination folder"
        />
        <button class="button" aria-label="Choose destination" @click="pick"><FolderOpen />Choose</button>
      </div>
    </div>
    <TemplateInput v-model="profiles.current.template" :is-wrong="!!profiles.facts.problem" />
    <p class="small example" aria-live="polite" data-testid="example">
      <span v-if="/[{<]\w*$/.test(profiles.current.template)" class="muted"
        >Choose a token, or type the rest of it.</span
      >
      <span v-else-if="profiles.facts.problem" class="bad">{{ withLabels(profiles.facts.problem) }}</span>
      <span v-else class="muted"
        >For example: {{ profiles.current.folder ? '' : '…' }}{{ profiles.facts.example }}</span
      >
    </p>
  </section>
</template>

<style scoped>
.example {
  margin-top: -0.3rem;
  overflow-wrap: anywhere;
}
</style>
