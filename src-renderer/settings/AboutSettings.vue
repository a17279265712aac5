<script setup lang="ts">
import { FolderOpen, Power, ScrollText } from '@lucide/vue';

import { quit } from '../desktop/desktop.ts';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import PathText from '../ui/PathText.vue';
import AboutLicences from './AboutLicences.vue';

const app = useApp();
</script>

<template>
  <section class="card stack" aria-label="About">
    <div class="row">
      <h2 class="grow">Cartwright {{ app.facts.version }}</h2>
      <button class="button" @click="quit"><Power />Quit Cartwright</button>
    </div>
    <p class="muted small">
      Free software under the GNU General Public License, version 3 or later. It keeps its own files, and your saves,
      in:
    </p>
    <div class="row">
      <PathText class="grow" :path="app.facts.home" />
      <button class="button" @click="call('showInFolder', app.facts.home)"><FolderOpen />Show</button>
      <button class="button" @click="call('showLog')"><ScrollText />Show the log</button>
    </div>
    <p class="muted small">
      The sorter's commands, options and output tokens follow igir, by Christian Emmer. The clone lists are Retool's, by
      unexpectedpanda (BSD-3-Clause).
    </p>
  </section>
  <AboutLicences />
</template>
