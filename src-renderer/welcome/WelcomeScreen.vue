<script setup lang="ts">
import { ArrowRight, Eye, ScanSearch, Undo2 } from '@lucide/vue';

import { useLibrary } from '../library/library.ts';
import { useApp } from '../ui/app.ts';
import AppLogo from '../ui/AppLogo.vue';

const PROMISES = [
  { icon: ScanSearch, title: 'Identify', text: 'Every file is recognised by its contents, whatever it is called.' },
  { icon: Eye, title: 'Preview', text: 'See each folder and file before anything is written.' },
  { icon: Undo2, title: 'Undo', text: 'Any run can be taken back, even after a crash.' },
];

const app = useApp();
const library = useLibrary();

async function addFolder(): Promise<void> {
  if (await library.addFolders()) app.goTo('library');
}
</script>

<template>
  <main class="welcome">
    <AppLogo class="logo" />
    <h1>Welcome to Cartwright</h1>
    <p class="muted lead">From an untidy ROM folder to a library that your MiSTer or handheld understands.</p>
    <ul>
      <li v-for="{ icon, title, text } in PROMISES" :key="title" class="card">
        <h2 class="row"><component :is="icon" />{{ title }}</h2>
        <p class="muted">{{ text }}</p>
      </li>
    </ul>
    <div class="row">
      <button class="button primary" autofocus @click="app.goTo('sort')">Sort my ROMs <ArrowRight /></button>
      <button class="button" @click="addFolder">They are sorted already</button>
      <button class="button" @click="app.goTo('library')">Just let me play</button>
    </div>
  </main>
</template>

<style scoped>
.welcome {
  display: flex;
  flex-direction: column;
  align-items: center;
  justify-content: center;
  gap: 0.8rem;
  height: 100%;
  padding: 2rem;
  background: radial-gradient(50rem 26rem at 50% 8%, #f5b5441c, transparent);
}
.logo {
  width: 5.5rem;
}
h1 {
  font-size: 2.6rem;
}
.lead {
  font-size: 1.15rem;
}
ul {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 16.5rem));
  gap: 1rem;
  margin: 1.6rem 0;
}
h2 {
  margin-bottom: 0.4rem;
}
h2 svg {
  color: var(--accent);
}
.button {
  min-height: 2.9rem;
  padding: 0 1.4rem;
  font-size: 1.05rem;
}
</style>
