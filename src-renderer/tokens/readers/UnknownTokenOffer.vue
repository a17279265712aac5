<script setup lang="ts">
import { Link2, Nfc } from '@lucide/vue';
import { ref, shallowRef, watch } from 'vue';

import type { TagContents } from '../../../src-preload/contract.ts';
import { layers } from '../../input/layers.ts';
import { useApp } from '../../ui/app.ts';
import ModalDialog from '../../ui/ModalDialog.vue';
import GameChooser from '../GameChooser.vue';
import MappingDialog from '../mappings/MappingDialog.vue';
import { useTokens } from '../tokens.ts';
import { useReaders } from './readers.ts';
import TagFacts from './TagFacts.vue';

// Offers a use for a token that does nothing yet. It interrupts neither a game nor a dialog.

const app = useApp();
const tokens = useTokens();
const readers = useReaders();
const offered = shallowRef<TagContents>();
const isChoosing = ref(false);

watch(
  [() => readers.unknownToken, () => !!app.session],
  ([tap, isPlaying], [before]) => {
    if (!tap) return;
    if (isPlaying)
      return tap !== before && app.notify('This token does nothing yet. You can map it after the game.', true);
    readers.unknownToken = undefined;
    if (!tap.uid || (!offered.value && layers.some(({ isDialog }) => isDialog)))
      return app.notify('This token does nothing yet. You can map it under Tokens.');
    const lying = readers.all.find(({ token }) => token?.uid === tap.uid)?.token;
    offered.value = lying ?? { uid: tap.uid, type: tap.type, text: '', data: '', isBlank: false, capacity: 0 };
  },
  { flush: 'post' },
);
watch(
  () => app.session?.id,
  (id) => id !== undefined && (offered.value = undefined),
);

async function map(): Promise<void> {
  const tag = offered.value!;
  offered.value = undefined;
  await readers.map(tag);
}
</script>

<template>
  <ModalDialog
    v-if="offered"
    title="This token does nothing yet"
    :text="
      offered.capacity > 0
        ? 'Write a game to it, and it works on any device. Or map its ID, which leaves it as it is.'
        : 'Map its ID to a game or a script, and a tap will run that.'
    "
    @close="offered = undefined"
  >
    <TagFacts :tag="offered" />
    <footer class="row">
      <button class="button" @click="offered = undefined">Not now</button>
      <button
        class="button"
        :class="{ primary: offered.capacity === 0 }"
        :data-first="offered.capacity === 0 || undefined"
        @click="map"
      >
        <Link2 />Map this token
      </button>
      <button
        v-if="offered.capacity > 0"
        class="button primary"
        data-first
        @click="[offered, isChoosing] = [undefined, true]"
      >
        <Nfc />Write a game…
      </button>
    </footer>
  </ModalDialog>
  <GameChooser
    v-if="isChoosing"
    title="Choose a game"
    @choose="tokens.toWrite = { script: $event.script }"
    @close="isChoosing = false"
  />
  <MappingDialog
    v-if="readers.mapping"
    :mapping="readers.mapping"
    @close="readers.mapping = undefined"
    @saved="app.notify('The token is mapped. Tap it again to try it.')"
  />
</template>
