<script setup lang="ts">
import { BadgeCheck, FolderOpen, Heart, Image, ImageOff, Nfc, Play, TriangleAlert, Unplug } from '@lucide/vue';
import { computed, ref, shallowRef, watch } from 'vue';

import type { GameDetails, Result, Tile } from '../../src-preload/contract.ts';
import LessonChoice from '../board/LessonChoice.vue';
import { BOARD_SYSTEM } from '../board/system.ts';
import GameOnMister from '../mister/play/GameOnMister.vue';
import ScriptActions from '../tokens/ScriptActions.vue';
import { useTokens } from '../tokens/tokens.ts';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import ChoiceChips from '../ui/ChoiceChips.vue';
import { choosePaths } from '../ui/choose.ts';
import { bytes, count, dateTime, duration } from '../ui/format.ts';
import IconButton from '../ui/IconButton.vue';
import ModalDialog from '../ui/ModalDialog.vue';
import PathText from '../ui/PathText.vue';
import GameArt from './GameArt.vue';
import { useLibrary } from './library.ts';

const { tile } = defineProps<{ tile: Tile }>();
const emit = defineEmits<{ close: []; play: [id: number] }>();

const app = useApp();
const tokens = useTokens();
const library = useLibrary();
const game = shallowRef<GameDetails>({ ...tile, all: [], playSeconds: 0, hasOwnArt: false });
const chosen = ref(tile.id);
const version = computed(() => game.value.all.find(({ id }) => id === chosen.value));
const isOffline = computed(() => (version.value ?? tile).offline);

const lacks = computed(() => (version.value ?? tile).lacks);

const load = async (): Promise<unknown> => (game.value = await call('gameDetails', tile.id));
void load();

const ways = shallowRef<Result<'launchersForGame'>>();
watch(
  chosen,
  // A game that cannot be read has no choice to offer; playing it says why.
  async (id) => (ways.value = await call('launchersForGame', id).catch(() => undefined)),
  { immediate: true },
);
const script = ref('');
watch(chosen, async (id) => (script.value = await call('scriptForGame', id).catch(() => '')), { immediate: true });
const launcher = computed({
  get: () => app.settings.emulators.games[ways.value!.key] ?? '',
  set(id) {
    if (id) app.settings.emulators.games[ways.value!.key] = id;
    else Reflect.deleteProperty(app.settings.emulators.games, ways.value!.key);
  },
});
const launchers = computed(() => {
  const { usual, launchers: all = [] } = ways.value ?? {};
  const others = all
    .filter(({ id, name }) => name !== usual || id === launcher.value)
    .map(({ id, name }) => [id, name] as const);
  return others.length > 0 || (ways.value && launcher.value) ? [['', usual ?? 'Nothing'] as const, ...others] : [];
});

async function toggleFavourite(): Promise<void> {
  await library.toggleFavourite(game.value);
  await load();
}

async function writeToken(): Promise<void> {
  const gameId = chosen.value;
  tokens.toWrite = { title: game.value.title, script: await call('scriptForGame', gameId), gameId };
}

async function setPicture(file?: string): Promise<void> {
  await call('setArtwork', { id: tile.id, file });
  await Promise.all([load(), library.refresh()]);
}

async function choosePicture(): Promise<void> {
  const [file] = await choosePaths('file', 'Choose a picture');
  if (file) await setPicture(file);
}
</script>

