<script setup lang="ts">
import { computed, ref } from 'vue';

import { bindingFor, type Button, type Mapping, type SeatedPad } from '../input/index.ts';
import PadGlyph from '../input/PadGlyph.vue';
import { useApp } from '../ui/app.ts';
import ModalDialog from '../ui/ModalDialog.vue';
import { useInterval } from '../ui/scoped.ts';

const { pad } = defineProps<{ pad: SeatedPad }>();
const emit = defineEmits<{ close: [] }>();

const ASKED: [Button, string][] = Object.entries({
  up: 'up',
  down: 'down',
  left: 'left',
  right: 'right',
  south: 'the bottom button, which selects',
  east: 'the right button, which goes back',
  west: 'the left button',
  north: 'the top button',
  l1: 'the left shoulder',
  r1: 'the right shoulder',
  l2: 'the left trigger',
  r2: 'the right trigger',
  select: 'Select',
  start: 'Start',
  menu: 'the menu button',
}) as [Button, string][];
/** Without these, the user could not get back here to mend it. */
const ESSENTIAL = 6;

const app = useApp();
const step = ref(0);
const asked = computed(() => ASKED[Math.min(step.value, ASKED.length - 1)]!);
const mapping: Mapping = {};

const read = (): Gamepad | undefined => navigator.getGamepads()[pad.index] ?? undefined;
const first = read();
const atRest = { axes: [...(first?.axes ?? [])], buttons: [] };
let isReleased = false;

useInterval(() => {
  const now = read();
  if (!now) return emit('close');
  const binding = bindingFor(now, atRest);
  const isPress = binding && isReleased;
  isReleased = !binding;
  if (step.value === ASKED.length) {
    // Only once the last button is up, or it would at once do what it now means.
    if (binding) return;
    app.settings.pads[pad.id] = mapping;
    return emit('close');
  }
  if (!isPress) return;
  const isTaken = Object.values(mapping).includes(binding);
  if (isTaken && step.value < ESSENTIAL) return;
  mapping[asked.value[0]] = isTaken ? '' : binding;
  step.value++;
}, 12);
</script>

<template>
  <ModalDialog
    title="Remap the pad"
    ignores-pad
    :text="`${Math.min(step + 1, ASKED.length)} of ${ASKED.length}.${step < ESSENTIAL ? '' : ' If your pad lacks it, press a button that you have used already.'}`"
    @close="emit('close')"
  >
    <p class="row ask" role="status"><PadGlyph :button="asked[0]" />Press {{ asked[1] }}</p>
    <footer class="row"><button class="button" @click="emit('close')">Cancel (Esc)</button></footer>
  </ModalDialog>
</template>

<style scoped>
.ask {
  min-height: 4.5rem;
  gap: 0.8rem;
  font-size: 1.35rem;
  font-weight: 600;
}
</style>
