<script setup lang="ts">
import { Mouse, Pause } from '@lucide/vue';
import { computed, onMounted, onScopeDispose, shallowRef, useTemplateRef, watch } from 'vue';

import type { PlaySession, Settings, Signs } from '../../src-preload/contract.ts';
import { actionsOf, type Layer, layers, readPlayers, useLayer } from '../input/index.ts';
import GameCorner from '../player/GameCorner.vue';
import GamePicture from '../player/GamePicture.vue';
import { type Press, serveRemoteCommands } from '../player/remote-commands.ts';
import OsdMenu from '../player/OsdMenu.vue';
import { usePointer } from '../player/pointer.ts';
import { useThumbnails } from '../player/thumbnails.ts';
import { SerialQueue } from '../../src-shared/serial-queue.ts';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import BoardLeds from './BoardLeds.vue';
import DebugPanel from './DebugPanel.vue';
import { useBoard } from './board-session.ts';

/** How often the pads are read: well within a frame. */
const PAD_POLL_MS = 4;
/** A program that reads its pad on every second frame still sees each press of a token or the API, and each gap. */
const REMOTE_PRESS_FRAMES = 3;
/** The mouse counts that take lesson 9's cursor across the picture, so that it keeps pace with the hand at any size. */
const COUNTS_ACROSS = 640;
const INFO_SHOWN_MS = 3000;

const props = defineProps<{ session: PlaySession }>();
const app = useApp();
const board = useBoard(props.session.title);
const { state, menu, controls, openMenu, perform } = board;
const osd = useTemplateRef('osd');
const picture = useTemplateRef('picture');
const pictureArea = useTemplateRef('pictureArea');
const thumbnails = useThumbnails(() => state.slots);
const { showsPointer, showPointer } = usePointer();
onMounted(() => board.start(picture.value!.canvas!));
watch(() => state.phase === 'playing', showPointer, { once: true });

const shape = computed(() => {
  const { size } = state.shape ?? {};
  return size ? { ...state.shape!, aspect: size.width / size.height } : state.shape;
});
// Scanlines are the core's to draw.
const look = computed((): Settings['player'] => {
  return { ...app.settings.player, aspect: shape.value?.aspect ? 'original' : 'fill', scanlines: 'off' };
});
const sizeLimit = computed(() => {
  const { size } = state.shape ?? {};
  return size && { maxWidth: `${size.width / devicePixelRatio}px`, maxHeight: `${size.height / devicePixelRatio}px` };
});

/** While the debugger holds the board, keys and pads work its panel. */
const isInPanel = computed(() => state.isDebugging && !!state.signs?.isPaused);
const layer: Layer = {
  isModal: true,
  handle(action) {
    if (action === 'menu') openMenu();
    return action === 'menu' || !isInPanel.value;
  },
  takesKeys: () => state.phase === 'playing' && !isInPanel.value,
};
useLayer(layer);
const hasInput = computed(() => layers.at(-1) === layer && layer.takesKeys!());
watch(hasInput, (has) => {
  if (has) return;
  controls.releaseAll();
  document.exitPointerLock();
});

function pollPads(): void {
  const pads = hasInput.value ? readPlayers() : undefined;
  controls.pads(pads?.some((pad) => pad && actionsOf(pad).includes('menu')) ? undefined : pads);
}
const poller = setInterval(pollPads, PAD_POLL_MS);

const presses = new SerialQueue();
function toGame(press: Press): Promise<void> {
  return presses.run(async () => {
    if (press.kind === 'key') controls.key(press.code, press.isDown);
    else controls.remoteButton(press.player, press.button, press.isDown);
    pollPads();
    // This fails only if the board has ended, when the press no longer matters.
    await call('boardWait', { run: state.run, frames: press.kind === 'key' ? 1 : REMOTE_PRESS_FRAMES }).catch(() => {});
  });
}
serveRemoteCommands({
  player: board,
  orders: () => call('boardOrders', state.run),
  answer: (given) => call('boardAnswer', { run: state.run, ...given }),
  toGame,
  hasKeyboard: true,
  isCovered: () => ![layer, osd.value?.layer].includes(layers.at(-1)),
  steerMenu: (action) => osd.value?.act(action, true),
});

