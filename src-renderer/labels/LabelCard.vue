<script setup lang="ts">
import { Dices, ListVideo, Zap } from '@lucide/vue';
import { computed, onMounted, ref, useTemplateRef } from 'vue';

import GameCover from '../library/GameCover.vue';
import { codeOf } from './code.ts';
import type { Illustrated } from './picture.ts';
import { CARD, PIXELS_A_MILLIMETRE } from './sheet.ts';

const { label, withCode } = defineProps<{ label: Illustrated; withCode: boolean }>();

const ICONS = { playlist: ListVideo, random: Dices, script: Zap };
/** In millimetres. An upright box fills its side of the label; any other shape is shown whole, with a border. */
const ART = { least: 32, usual: 40.5, most: 46 };

/** No line may begin with the dash before a subtitle. */
const title = computed(() => label.title.replaceAll(' - ', '\u00a0- '));
const code = computed(() => (withCode ? codeOf(label.script) : undefined));
const filledWidth = computed(() => {
  const whole = CARD.height * (label.picture?.aspect ?? 0);
  return whole >= ART.least && whole <= ART.most ? whole : undefined;
});

const cover = useTemplateRef('cover');
const coverColour = ref<string>();
onMounted(() => {
  if (cover.value) coverColour.value = getComputedStyle(cover.value.$el).getPropertyValue('--mid');
});

// A box is painted in whole pixels, which would add 0.13 mm to the width. A scale takes that back.
const width = CARD.width * PIXELS_A_MILLIMETRE;
const height = CARD.height * PIXELS_A_MILLIMETRE;

const style = computed(() => ({
  width: `${Math.round(width)}px`,
  height: `${Math.round(height)}px`,
  scale: `${width / Math.round(width)} ${height / Math.round(height)}`,
  borderRadius: `${CARD.radius}mm`,
  '--art': `${filledWidth.value ?? (label.picture ? ART.most : label.kind === 'game' ? ART.usual : ART.least)}mm`,
  '--colour': label.picture?.colour ?? coverColour.value ?? 'grey',
}));
</script>

<template>
  <div class="label-card" :style="style">
    <div class="art" :class="{ framed: label.picture && !filledWidth, plain: label.kind !== 'game' }">
      <img v-if="label.picture" :src="label.picture.address" alt="" />
      <GameCover v-else ref="cover" :title="label.title" :system="label.caption" />
      <component :is="ICONS[label.kind]" v-if="label.kind !== 'game'" class="emblem" />
    </div>
    <div class="words">
      <p class="caption">{{ label.caption }}</p>
      <div class="room">
        <p class="name" :class="{ source: label.title === label.script }" dir="auto" data-fitted>{{ title }}</p>
      </div>
      <svg
        v-if="code"
        class="code"
        :style="{ width: `${code.side}mm`, height: `${code.side}mm` }"
        :viewBox="`0 0 ${code.modules} ${code.modules}`"
        data-testid="code"
      >
        <rect :width="code.modules" :height="code.modules" rx="2" fill="white" />
        <path :d="code.path" fill="black" />
      </svg>
      <span v-else class="rule" />
    </div>
  </div>
</template>

<style scoped>
.label-card {
  --deep: oklch(from var(--colour) 0.22 min(c, 0.035) h);
  --frame: oklch(from var(--colour) 0.38 min(c, 0.08) h);
  --bright: oklch(from var(--colour) 0.84 min(c, 0.11) h);
  display: flex;
  contain: strict;
  transform-origin: 0 0;
  background: var(--deep);
  color: white;
  font-family: 'Inter Variable', system-ui, sans-serif;
  line-height: 1.45;
}
.art {
  position: relative;
  flex: none;
  width: var(--art);
}
img {
  display: block;
  width: 100%;
  height: 100%;
  object-fit: contain;
}
.framed {
  padding: 2.5mm;
  background: var(--frame);
}
/* Chromium prints these gradients at 72 dpi, but whatever has a filter at 300. */
.art > .cover {
  justify-content: flex-end;
  filter: saturate(1.05);
}
/* The console is named beside it. */
.art :deep(.system),
.plain :deep(.cover > span) {
  display: none;
}
.art > .emblem {
  position: absolute;
  bottom: 4mm;
  left: 4mm;
  width: 13mm;
  height: 13mm;
  stroke-width: 1.6;
}
.words {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 1.3mm;
  min-width: 0;
  padding: 4mm;
}
.caption {
  color: var(--bright);
  font-size: 6.2pt;
  font-weight: 680;
  letter-spacing: 0.06em;
  line-height: 1.25;
  text-transform: uppercase;
}
.room {
  flex: 1;
  contain: size;
}
.name {
  display: -webkit-box;
  /* Room for accents and tails, which reach outside their lines. */
  overflow: clip;
  overflow-clip-margin: 0.3mm;
  font-size: 12pt;
  font-weight: 740;
  letter-spacing: -0.015em;
  line-height: 1.16;
  text-wrap: balance;
  -webkit-box-orient: vertical;
}
.source {
  font-weight: 560;
  letter-spacing: 0;
}
.code {
  flex: none;
  align-self: flex-end;
}
.rule {
  width: 9mm;
  height: 0.8mm;
  border-radius: 0.4mm;
  background: var(--bright);
}
</style>
