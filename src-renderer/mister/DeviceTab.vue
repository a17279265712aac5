<script setup lang="ts">
import { CardSim, KeyRound, Pencil, Plus, RefreshCw, ShieldAlert, Trash2, Tv } from '@lucide/vue';
import { computed, shallowRef } from 'vue';

import type { MisterStatus } from '../../src-preload/contract.ts';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import { bytes } from '../ui/format.ts';
import ModalDialog from '../ui/ModalDialog.vue';
import DeviceState from './DeviceState.vue';
import { useMisters } from './misters.ts';

const app = useApp();
const misters = useMisters();
const status = computed(() => misters.status);
const reviewed = shallowRef<MisterStatus>();

const facts = computed(() => {
  const { card, user, host, port } = misters.device!;
  const { core, freeBytes, fingerprint } = status.value ?? {};
  return [
    ['Running', core === 'MENU' ? 'The menu' : core],
    ['Free on the card', freeBytes !== undefined && bytes(freeBytes)],
    card ? ['Folder', card] : ['Address', `${user}@${host}${port === 22 ? '' : `:${port}`}`],
    ['Host key', fingerprint],
  ].filter(([, value]) => value);
});

async function remove(): Promise<void> {
  const { id, name } = misters.device!;
  const text = 'Its files stay as they are, but the changes that Cartwright made to them can no longer be undone.';
  if (await app.confirm({ title: `Remove ${name}?`, text, yes: 'Remove', isDangerous: true }))
    await call('removeMister', id).catch(app.complain);
}

async function trust(): Promise<void> {
  const { id, offeredFingerprint } = reviewed.value!;
  reviewed.value = undefined;
  await call('trustMister', { id, fingerprint: offeredFingerprint! }).catch(app.complain);
  await misters.check(id, true);
}
</script>

<template>
  <div v-if="misters.device" class="scroll grow">
    <section class="device" :aria-label="misters.device.name">
      <div class="row head">
        <span class="badge circle tinted"><component :is="misters.device.card ? CardSim : Tv" /></span>
        <div class="grow">
          <h2 class="clip">{{ misters.device.name }}</h2>
          <DeviceState role="status" />
        </div>
      </div>
      <dl>
        <template v-for="[label, value] in facts" :key="String(label)">
          <dt class="muted">{{ label }}</dt>
          <dd>{{ value }}</dd>
        </template>
      </dl>
      <p v-if="status?.state === 'offline'" class="callout">{{ status.problem }}</p>
      <div class="row wrap">
        <button v-if="status?.state === 'key changed'" class="button primary" data-first @click="reviewed = status">
          <ShieldAlert />Review the new key
        </button>
        <button
          v-else-if="status?.state === 'needs password'"
          class="button primary"
          data-first
          @click="misters.check(misters.device.id, true)"
        >
          <KeyRound />Enter the password
        </button>
        <button v-else class="button" data-first @click="misters.check(misters.device.id, true)">
          <RefreshCw />Check now
        </button>
        <button class="button" @click="misters.editing = misters.device"><Pencil />Edit</button>
        <button class="button" @click="remove"><Trash2 />Remove</button>
      </div>
    </section>
    <div class="row wrap others" role="group" aria-label="Devices">
      <template v-if="misters.devices.length > 1">
        <button
          v-for="{ id, name } in misters.devices"
          :key="id"
          class="chip"
          :aria-pressed="id === misters.device.id"
          @click="app.settings.mister.chosen = id"
        >
          {{ name }}
        </button>
      </template>
      <button class="chip" @click="misters.editing = { host: '' }"><Plus />Add by address</button>
      <button class="chip" @click="misters.editing = { card: '' }"><Plus />Add a card</button>
    </div>
    <ModalDialog
      v-if="reviewed"
      :title="`${reviewed.name} has another host key`"
      text="That is usual after you reinstall a MiSTer or update its Linux. Otherwise another machine may be answering in its place. No password was sent."
      wide
      @close="reviewed = undefined"
    >
      <dl>
        <dt class="muted">Before</dt>
        <dd>
          <code>{{ reviewed.fingerprint }}</code>
        </dd>
        <dt class="muted">Now</dt>
        <dd>
          <code>{{ reviewed.offeredFingerprint }}</code>
        </dd>
      </dl>
      <footer class="row">
        <button class="button" data-first @click="reviewed = undefined">Cancel</button>
        <button class="button danger" @click="trust">Trust the new key</button>
      </footer>
    </ModalDialog>
  </div>
</template>

<style scoped>
.device {
  display: grid;
  grid-template-columns: 100%;
  gap: 1.2rem;
  max-width: 48rem;
  padding: 1.4rem;
  border-radius: var(--radius);
  background: var(--panel);
}
.head {
  gap: 1rem;
}
h2 {
  font-size: 1.4rem;
}
.badge {
  width: 3.6rem;
  font-size: 1.5rem;
}
dl {
  display: grid;
  grid-template-columns: auto 1fr;
  gap: 0.5rem 1.5rem;
  margin: 0;
}
dd {
  margin: 0;
  overflow-wrap: anywhere;
}
.others {
  margin-top: 1rem;
}
</style>
