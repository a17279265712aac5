<script setup lang="ts">
import { Bot, Code, Gamepad2 } from '@lucide/vue';
import { computed } from 'vue';

/** A picture of a token: a bare sticker with its coil, a printed one, or a toy. It is 1 em wide. */
const { tag } = defineProps<{ tag: { uid: string; type: string; text: string } }>();

const isToy = computed(() => !tag.text && !/NTAG|MIFARE/i.test(tag.type));
const hue = computed(() =>
  [...(tag.text || tag.uid)].reduce((sum, char) => (sum * 31 + char.codePointAt(0)!) % 360, 0),
);
</script>

<template>
  <span class="disc circle" :class="{ printed: tag.text, toy: isToy }" :style="{ '--hue': hue }" aria-hidden="true">
    <Bot v-if="isToy" />
    <component :is="tag.text.startsWith('@') ? Gamepad2 : Code" v-else-if="tag.text" />
  </span>
</template>

<style scoped>
.disc {
  width: 1em;
  background:
    radial-gradient(closest-side, #3a3f4c 10%, #eef0f4 13% 48%, transparent 50% 84%, #eef0f4 86%),
    repeating-radial-gradient(closest-side, #eef0f4 0 4%, #c4975a 6% 9%, #eef0f4 11%);
  box-shadow: 0 0.04em 0.12em #0009;
  color: white;
}
.printed,
.toy {
  background: linear-gradient(150deg, oklch(0.68 0.15 calc(var(--hue) + 40)), oklch(0.4 0.13 var(--hue)));
  box-shadow:
    inset 0 0 0 0.05em #eef0f4,
    0 0.04em 0.12em #0009;
}
.toy {
  border-radius: 30%;
  box-shadow:
    inset 0 -0.08em 0 #0005,
    0 0.04em 0.12em #0009;
}
.disc > svg {
  width: 0.48em;
  height: 0.48em;
}
</style>
