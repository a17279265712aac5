<script setup lang="ts">
import { ChevronDown, ChevronLeft, ChevronRight, ChevronUp } from '@lucide/vue';
import { computed, useTemplateRef } from 'vue';

import type { PhoneButton } from '../../../src-preload/contract.ts';
import { held, hold, playing } from './remote.ts';

const ARROWS = { up: ChevronUp, left: ChevronLeft, right: ChevronRight, down: ChevronDown };
const SHOULDERS = { l2: 'L2', l1: 'L', r1: 'R', r2: 'R2' };
const MIDDLE = { select: 'Select', menu: 'Menu', start: 'Start' };
/** Of the cross's half width. */
const DEAD_ZONE = 0.2;
/** A diagonal is a little narrower than a straight direction, which is wanted more often. */
const DIAGONAL = 0.5;

const face = computed(() => ({
  north: 'X',
  west: 'Y',
  east: 'A',
  south: 'B',
  ...(playing.value?.isSteering && { east: 'Back', south: 'OK' }),
}));
const cross = useTemplateRef('cross');
/** A thumb that began on the cross keeps to it, however far it strays. Others can roll from button to button. */
const touches = new Map<number, { isOnCross: boolean; buttons: PhoneButton[] }>();

function directionsAt({ clientX, clientY }: PointerEvent): PhoneButton[] {
  const { left, top, width } = cross.value!.getBoundingClientRect();
  const x = (2 * (clientX - left)) / width - 1;
  const y = (2 * (clientY - top)) / width - 1;
  const found: PhoneButton[] = [];
  if (Math.hypot(x, y) < DEAD_ZONE) return found;
  if (Math.abs(x) > DIAGONAL * Math.abs(y)) found.push(x < 0 ? 'left' : 'right');
  if (Math.abs(y) > DIAGONAL * Math.abs(x)) found.push(y < 0 ? 'up' : 'down');
  return found;
}

function buttonAt({ clientX, clientY }: PointerEvent): PhoneButton[] {
  const name = document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>('[data-button]')?.dataset.button;
  return name ? [name as PhoneButton] : [];
}

const sendButtons = (): void =>
  hold({ buttons: [...new Set([...touches.values()].flatMap(({ buttons }) => buttons))] });

function move(event: PointerEvent): void {
  const touch = touches.get(event.pointerId);
  if (!touch) return;
  touch.buttons = touch.isOnCross ? directionsAt(event) : buttonAt(event);
  sendButtons();
}

function down(event: PointerEvent): void {
  (event.currentTarget as Element).setPointerCapture(event.pointerId);
  touches.set(event.pointerId, { isOnCross: cross.value!.contains(event.target as Node), buttons: [] });
  move(event);
}

function up({ pointerId }: PointerEvent): void {
  touches.delete(pointerId);
  sendButtons();
}

/** A screen reader or a keyboard clicks with no finger. */
function tap(event: MouseEvent, name: PhoneButton): void {
  if (event.detail > 0) return;
  hold({ buttons: [name] });
  sendButtons();
}

const keyed = (name: PhoneButton): object => ({
  class: [name, { held: held.value.buttons.includes(name) }],
  onClick: (event: MouseEvent) => tap(event, name),
});
</script>

<template>
  <div
    class="view pad"
    role="group"
    aria-label="Pad"
    @pointerdown="down"
    @pointermove="move"
    @pointerup="up"
    @pointercancel="up"
    @contextmenu.prevent
    @touchend.prevent
  >
    <p class="muted small note" role="status">{{ playing?.padNote }}</p>
    <div class="row shoulders">
      <button v-for="(label, name) in SHOULDERS" :key="name" :data-button="name" v-bind="keyed(name)">
        {{ label }}
      </button>
    </div>
    <div ref="cross" class="cluster cross">
      <button v-for="(icon, name) in ARROWS" :key="name" :aria-label="name" v-bind="keyed(name)">
        <component :is="icon" />
      </button>
    </div>
    <div class="cluster face">
      <button v-for="(label, name) in face" :key="name" :data-button="name" v-bind="keyed(name)">{{ label }}</button>
    </div>
    <div class="row middle">
      <button v-for="(label, name) in MIDDLE" :key="name" :data-button="name" v-bind="keyed(name)">{{ label }}</button>
    </div>
  </div>
</template>

<style scoped>
.view.pad {
  --side: min(44vw, 30vh, 14rem);
  display: grid;
  grid-template: 'note note' 1fr 'shoulders shoulders' auto 'cross face' auto 'middle middle' auto / 1fr 1fr;
  gap: min(2rem, 3.5vh) 0;
  padding: 0 0.8rem min(3rem, 5vh);
  touch-action: none;
  -webkit-user-select: none;
  user-select: none;
}
.note {
  grid-area: note;
  place-self: center;
  max-height: 100%;
  overflow: hidden;
  text-align: center;
  overflow-wrap: anywhere;
}
button {
  display: grid;
  place-items: center;
  background: var(--raised);
  font-weight: 620;
  touch-action: none;
}
button.held {
  background: var(--accent);
  color: var(--on-accent);
}
.shoulders {
  grid-area: shoulders;
}
.shoulders button {
  width: min(20vw, 5.5rem);
  height: 2.9rem;
  border-radius: var(--radius);
}
.r1 {
  margin-left: auto;
}
.cluster {
  display: grid;
  grid-template: repeat(3, 1fr) / repeat(3, 1fr);
  align-self: center;
  width: var(--side);
  height: var(--side);
}
.cross {
  grid-area: cross;
  background: linear-gradient(var(--raised) 0 0) center / 35% 35% no-repeat;
  font-size: 1.3rem;
}
.face {
  grid-area: face;
  justify-self: end;
}
.face button {
  margin: -0.15rem;
  border-radius: 50%;
}
.up,
.north {
  grid-area: 1 / 2;
  border-radius: 0.7rem 0.7rem 0 0;
}
.left,
.west {
  grid-area: 2 / 1;
  border-radius: 0.7rem 0 0 0.7rem;
}
.right,
.east {
  grid-area: 2 / 3;
  border-radius: 0 0.7rem 0.7rem 0;
}
.down,
.south {
  grid-area: 3 / 2;
  border-radius: 0 0 0.7rem 0.7rem;
}
.middle {
  grid-area: middle;
  justify-content: center;
}
.middle button {
  width: 4.6rem;
  height: 2.75rem;
  border-radius: 1.4rem;
  font-size: 0.85rem;
}
@media (max-height: 480px) {
  .view.pad {
    --side: min(56vh, 27vw);
    grid-template: 'shoulders shoulders shoulders' auto 'cross note face' 1fr 'cross middle face' auto / auto 1fr auto;
    gap: 0.6rem;
    padding: 0.7rem 1.2rem;
  }
}
</style>
