<script setup lang="ts">
import { Globe, SquareTerminal } from '@lucide/vue';
import { computed, ref } from 'vue';

import type { Answer, Prompt } from '../../src-preload/contract.ts';
import { sinceLastPress } from '../input/index.ts';
import ModalDialog from '../ui/ModalDialog.vue';
import { useInterval } from '../ui/scoped.ts';

const { prompt } = defineProps<{ prompt: Extract<Prompt, { kind: 'permission' }> }>();
const emit = defineEmits<{ answer: [id: number, answer?: Answer] }>();

/** It listens once it has been up this long, and the buttons have been still for a while: a player may be mid-fight. */
const MIN_SHOWN_MS = 1000;
const STILLNESS_MS = 600;

const isHost = prompt.permission.kind === 'host';
const verb = isHost ? 'contact' : 'run';

/** Characters that cannot be seen, or that turn the text around, must not disguise what is asked. */
const spelled = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (char) => `\\u{${char.codePointAt(0)!.toString(16)}}`);
const name = computed(() => spelled(prompt.permission.name));

const isListening = ref(false);
let shownAt = performance.now();
useInterval(() => {
  if (document.hidden) shownAt = performance.now();
  isListening.value ||= performance.now() - shownAt > MIN_SHOWN_MS && sinceLastPress() > STILLNESS_MS;
}, 50);

function give(answer?: Answer): void {
  if (isListening.value) emit('answer', prompt.id, answer);
}
</script>

<template>
  <ModalDialog
    :title="`A token wants to ${verb} ${name}`"
    :handle="() => !isListening"
    :shortcuts="{ back: ['Don’t allow', () => give()] }"
    stays-on-top
    @close="give()"
  >
    <template #heading>
      <div class="row head" aria-hidden="true">
        <span class="badge circle tinted"><component :is="isHost ? Globe : SquareTerminal" /></span>
        <p>
          <span class="muted">A token wants to {{ verb }}</span>
          <b class="name clamp">{{ name }}</b>
        </p>
      </div>
    </template>
    <div
      class="scroll detail inset"
      role="group"
      :aria-label="isHost ? 'The address' : 'The command line'"
      tabindex="0"
    >
      <code>{{ spelled(prompt.detail) }}</code>
    </div>
    <p class="muted small">
      {{
        isHost
          ? 'Always allow lets any token send anything to this host.'
          : 'Always allow lets any token run this program, with any arguments.'
      }}
      You can take that back in Settings.
    </p>
    <footer class="row">
      <button class="button grow" data-first :aria-disabled="!isListening" @click="give()">Don’t allow</button>
      <button class="button grow" :disabled="!isListening" @click="give('once')">Allow once</button>
      <button class="button grow" :disabled="!isListening" @click="give('always')">Always allow</button>
    </footer>
  </ModalDialog>
</template>

<style scoped>
.head {
  gap: 1rem;
}
.badge {
  width: 3.4rem;
  font-size: 1.4rem;
}
.name {
  font-size: 1.4rem;
  line-height: 1.2;
  overflow-wrap: anywhere;
  -webkit-line-clamp: 10;
}
.detail {
  margin: 0.3rem 0 0;
  padding: 0.7rem 0.9rem;
  white-space: break-spaces;
}
.button {
  flex: 1;
  transition: opacity 0.3s;
}
</style>
