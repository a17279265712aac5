<script setup lang="ts">
import { CircleAlert, RefreshCw } from '@lucide/vue';
import { computed, onUnmounted, ref } from 'vue';

import { codeOf } from '../labels/code.ts';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import { asyncValue } from '../ui/async-value.ts';
import BusyState from '../ui/BusyState.vue';
import ModalDialog from '../ui/ModalDialog.vue';
import { useInterval } from '../ui/scoped.ts';

defineEmits<{ close: [] }>();

const app = useApp();
const isAsking = ref(!app.settings.api.phones);
const chosen = ref(0);
const now = ref(Date.now());
useInterval(() => (now.value = Date.now()), 1000);

const invitation = asyncValue(async () => {
  await app.saved();
  return call('invitePhone');
});
const link = computed(() => invitation.value?.links[chosen.value] ?? invitation.value?.links[0] ?? '');
const code = computed(() => codeOf(link.value));
const secondsLeft = computed(() => Math.floor(((invitation.value?.expires ?? 0) - now.value) / 1000));

function show(onNetwork: boolean): void {
  if (onNetwork) Object.assign(app.settings.api, { enabled: true, phones: true });
  isAsking.value = false;
  void invitation.refresh();
}

if (!isAsking.value) show(false);
onUnmounted(() => call('withdrawInvitation'));
</script>

<template>
  <ModalDialog :title="isAsking ? 'Let phones reach Cartwright?' : 'Pair a phone'" @close="$emit('close')">
    <template v-if="isAsking">
      <p>
        Cartwright will listen on every network that this computer is on. Only phones that you pair can browse your
        games, start them and press keys.
      </p>
      <p class="muted">
        The connection is not encrypted, so someone else on the network could listen in and pass for your phone. Use it
        on a network that you trust.
      </p>
      <footer class="row wrap">
        <button class="button quiet" data-first @click="$emit('close')">Cancel</button>
        <button class="button" @click="show(false)">Only this computer</button>
        <button class="button primary" @click="show(true)">Let phones in</button>
      </footer>
    </template>
    <template v-else>
      <p v-if="invitation.failure" class="callout problem" role="alert">
        <CircleAlert class="bad" />{{ invitation.failure }}
      </p>
      <BusyState v-else-if="!invitation.value || !code" text="Making a code…" />
      <p v-else-if="secondsLeft < 0" class="callout" role="status">That code is too old now. Make a new one.</p>
      <div v-else class="stack scroll offer" tabindex="0">
        <svg
          :viewBox="`0 0 ${code.modules} ${code.modules}`"
          role="img"
          aria-label="Pairing code"
          shape-rendering="crispEdges"
        >
          <path :d="code.path" />
        </svg>
        <p v-if="!invitation.value.isLocalOnly">Scan this with the camera of a phone on the same network.</p>
        <p v-else>
          {{ app.settings.api.phones ? 'This computer is on no network' : 'Phones are not let in' }}, so only a browser
          here can open this.
        </p>
        <code class="muted">{{ link }}</code>
        <p class="muted small figures">
          It works once. Time left: {{ Math.floor(secondsLeft / 60) }}:{{ String(secondsLeft % 60).padStart(2, '0') }}
        </p>
        <div
          v-if="invitation.value.links.length > 1"
          class="row wrap"
          role="group"
          aria-label="This computer’s addresses"
        >
          <button
            v-for="(one, at) in invitation.value.links"
            :key="at"
            class="chip"
            :aria-pressed="one === link"
            @click="chosen = at"
          >
            {{ one.split('/')[2] }}
          </button>
        </div>
      </div>
      <footer class="row">
        <button class="button" :disabled="!link" @click="call('copyText', link)">Copy the link</button>
        <button class="button" @click="invitation.refresh"><RefreshCw />New code</button>
        <button class="button" data-first @click="$emit('close')">Close</button>
      </footer>
    </template>
  </ModalDialog>
</template>

<style scoped>
.offer {
  align-items: center;
  gap: 0.5rem;
  text-align: center;
}
.offer > svg {
  width: 15rem;
  margin: 0.4rem 0;
  border-radius: var(--radius);
  background: white;
}
.offer .row {
  justify-content: center;
}
</style>
