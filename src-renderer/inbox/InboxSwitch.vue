<script setup lang="ts">
import { computed } from 'vue';

import { useProfiles } from '../sort/profiles.ts';
import ToggleSwitch from '../ui/ToggleSwitch.vue';

const profiles = useProfiles();
const dats = profiles.option<string[]>('dat');

const watchHint = computed(() =>
  dats.value.length > 0
    ? 'While Cartwright is open, new files are sorted without a preview. Each run can be undone.'
    : 'This needs a DAT, to tell a finished download from half of one.',
);
</script>

<template>
  <ToggleSwitch
    v-model="profiles.current.watch"
    label="Watch the ROM folders as an inbox"
    :hint="watchHint"
    :disabled="dats.length === 0 && !profiles.current.watch"
  />
</template>
