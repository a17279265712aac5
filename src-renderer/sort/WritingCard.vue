<script setup lang="ts">
import InboxSwitch from '../inbox/InboxSwitch.vue';
import ChoiceChips from '../ui/ChoiceChips.vue';
import ToggleSwitch from '../ui/ToggleSwitch.vue';
import { useProfiles } from './profiles.ts';

const profiles = useProfiles();
const writing = profiles.verbAmong('copy', 'move', 'link');
const packing = profiles.verbAmong('extract', 'zip');
const [test, playlist, clean] = (['test', 'playlist', 'clean'] as const).map(profiles.verb);
const convertToChd = profiles.option<boolean>('convertToChd');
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
    <ToggleSwitch
      v-if="writing !== 'link'"
      v-model="convertToChd"
      label="Convert discs to CHD"
      hint="Smaller, and checked track by track."
    />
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
