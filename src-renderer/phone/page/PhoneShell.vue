<script setup lang="ts">
import { CircleAlert, Gamepad2, Keyboard, LayoutGrid, LoaderCircle, QrCode, Square, WifiOff } from '@lucide/vue';
import { ref, watch } from 'vue';

import AppLogo from '../../ui/AppLogo.vue';
import BusyState from '../../ui/BusyState.vue';
import EmptyState from '../../ui/EmptyState.vue';
import GamesView from './GamesView.vue';
import KeysView from './KeysView.vue';
import { call, refusal, state } from './connection.ts';
import PadView from './PadView.vue';
import { releaseAll, refreshPlaying, playing, problem, target, targets } from './remote.ts';

const TABS = { Games: LayoutGrid, Pad: Gamepad2, Keys: Keyboard };
const tab = ref<keyof typeof TABS>('Games');
const isStopping = ref(false);
watch(tab, releaseAll);

async function stop(): Promise<void> {
  isStopping.value = true;
  await call('stop', { target: target.value }).finally(() => (isStopping.value = false));
  await refreshPlaying();
}
</script>

<template>
  <div class="shell" :class="{ playing: tab === 'Pad' }">
    <header class="row">
      <AppLogo class="logo" />
      <h1 :class="{ unseen: state !== 'unpaired' && targets.length > 1 }">Cartwright</h1>
      <div v-if="state !== 'unpaired' && targets.length > 1" class="row grow targets" role="group" aria-label="Play on">
        <button
          v-for="{ id, name } in targets"
          :key="id"
          class="chip"
          :aria-pressed="target === id"
          @click="target = id"
        >
          {{ name }}
        </button>
      </div>
    </header>
    <main v-if="state === 'unpaired'" class="view">
      <EmptyState
        :icon="QrCode"
        title="Pair this phone"
        text="In Cartwright, open Settings, then Phones, and scan the code with this phone’s camera."
      >
        <p v-if="refusal" class="callout problem" role="alert">{{ refusal }}</p>
      </EmptyState>
    </main>
    <main v-else-if="targets.length === 0" class="view">
      <EmptyState
        v-if="state === 'lost'"
        :icon="WifiOff"
        title="Cartwright does not answer"
        text="Check that it is running, and that this phone is on the same network. This page keeps trying."
        is-problem
      />
      <BusyState v-else text="Connecting…" />
    </main>
    <template v-else>
      <main>
        <GamesView v-show="tab === 'Games'" @started="tab = 'Pad'" />
        <PadView v-if="tab === 'Pad'" />
        <KeysView v-if="tab === 'Keys'" />
        <div v-if="problem" class="toast" role="alert">
          <button class="callout problem" @click="problem = ''"><CircleAlert class="bad" />{{ problem }}</button>
        </div>
      </main>
      <section class="row now" aria-label="Now playing" aria-live="polite">
        <p v-if="state !== 'open'" class="row bad"><LoaderCircle class="spinning" />Connection lost. Trying again…</p>
        <template v-else-if="playing?.game">
          <p class="grow">
            <b class="clip">{{ playing.game.title }}</b>
            <span class="clip muted small">{{ playing.game.detail }}</span>
          </p>
          <button class="button" :disabled="isStopping" @click="stop"><Square />Stop</button>
        </template>
        <p v-else-if="playing?.isAway" class="row bad"><WifiOff />It cannot be reached</p>
        <p v-else class="muted">{{ playing ? 'Nothing is running' : 'Looking…' }}</p>
      </section>
      <nav aria-label="Views">
        <button
          v-for="(icon, name) in TABS"
          :key="name"
          :aria-current="tab === name ? 'page' : undefined"
          @click="tab = name"
        >
          <component :is="icon" />{{ name }}
        </button>
      </nav>
    </template>
  </div>
</template>

<style scoped>
.shell,
main {
  display: flex;
  flex-direction: column;
}
.shell {
  height: 100%;
  padding: env(safe-area-inset-top) env(safe-area-inset-right) 0 env(safe-area-inset-left);
}
main {
  position: relative;
  flex: 1 1 0;
  min-height: 0;
}
header {
  flex: none;
  gap: 0.7rem;
  height: 3.7rem;
  padding: 0 1rem;
}
h1 {
  font-size: 1.2rem;
}
.logo {
  flex: none;
  width: 2rem;
}
.targets {
  overflow-x: auto;
  scrollbar-width: none;
}
.toast {
  position: absolute;
  inset: 0 1rem auto;
}
.toast button {
  width: 100%;
  box-shadow: 0 0.5rem 2rem #000c;
}
.now {
  flex: none;
  height: 3.7rem;
  padding: 0 1rem;
  border-bottom: 1px solid var(--line);
  background: var(--panel);
}
.now .clip {
  display: block;
  line-height: 1.3;
}
nav {
  display: flex;
  flex: none;
  padding-bottom: env(safe-area-inset-bottom);
  background: var(--panel);
}
nav button {
  display: grid;
  flex: 1;
  justify-items: center;
  padding: 0.55rem 0 0.4rem;
  color: var(--muted);
  font-size: 0.8rem;
}
nav svg {
  font-size: 1.25rem;
}
nav [aria-current] {
  color: var(--accent);
}
/* On its side, a phone has room for little but the pad. */
@media (max-height: 480px) {
  header,
  .now {
    height: 3rem;
  }
  .playing header,
  .playing .now:not(:has(.bad)) {
    display: none;
  }
  nav button {
    display: flex;
    justify-content: center;
    align-items: center;
    gap: 0.4rem;
  }
}
</style>
