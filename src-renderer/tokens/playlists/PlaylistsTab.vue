<script setup lang="ts">
import { CircleAlert, Code, List, ListMusic, Nfc, Pencil, Play, Plus, ScrollText, Shuffle, Trash2 } from '@lucide/vue';
import { computed, nextTick, ref, shallowRef, useTemplateRef } from 'vue';

import type { PlaylistItem } from '../../../src-preload/contract.ts';
import LoadingState from '../../ui/LoadingState.vue';
import EmptyState from '../../ui/EmptyState.vue';
import NameDialog from '../../ui/NameDialog.vue';
import { count, number } from '../../ui/format.ts';
import IconButton from '../../ui/IconButton.vue';
import GameChooser from '../GameChooser.vue';
import ItemDialog from './ItemDialog.vue';
import LoadedBar from './LoadedBar.vue';
import PlaylistItems from './PlaylistItems.vue';
import { usePlaylists } from './playlists.ts';
import PlaylistScript from './PlaylistScript.vue';

/** More than fit on the screen. */
const LONG = 8;

const playlists = usePlaylists();
const dialog = ref<'new' | 'rename' | 'games' | 'script'>();
/** The place of the item being edited. One past the end is a new one. */
const editing = shallowRef<number>();
const text = ref('');
const list = useTemplateRef('list');
const items = computed(() => playlists.chosen?.items ?? []);
void playlists.all.refresh();

async function add(item: PlaylistItem): Promise<void> {
  text.value = '';
  void nextTick(() => list.value?.reveal(items.value.length - 1));
  await playlists.setItems([...items.value, item]);
}
</script>

<template>
  <LoadingState v-if="!playlists.all.value" :source="playlists.all" what="the playlists" />
  <EmptyState
    v-else-if="!playlists.chosen"
    :icon="ListMusic"
    title="No playlists yet"
    text="With a playlist one token holds many games, to play in turn, shuffle or pick from."
  >
    <button class="button primary" @click="dialog = 'new'"><Plus />New playlist</button>
  </EmptyState>
  <div v-else class="columns grow">
    <div class="scroll" role="group" aria-label="Playlists">
      <button
        v-for="{ name, items: { length }, problem } in playlists.all.value"
        :key="name"
        class="list-button row"
        :aria-pressed="name === playlists.chosen.name"
        :title="name"
        @click="[playlists.chosenName, text] = [name, '']"
      >
        <span class="grow clip">{{ name }}</span>
        <CircleAlert v-if="problem" class="bad" role="img" aria-label="Cannot be read" aria-hidden="false" />
        <span v-else class="small figures">{{ number(length) }}</span>
      </button>
      <button class="list-button row new" @click="dialog = 'new'"><Plus />New playlist</button>
    </div>
    <section class="card stack" :aria-label="playlists.chosen.name">
      <div class="row wrap">
        <h2 class="clip">{{ playlists.chosen.name }}</h2>
        <span class="grow muted figures amount">{{ items.length > 0 ? count(items.length, 'item') : '' }}</span>
        <template v-if="items.length > 0">
          <button class="button primary" @click="playlists.start('play')"><Play />Play</button>
          <button class="button" @click="playlists.start('shuffle')"><Shuffle />Shuffle</button>
          <button class="button" @click="playlists.start('open')"><List />Pick</button>
          <button class="button" @click="playlists.write"><Nfc />Write token</button>
          <button class="button" @click="dialog = 'script'"><ScrollText />As a script…</button>
        </template>
        <IconButton
          v-if="!playlists.chosen.problem"
          :icon="Pencil"
          label="Rename the playlist"
          title="Rename"
          @click="dialog = 'rename'"
        />
        <IconButton :icon="Trash2" label="Delete the playlist" @click="playlists.remove" />
      </div>
      <EmptyState
        v-if="playlists.chosen.problem"
        :icon="CircleAlert"
        title="This playlist cannot be read"
        :text="playlists.chosen.problem"
        is-problem
      >
        <button class="button" @click="playlists.all.refresh()">Try again</button>
      </EmptyState>
      <template v-else>
        <div class="row">
          <button class="button" :class="{ primary: items.length === 0 }" @click="dialog = 'games'">
            <Plus />Add games…
          </button>
          <button class="button" @click="editing = items.length"><Code />Add a script…</button>
          <input
            v-if="items.length > LONG || text"
            v-model="text"
            class="input search"
            type="search"
            aria-label="Search the playlist"
            placeholder="Search the playlist"
          />
        </div>
        <PlaylistItems
          v-if="items.length > 0"
          ref="list"
          :key="playlists.chosen.name"
          :search="text"
          @edit="editing = $event"
        />
        <EmptyState
          v-else
          :icon="ListMusic"
          title="Nothing in it yet"
          text="Add games from your library, or any script."
        />
      </template>
    </section>
  </div>
  <LoadedBar />
  <NameDialog
    v-if="dialog === 'new'"
    title="New playlist"
    label="Name"
    :take="(name) => playlists.name(name, false)"
    @close="dialog = undefined"
  />
  <NameDialog
    v-if="dialog === 'rename'"
    title="Rename the playlist"
    text="A token that names its old file will no longer find it."
    label="Name"
    :current="playlists.chosen!.name"
    :take="(name) => playlists.name(name, true)"
    @close="dialog = undefined"
  />
  <GameChooser v-if="dialog === 'games'" many @choose="add" @close="dialog = undefined" />
  <PlaylistScript v-if="dialog === 'script'" @close="dialog = undefined" />
  <ItemDialog v-if="editing !== undefined" :at="editing" @saved="list?.reveal($event)" @close="editing = undefined" />
</template>

<style scoped>
.columns {
  display: grid;
  grid-template: 100% / min(14rem, 20%) 1fr;
  gap: 1.3rem;
}
.new {
  margin-top: 0.6rem;
  color: var(--accent);
}
h2 {
  font-size: 1.25rem;
}
.amount {
  flex: 1 0 auto;
}
.search {
  width: 16rem;
  margin-left: auto;
}
</style>
