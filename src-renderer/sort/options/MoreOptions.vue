<script setup lang="ts">
import { Copy, SlidersHorizontal } from '@lucide/vue';
import { ref } from 'vue';

import { call } from '../../ui/api.ts';
import { useApp } from '../../ui/app.ts';
import { count } from '../../ui/format.ts';
import { useProfiles } from '../profiles.ts';
import { useFields } from './fields.ts';
import OptionsDialog from './OptionsDialog.vue';

const app = useApp();
const profiles = useProfiles();
const fields = useFields();
const openAt = ref<'start' | 'changed'>();

async function copyCommand(): Promise<void> {
  await call('copyText', profiles.facts.command);
  app.notify('The command is on the clipboard.');
}
</script>

<template>
  <section class="card stack" aria-label="More options">
    <div class="row">
      <button class="button" @click="openAt = 'start'"><SlidersHorizontal />More options</button>
      <button v-if="fields.changed.length > 0" class="button quiet changed" @click="openAt = 'changed'">
        {{ count(fields.changed.length, 'option') }} changed
      </button>
    </div>
    <p class="muted small">Leave out demos, make letter folders, apply patches, and more.</p>
  </section>
  <section class="card stack" aria-label="Command line">
    <div class="row">
      <h2 class="grow">As a command</h2>
      <button class="button" aria-label="Copy the command" @click="copyCommand"><Copy />Copy</button>
    </div>
    <code class="muted" data-testid="command">{{ profiles.facts.command }}</code>
  </section>
  <OptionsDialog v-if="openAt" :starts-at-changed="openAt === 'changed'" @close="openAt = undefined" />
</template>

<style scoped>
.button.changed {
  color: var(--accent);
}
</style>
