<script setup lang="ts">
import { FastForward } from '@lucide/vue';
import { computed, useTemplateRef, watch } from 'vue';

import type { PlaySession } from '../../src-preload/contract.ts';
import { type Layer, layers, useLayer } from '../input/index.ts';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import { useWindowEvent } from '../ui/scoped.ts';
import { buttonOfKey, Controls } from './controls.ts';
import type { CorePage } from './core/page.ts';
import GameCorner from './GameCorner.vue';
import GamePicture from './GamePicture.vue';
import { serveRemoteCommands } from './remote-commands.ts';
import OsdMenu from './OsdMenu.vue';
import { usePointer } from './pointer.ts';
import { usePlayerSession } from './player-session.ts';
import { whenAskedToStop } from './stopping.ts';
import { useThumbnails } from './thumbnails.ts';

const MAX_SPINE_CHARS = 15;

const props = defineProps<{ session: PlaySession }>();
const app = useApp();
const controls = new Controls();
const player = usePlayerSession(props.session.title, controls);
const { state, menu, start, openMenu, perform, clearStatus, stop } = player;
const osd = useTemplateRef('osd');
const picture = useTemplateRef('picture');
whenAskedToStop(stop);

const spine = computed(() => {
  const { system = '', systemName = '' } = state.cartridge ?? {};
  return systemName.length > MAX_SPINE_CHARS ? system : systemName;
});

function pageLoaded({ target }: Event): void {
  start((target as HTMLIFrameElement).contentWindow as unknown as CorePage, picture.value!.canvas!);
}

const layer: Layer = {
  handle(action) {
    if (action === 'menu') openMenu();
    return true;
  },
  takesKeys: () => state.phase === 'playing',
};
useLayer(layer);

serveRemoteCommands({
  player,
  orders: async () => (state.cartridge ? call('playerOrders', state.cartridge.run) : []),
  answer: (given) => call('playerAnswer', { run: state.cartridge!.run, ...given }),
  toGame(press) {
    const button = press.kind === 'key' ? buttonOfKey(press.code) : press.button;
    if (!button) return undefined;
    const [source, port] = press.kind === 'key' ? [press.code, 0] : [`${press.player} ${button}`, press.player];
    const told = controls.remote.change({ source, port, button }, press.isDown);
    if (state.phase !== 'playing') controls.remote.stopWaiting();
    return told;
  },
  stopWaiting: () => controls.remote.stopWaiting(),
  isCovered: () => ![layer, osd.value?.layer].includes(layers.at(-1)),
  steerMenu: (action) => osd.value?.act(action, true),
});

function keyChanged(event: KeyboardEvent): void {
  const isDown = event.type === 'keydown';
  if (isDown && (event.ctrlKey || event.altKey || event.metaKey)) return;
  if (controls.key(event.code, isDown) && state.phase === 'playing') event.preventDefault();
}

useWindowEvent('keydown', keyChanged, true);
useWindowEvent('keyup', keyChanged, true);
// A key that is let go in another window sends no keyup.
useWindowEvent('blur', () => controls.releaseKeys());
useWindowEvent('visibilitychange', () => document.hidden && openMenu());

const { showsPointer, showPointer } = usePointer();
watch(() => state.phase === 'playing', showPointer, { once: true });

const thumbnails = useThumbnails(() => state.slots);
</script>

<template>
  <section
    class="player"
    :class="{ still: state.phase === 'playing' && !showsPointer }"
    :aria-label="`Playing ${session.title}`"
    @mousemove="showPointer"
  >
    <iframe src="/core.html" title="Console core" hidden @load.once="pageLoaded" />
    <GamePicture ref="picture" :title="session.title" :shape="state.shape" :look="app.settings.player" />
    <p v-if="state.phase === 'starting'" class="starting muted" role="status">Starting {{ session.title }}…</p>
    <GameCorner v-if="state.phase === 'playing'" :shows-button="showsPointer" @menu="openMenu">
      <span v-if="state.speed > 1" class="button accent"><FastForward />{{ state.speed }}×</span>
    </GameCorner>
    <OsdMenu
      v-if="menu"
      ref="osd"
      :key="menu.id"
      :root="menu"
      :spine="spine"
      :thumbnails="thumbnails"
      :status="state.status"
      @effect="perform"
      @turned="clearStatus"
    />
  </section>
</template>

<style scoped>
.player {
  position: fixed;
  inset: 0;
  background: #000;
}
.still {
  cursor: none;
}
.starting {
  position: absolute;
  inset: 0;
  display: grid;
  place-items: center;
  font-size: 1.4rem;
}
</style>