function keyDown(event: KeyboardEvent): void {
  const { code, shiftKey, target } = event;
  if (!hasInput.value || !code || target instanceof HTMLInputElement) return;
  // Command-Q and its like are the system's.
  if (event.metaKey && !code.startsWith('Meta')) return;
  // With Shift, these two switch sound channels.
  if ((code === 'F11' || code === 'F12') && (!shiftKey || state.facts!.isRelease)) return;
  event.preventDefault();
  event.stopPropagation();
  if (code !== 'Escape') controls.key(code, true);
  else if (document.pointerLockElement) document.exitPointerLock();
  else if (state.facts!.hasKeyboard) controls.key(code, true);
  else if (!event.repeat) openMenu();
}

const holdsMouse = shallowRef(false);
function mouseChanged(event: MouseEvent): void {
  if (!hasInput.value || !state.facts!.hasMouse) return;
  const scale = event.type === 'mousemove' ? COUNTS_ACROSS / (picture.value!.canvas!.clientWidth || 1) : 0;
  const wheel = event instanceof WheelEvent ? Math.sign(event.deltaY) : 0;
  controls.mouse(event.movementX * scale, event.movementY * scale, event.buttons, wheel);
  // Where that is refused, the mouse still works while it is over the picture.
  if (event.type === 'mousedown' && !holdsMouse.value) pictureArea.value!.requestPointerLock().catch(() => {});
}

const listening = new AbortController();
const listener = { signal: listening.signal, capture: true };
window.addEventListener('keydown', keyDown, listener);
window.addEventListener('keyup', ({ code }) => controls.key(code, false), listener);
window.addEventListener('blur', () => controls.releaseAll(), { signal: listening.signal });
document.addEventListener('pointerlockchange', () => (holdsMouse.value = !!document.pointerLockElement), listener);

const info = shallowRef<Signs['info']>();
watch(
  () => state.signs?.info?.count,
  (_count, _before, onCleanup) => {
    const given = state.signs!.info!;
    if (given.isProblem) return app.notify(given.text, true);
    info.value = given;
    const timer = setTimeout(() => (info.value = undefined), INFO_SHOWN_MS);
    onCleanup(() => (clearTimeout(timer), (info.value = undefined)));
  },
);

onScopeDispose(() => {
  listening.abort();
  clearInterval(poller);
});
</script>

<template>
  <section class="board" :aria-label="`Playing ${session.title}`" :data-underruns="state.underruns">
    <div class="screen-side grow" @mousemove="holdsMouse || showPointer()">
      <div
        ref="pictureArea"
        class="room"
        :class="{ smooth: !look.integerScale, still: hasInput && (!showsPointer || state.facts?.hasMouse) }"
        :style="sizeLimit"
        @mousemove="mouseChanged"
        @mousedown="mouseChanged"
        @mouseup="mouseChanged"
        @wheel.passive="mouseChanged"
        @contextmenu.prevent
      >
        <GamePicture ref="picture" :title="session.title" :shape="shape" :look="look" />
      </div>
      <p class="info" :class="{ button: info }" role="status">{{ info?.text }}</p>
      <BoardLeds v-if="state.signs" :leds="state.signs.leds" :is-named="showsPointer || !hasInput" />
      <GameCorner v-if="state.phase === 'playing'" :shows-button="showsPointer" @menu="openMenu">
        <span v-if="state.signs?.isPaused" class="button paused"><Pause />Paused</span>
        <span v-if="showsPointer && hasInput && !holdsMouse && state.facts?.hasMouse" class="button muted">
          <Mouse />A click holds the mouse, and Escape frees it
        </span>
      </GameCorner>
    </div>
    <DebugPanel
      v-if="state.isDebugging"
      :run="state.run"
      :is-paused="!!state.signs?.isPaused"
      :underruns="state.underruns"
      :inert="!!menu"
      @close="state.isDebugging = false"
    />
    <OsdMenu
      v-if="menu"
      ref="osd"
      :root="menu"
      spine="MiST Board"
      :thumbnails="thumbnails"
      :status="state.status"
      is-clear
      @effect="perform"
      @turned="state.status = undefined"
    />
  </section>
</template>

<style scoped>
.board {
  position: fixed;
  inset: 0;
  display: flex;
  background: #000;
}
.screen-side {
  position: relative;
}
.room {
  position: absolute;
  inset: 0;
  margin: auto;
}
/* The core's scanlines are one row high, and would come out uneven at a scale that is not whole. */
.smooth :deep(canvas) {
  image-rendering: auto;
}
.still {
  cursor: none;
}
.info {
  position: absolute;
  bottom: 3.6rem;
  left: 0.8rem;
  max-width: 80%;
  padding-block: 0.45rem;
  white-space: pre-line;
}
.paused {
  color: var(--accent);
}
</style>
