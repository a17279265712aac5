<script setup lang="ts">
import { watch } from 'vue';

import { useTokens } from '../tokens/tokens.ts';
import { call } from '../ui/api.ts';
import { asyncValue } from '../ui/async-value.ts';
import LoadingState from '../ui/LoadingState.vue';
import AllowedList from './AllowedList.vue';
import ApiSettings from './ApiSettings.vue';

const tokens = useTokens();
const permissions = asyncValue(() => call('permissions'));
// A token may be given a permission while this page is in sight.
watch(() => tokens.history.value, permissions.refresh, { immediate: true });
</script>

<template>
  <section class="card stack" aria-label="What tokens may reach">
    <h2>What tokens may reach</h2>
    <p class="muted small">
      Anyone can write a token, so you are asked before one reaches anything that is not listed here.
    </p>
    <div v-if="permissions.value" class="lists">
      <AllowedList kind="host" :all="permissions.value" @changed="permissions.refresh" />
      <AllowedList kind="program" :all="permissions.value" @changed="permissions.refresh" />
    </div>
    <div v-else><LoadingState :source="permissions" what="what is allowed" /></div>
  </section>
  <ApiSettings />
</template>

<style scoped>
.lists {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 1.4rem;
}
</style>
