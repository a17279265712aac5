<script setup lang="ts">
import { QrCode, Smartphone } from '@lucide/vue';
import { onUnmounted } from 'vue';

import type { ListedPhone } from '../../src-preload/contract.ts';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import LoadingState from '../ui/LoadingState.vue';
import { dateTime } from '../ui/format.ts';
import PairingDialog from './PairingDialog.vue';
import { usePhones } from './phones.ts';

const app = useApp();
const phones = usePhones();
void phones.list.refresh();
onUnmounted(() => (phones.isPairing = false));

async function remove({ id, name }: ListedPhone): Promise<void> {
  const text = 'It is cut off at once, and needs a new code to come back.';
  if (await app.confirm({ title: `Remove ${name}?`, text, yes: 'Remove', isDangerous: true }))
    await call('removePhone', id);
}
</script>

<template>
  <section class="card stack" aria-label="Phones">
    <div class="row">
      <div class="grow">
        <h2>Phone remote</h2>
        <p class="muted small">
          Browse and start games from a phone, and use it as a pad and a keyboard. It needs no app.
        </p>
      </div>
      <button class="button primary" @click="phones.isPairing = true"><QrCode />Pair a phone</button>
    </div>
    <LoadingState v-if="!phones.list.value" :source="phones.list" what="the paired phones" class="state" />
    <p v-else-if="phones.list.value.length === 0" class="muted none dashed">No phone is paired yet</p>
    <ul v-else class="stack" aria-label="Paired phones">
      <li v-for="phone in phones.list.value" :key="phone.id" class="row phone inset">
        <Smartphone />
        <span class="clip">{{ phone.name }}</span>
        <span class="grow muted small">Paired {{ dateTime(phone.paired) }}</span>
        <span v-if="phone.isConnected" class="good small">Connected</span>
        <button class="button" :aria-label="`Remove ${phone.name}`" @click="remove(phone)">Remove</button>
      </li>
    </ul>
    <div v-if="app.settings.api.phones && app.settings.api.enabled" class="row">
      <p class="grow muted small">Cartwright listens for paired phones on the local network, without encryption.</p>
      <button class="button" @click="app.settings.api.phones = false">Shut phones out</button>
    </div>
    <p v-else class="muted small">Phones cannot reach Cartwright until you let them in, when you pair one.</p>
    <PairingDialog v-if="phones.isPairing" @close="phones.isPairing = false" />
  </section>
</template>

<style scoped>
.none {
  padding: 0.6rem 0.75rem;
}
.state {
  flex: none;
}
.phone {
  gap: 0.8rem;
  padding: 0.4rem 0.4rem 0.4rem 0.8rem;
}
</style>
