<script setup lang="ts">
import { computed, onMounted, onScopeDispose, shallowRef, useTemplateRef } from 'vue';

import type { Settings } from '../../src-preload/contract.ts';
import { fit, type Shape, type Size } from './fit.ts';

const props = defineProps<{ title: string; shape?: Shape; look: Settings['player'] }>();
const frame = useTemplateRef('frame');
const canvas = useTemplateRef('canvas');
defineExpose({ canvas });

const room = shallowRef<Size>({ width: 1, height: 1 });
const observer = new ResizeObserver(([entry]) => {
  const [box] = entry!.devicePixelContentBoxSize;
  room.value = { width: box!.inlineSize, height: box!.blockSize };
});
onMounted(() => observer.observe(frame.value!, { box: 'device-pixel-content-box' }));
onScopeDispose(() => observer.disconnect());

const placing = computed(() => {
  if (!props.shape) return { visibility: 'hidden' as const };
  const { width, height } = fit(props.shape, room.value, props.look);
  const css = (pixels: number): string => `${pixels / devicePixelRatio}px`;
  // An interlaced picture has twice the rows for the same lines of a television.
  const lines = props.shape.height > 400 ? props.shape.height / 2 : props.shape.height;
  return {
    left: css(Math.floor((room.value.width - width) / 2)),
    top: css(Math.floor((room.value.height - height) / 2)),
    width: css(width),
    height: css(height),
    '--line-height': css(height / lines),
  };
});
</script>

<template>
  <div ref="frame" class="frame">
    <div class="picture" :style="placing">
      <canvas ref="canvas" role="img" :aria-label="`The picture of ${title}`" />
      <div v-if="look.scanlines !== 'off'" class="scanlines" :class="look.scanlines" />
    </div>
  </div>
</template>

<style scoped>
.frame,
.picture,
.scanlines {
  position: absolute;
  inset: 0;
}
canvas {
  display: block;
  width: 100%;
  height: 100%;
  image-rendering: pixelated;
}
/* Soft edges, because hard ones beat against the display's rows at a scale that is not whole. */
.scanlines {
  background: repeating-linear-gradient(#000, #0000 calc(var(--line-height) / 2), #000 var(--line-height));
  opacity: 0.35;
}
.scanlines.strong {
  opacity: 0.7;
}
</style>
