<script setup lang="ts">
import { Pencil, Plus, Trash2 } from '@lucide/vue';
import { ref } from 'vue';

import { useApp } from '../ui/app.ts';
import IconButton from '../ui/IconButton.vue';
import NameDialog from '../ui/NameDialog.vue';
import { useProfiles } from './profiles.ts';

const app = useApp();
const profiles = useProfiles();
const naming = ref<'duplicate' | 'rename'>();

function take(name: string): void {
  const holder = profiles.all.find((one) => one.name.toLowerCase() === name.toLowerCase());
  if (holder && (naming.value === 'duplicate' || holder !== profiles.current))
    throw new Error('Another profile has this name.');
  profiles[naming.value!](name);
}

async function remove(): Promise<void> {
  const title = `Delete the profile “${profiles.current.name}”?`;
  if (await app.confirm({ title, text: 'Only its settings go. No game is touched.', yes: 'Delete', isDangerous: true }))
    profiles.remove();
}
</script>

<template>
  <div class="row wrap grow profiles" role="group" aria-label="Profiles">
    <button
      v-for="one in profiles.all"
      :key="one.name"
      class="chip"
      :aria-pressed="one === profiles.current"
      @click="profiles.select(one.name)"
    >
      {{ one.name }}
    </button>
    <IconButton :icon="Plus" label="New profile" @click="naming = 'duplicate'" />
    <IconButton :icon="Pencil" label="Rename profile" @click="naming = 'rename'" />
    <IconButton v-if="profiles.all.length > 1" :icon="Trash2" label="Delete profile" @click="remove" />
  </div>
  <NameDialog
    v-if="naming"
    :title="naming === 'rename' ? 'Rename profile' : 'New profile'"
    :text="naming === 'duplicate' ? `It starts as a copy of “${profiles.current.name}”.` : undefined"
    label="Profile name"
    :current="naming === 'rename' ? profiles.current.name : undefined"
    :take
    @close="naming = undefined"
  />
</template>

<style scoped>
.profiles {
  margin-left: 0.8rem;
}
</style>
