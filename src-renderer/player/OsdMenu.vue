<script setup lang="ts">
import { ChevronLeft, X } from '@lucide/vue';
import { computed, onMounted, shallowRef, useTemplateRef, watch } from 'vue';

import {
  type Effect,
  type Item,
  type Move,
  type Page,
  pointAt,
  START,
  steer,
  viewOf,
} from '../../src-main/osd/index.ts';
import { type Action, type Layer, useLayer } from '../input/index.ts';
import OsdItem from './OsdItem.vue';

const props = defineProps<{
  root: Page;
  /** Runs up the side, where a MiSTer names its core. */
  spine: string;
  /** The addresses of pictures, by item. An item that is named with none gets an empty frame. */
  thumbnails: Record<string, string | undefined>;
  status?: { text: string; isProblem?: boolean };
  /** The game goes on behind it, and is left in view. */
  isClear?: boolean;
}>();
const emit = defineEmits<{ effect: [effect: Effect, isRemote: boolean]; turned: [] }>();

// prettier-ignore
const MOVES: readonly string[] = [
  'up', 'down', 'left', 'right', 'previousPage', 'nextPage', 'first', 'last', 'accept', 'back',
] satisfies Move[];

const cursor = shallowRef(START);
const view = computed(() => viewOf(props.root, cursor.value));
const notes = computed(() => view.value.items.filter(({ kind, label }) => kind === 'note' && label));
const rows = computed(() => view.value.items.filter((item) => !notes.value.includes(item)));
const list = useTemplateRef('list');

function move(way: Move, isRemote = false): void {
  const outcome = steer(props.root, cursor.value, way);
  cursor.value = outcome.cursor;
  if (outcome.effect) emit('effect', outcome.effect, isRemote);
}

function point({ id }: Item, then?: Move): void {
  const there = pointAt(props.root, cursor.value, id);
  if (!there) return;
  cursor.value = there;
  if (then) move(then);
}

function act(action: Action | Move, isRemote: boolean): void {
  if (action === 'menu') emit('effect', { kind: 'close' }, isRemote);
  else if (MOVES.includes(action)) move(action as Move, isRemote);
}

const layer: Layer = {
  isModal: true,
  handle(action) {
    list.value?.focus();
    act(action, false);
    return true;
  },
};
useLayer(layer);
defineExpose({ act, layer });

watch(
  () => view.value.page.id,
  () => emit('turned'),
);
onMounted(() => list.value!.focus());
watch(cursor, () => list.value?.querySelector('.current')?.scrollIntoView({ block: 'nearest' }), { flush: 'post' });
</script>

<template>
  <div class="shade" :class="{ clear: isClear || view.page.id === 'picture' }" @contextmenu.prevent="move('back')">
    <div class="osd" role="dialog" aria-modal="true" aria-labelledby="osd-title" @keydown.tab.prevent>
      <p class="spine clip">{{ spine }}</p>
      <div class="body">
        <header class="row">
          <h2 id="osd-title" class="grow">{{ view.page.label }}</h2>
          <button
            class="button quiet icon"
            tabindex="-1"
            :aria-label="view.pages.length > 0 ? 'Back' : 'Close'"
            @mousedown.prevent
            @click="move('back')"
          >
            <component :is="view.pages.length > 0 ? ChevronLeft : X" />
          </button>
        </header>
        <div id="osd-notes">
          <p v-for="note in notes" :key="note.id" class="note muted">{{ note.label }}</p>
        </div>
        <div
          ref="list"
          class="list"
          role="menu"
          tabindex="0"
          aria-labelledby="osd-title"
          aria-describedby="osd-notes"
          :aria-activedescendant="view.current && `osd-${view.current.id}`"
          @keydown.home.prevent="move('first')"
          @keydown.end.prevent="move('last')"
        >
          <template v-for="item in rows" :key="item.id">
            <hr v-if="item.kind === 'note'" />
            <OsdItem
              v-else
              :id="`osd-${item.id}`"
              :item="item"
              :is-current="item.id === view.current?.id"
              :has-frame="item.id in thumbnails"
              :thumbnail="thumbnails[item.id]"
              @point="point(item, $event)"
            />
          </template>
        </div>
        <p class="status" :class="status?.isProblem ? 'bad' : 'good'" role="status">{{ status?.text }}</p>
      </div>
    </div>
  </div>
</template>

<style scoped>
.shade {
  position: absolute;
  inset: 0;
  display: flex;
  align-items: center;
  justify-content: center;
  padding: 3rem 2rem 2rem;
  background: #05060aa8;
}
/* The picture is what that page changes, so it is left in view. */
.shade.clear {
  align-items: flex-end;
  background: none;
}
.osd {
  display: flex;
  width: 38rem;
  max-height: min(100%, 40rem);
  overflow: hidden;
  border-radius: 1rem;
  background: var(--panel);
  box-shadow:
    0 0 0 0.07rem var(--line),
    0 1.5rem 4rem #000a;
  font-size: 1.25rem;
  user-select: none;
}
.spine {
  flex: none;
  width: 2.9rem;
  padding: 1rem 0;
  background: var(--accent-soft);
  color: var(--accent);
  font-size: 0.95rem;
  font-weight: 700;
  letter-spacing: 0.16em;
  line-height: 2.9rem;
  text-align: center;
  text-transform: uppercase;
  writing-mode: vertical-rl;
  rotate: 180deg;
  contain: size;
}
.body {
  display: flex;
  flex: 1;
  flex-direction: column;
  padding: 1.1rem 1rem 1rem;
}
header {
  padding: 0 0.4rem 0.8rem 1rem;
}
h2 {
  font-size: 1.5rem;
  font-weight: 680;
  letter-spacing: -0.02em;
  line-height: 1.2;
  overflow-wrap: anywhere;
}
.note {
  padding: 0 1rem 0.9rem;
  font-size: 1rem;
}
.list {
  overflow-y: auto;
  outline: none;
}
hr {
  margin: 0.45rem 1rem;
  border: 0;
  border-top: 0.07rem solid var(--line);
}
.status {
  font-size: 1rem;
  overflow-wrap: anywhere;
}
.status:not(:empty) {
  padding: 0.8rem 1rem 0;
}
</style>
