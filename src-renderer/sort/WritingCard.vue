<script setup lang="ts">
import { computed } from 'vue';

import InboxSwitch from '../inbox/InboxSwitch.vue';
import ChoiceChips from '../ui/ChoiceChips.vue';
import ToggleSwitch from '../ui/ToggleSwitch.vue';
import { ON_SCREEN } from './options/on-screen.ts';
import { useProfiles } from './profiles.ts';

const profiles = useProfiles();
const writing = profiles.verbAmong('copy', 'move', 'link');
const packing = profiles.verbAmong('extract', 'zip');
const [test, playlist, clean] = (['test', 'playlist', 'clean'] as const).map(profiles.verb);
const convertToChd = profiles.option<boolean>('convertToChd');
const arcadeSets = profiles.option<string>('arcadeSets');
const leaveCompanions = profiles.option<boolean>('leaveCompanions');
const takesCompanions = computed({
  get: () => !leaveCompanions.value,
  set: (isOn) => (leaveCompanions.value = !isOn),
});

const ARCADE_HINTS: Record<string, string> = {
  zipped: ON_SCREEN.arcadeSets.hint,
  extracted: 'Each set becomes a folder of chips, which most emulators and the MiSTer cannot run.',
  auto: 'They stay zipped when the folders are laid out for a device or a frontend, and are unpacked otherwise.',
};
</script>

<template>
  <section class="card stack" aria-label="How to write them">
    <h2>How to write them</h2>
    <ChoiceChips
      v-model="writing"
      label="Your originals"
      :choices="[
        ['copy', 'Copy'],
        ['move', 'Move'],
        ['link', 'Link'],
      ]"
    />
    <ToggleSwitch v-if="writing === 'move'" v-model="takesCompanions" v-bind="ON_SCREEN.leaveCompanions" />
    <ChoiceChips
      v-if="writing !== 'link'"
      v-model="packing"
      label="The sorted files"
      :choices="[
        ['extract', 'Unpacked'],
        ['zip', 'Zipped'],
        ['', 'As they are'],
      ]"
    />
    <div v-if="packing === 'extract'">
      <ChoiceChips
        v-model="arcadeSets"
        :label="ON_SCREEN.arcadeSets.label"
        :choices="Object.entries(ON_SCREEN.arcadeSets.choices)"
      />
      <p class="muted small hint">{{ ARCADE_HINTS[arcadeSets] }}</p>
    </div>
    <ToggleSwitch v-if="writing !== 'link' || convertToChd" v-model="convertToChd" v-bind="ON_SCREEN.convertToChd" />
    <ToggleSwitch v-model="test" label="Read back every file" hint="Slower, but finds a failing card." />
    <ToggleSwitch v-model="playlist" label="Playlists for games of several discs" />
    <ToggleSwitch
      v-model="clean"
      label="Clean the destination"
      hint="Sets aside what does not belong. Saves, artwork and BIOS files stay."
    />
    <InboxSwitch />
  </section>
</template>

<style scoped>
.hint {
  margin-top: 0.35rem;
}
</style>