<template>
  <ModalDialog
    :title="game.title"
    :shortcuts="{ favourite: ['Favourite', toggleFavourite], search: ['Write token', writeToken] }"
    wide
    @close="emit('close')"
  >
    <template #heading>
      <div class="layout">
        <GameArt :tile="game" />
        <div class="scroll stack">
          <div>
            <p class="eyebrow small">{{ game.systemName }}</p>
            <p class="title" aria-hidden="true">{{ game.title }}</p>
            <p class="muted small" data-testid="played">
              {{
                game.lastPlayed
                  ? `Played for ${duration(game.playSeconds)} · last on ${dateTime(game.lastPlayed)}`
                  : 'Not played yet'
              }}
            </p>
          </div>
          <div class="row wrap">
            <button class="button primary play" data-first :disabled="isOffline" @click="emit('play', chosen)">
              <Play />Play
            </button>

            <button class="button" @click="writeToken"><Nfc />Write token</button>
            <button class="button" :aria-pressed="game.favourite" @click="toggleFavourite">
              <Heart :class="{ loved: game.favourite }" />Favourite
            </button>

            <button class="button icon square" aria-label="Picture" title="Choose a picture" @click="choosePicture">
              <Image />
            </button>
            <button
              v-if="game.hasOwnArt"
              class="button icon square"
              aria-label="Remove my picture"
              title="Remove my picture"
              @click="setPicture()"
            >
              <ImageOff />
            </button>
          </div>
          <GameOnMister
            :id="chosen"
            :name="version?.name ?? tile.title"
            :can-play="ways?.launchers.some(({ id }) => id === 'mister')"
            @leave="emit('close')"
          />
          <p v-if="isOffline" class="callout"><Unplug />Its drive is not connected. Its history is kept.</p>
          <p v-if="lacks.length > 0" class="callout problem" data-testid="lacks">
            <TriangleAlert /><span>This version is not whole. It lacks {{ lacks.join(', ') }}.</span>
          </p>
          <p v-if="game.description" class="muted description clamp">{{ game.description }}</p>
          <div v-if="game.all.length > 1" role="group" aria-label="Version">
            <span class="label" aria-hidden="true">Version</span>
            <div class="row wrap">
              <button
                v-for="{ id, label, name, verified, lacks: parts } in game.all"
                :key="id"
                class="chip"
                :aria-pressed="id === chosen"
                @click="chosen = id"
              >
                <TriangleAlert v-if="parts.length > 0" role="img" aria-label="Not whole" aria-hidden="false" />
                <BadgeCheck v-else-if="verified" class="good" />{{ label || name }}
              </button>
            </div>
          </div>
          <LessonChoice v-if="version && game.system === BOARD_SYSTEM" :path="version.path" />
          <ChoiceChips v-if="launchers.length > 0" v-model="launcher" label="Play with" :choices="launchers" />
          <div v-if="script" role="group" aria-label="For a token">
            <span class="label" aria-hidden="true">For a token</span>
            <div class="row">
              <code class="grow">{{ script }}</code>
              <ScriptActions :script="script" without-run without-write />
            </div>
          </div>
          <div v-if="version" class="row file muted small">
            <div class="grow">
              <span v-if="version.verified" class="good">Verified dump · </span
              >{{
                [version.label, version.discs > 1 && count(version.discs, 'disc'), bytes(version.size)]
                  .filter(Boolean)
                  .join(' · ')
              }}
              <PathText :path="version.path" />
            </div>
            <IconButton
              :icon="FolderOpen"
              label="Show in its folder"
              :disabled="isOffline"
              @click="call('showInFolder', version.path)"
            />
          </div>
        </div>
      </div>
    </template>
  </ModalDialog>
</template>

<style scoped>
.layout {
  display: grid;
  grid-template-columns: 17rem 1fr;
  align-items: start;
  gap: 1.6rem;
}
.scroll {
  min-height: 23.3rem;
  max-height: calc(100vh - 9rem);
  gap: 1rem;
}
.title {
  margin-bottom: 0.3rem;
  font-size: 1.9rem;
  font-weight: 720;
  letter-spacing: -0.02em;
  line-height: 1.15;
}
.play {
  padding: 0 1.5rem;
}
.button.square {
  width: 2.35rem;
  min-height: 2.35rem;
}
.loved {
  color: var(--accent);
  fill: currentColor;
}
.description {
  -webkit-line-clamp: 5;
}
.file {
  margin-top: auto;
}
</style>
