<script setup lang="ts">
import { LoaderCircle, Play, Send } from '@lucide/vue';
import { onMounted, ref, useTemplateRef } from 'vue';

import type { PhoneGame } from '../../../src-preload/contract.ts';
import GameArt from './GameArt.vue';
import { call } from './connection.ts';
import { showError, HERE, refreshPlaying, target, targets } from './remote.ts';

const { game } = defineProps<{ game: PhoneGame }>();
const emit = defineEmits<{ close: []; started: [] }>();

const sheet = useTemplateRef('sheet');
const starting = ref('');
/** The MiSTer that turned out not to have it. */
const lacking = ref('');
const failure = ref('');
onMounted(() => sheet.value!.showModal());

async function play(on: string): Promise<void> {
  starting.value = on;
  failure.value = '';
  try {
    const { isMissing } = await call('launch', { target: on, id: game.id, send: lacking.value === on });
    if (isMissing) return void (lacking.value = on);
    target.value = on;
    void refreshPlaying();
    emit('started');
    emit('close');
  } catch (error) {
    if (sheet.value) failure.value = (error as Error).message;
    else showError(error);
  } finally {
    starting.value = '';
  }
}
</script>

<template>
  <dialog ref="sheet" :aria-label="game.title" @close="emit('close')" @click.self="emit('close')">
    <div class="stack">
      <div class="row head">
        <GameArt :game="game" class="picture" />
        <div class="grow">
          <h2>{{ game.title }}</h2>
          <p class="muted">{{ game.systemName }}</p>
          <p class="muted small">{{ game.label }}</p>
        </div>
      </div>
      <p v-if="failure" class="callout problem" role="alert">{{ failure }}</p>
      <p v-else-if="lacking" class="callout" role="status">This game is not on the MiSTer yet.</p>
      <p v-else-if="game.offline" class="callout">Its drive is not connected.</p>
      <button
        v-for="{ id, name } in targets"
        :key="id"
        class="button"
        :class="{ primary: id === (lacking || target) }"
        :disabled="!!starting"
        @click="play(id)"
      >
        <LoaderCircle v-if="starting === id" class="spinning" />
        <component :is="lacking === id ? Send : Play" v-else />
        <span class="clip">{{
          lacking === id ? `Send it to ${name} and play` : id === HERE ? 'Play on the computer' : `Play on ${name}`
        }}</span>
      </button>
      <button class="button quiet" @click="emit('close')">Close</button>
    </div>
  </dialog>
</template>

<style scoped>
dialog {
  width: 100%;
  max-width: 32rem;
  margin: auto auto 0;
  padding: 0;
  border: 0;
  border-radius: 1.1rem 1.1rem 0 0;
  background: var(--panel);
  color: inherit;
}
dialog::backdrop {
  background: #05060ac0;
}
.stack {
  gap: 0.6rem;
  padding: 1.2rem 1rem max(0.6rem, env(safe-area-inset-bottom));
}
.head {
  gap: 1rem;
  margin-bottom: 0.5rem;
  overflow-wrap: anywhere;
}
.picture {
  flex: none;
  width: 6rem;
}
h2 {
  font-size: 1.25rem;
  line-height: 1.2;
}
</style>
