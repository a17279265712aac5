<script setup lang="ts">
import { computed, onMounted, onUnmounted, ref, useTemplateRef, watch } from 'vue';

import { rem } from './rem.ts';
import { rowWindow, scrollTopFor } from './row-window.ts';

const props = defineProps<{
  count: number;
  /** In rem. */
  height: number;
  label: string;
  overscan?: number;
  /** A row that exists even while out of sight, because it has the focus. */
  always?: number;
}>();

const viewport = useTemplateRef<HTMLElement>('viewport');
/** Bind it to come back to the same place when the list is shown again. */
const savedScrollTop = defineModel<number>('scrollTop', { default: 0 });
const scrollTop = ref(savedScrollTop.value);
watch(scrollTop, (top) => (savedScrollTop.value = top));
const viewHeight = ref(0);
const list = computed(() => ({
  count: props.count,
  rowHeight: props.height * rem.value,
  viewHeight: viewHeight.value,
}));
const view = computed(() => rowWindow(list.value, scrollTop.value, props.overscan ?? 6, props.always));

const measure = (): number => (viewHeight.value = viewport.value!.clientHeight - 0.8 * rem.value);
const observer = new ResizeObserver(measure);
onMounted(() => {
  measure();
  viewport.value!.scrollTop = scrollTop.value;
  observer.observe(viewport.value!);
});
onUnmounted(() => observer.disconnect());

function scrollTo(index: number, align: 'auto' | 'start'): void {
  viewport.value!.scrollTop = scrollTopFor(list.value, scrollTop.value, index, align);
  scrollTop.value = viewport.value!.scrollTop;
}

defineExpose({ scrollTo });
</script>

<template>
  <div
    ref="viewport"
    class="scroll grow viewport ring-inside"
    role="region"
    :aria-label="label"
    tabindex="0"
    @scroll="scrollTop = viewport!.scrollTop"
  >
    <div class="rows" :style="{ height: `${view.height}px` }">
      <div
        v-for="{ index, top } in view.rows"
        :key="index"
        class="line"
        :style="{ height: `${list.rowHeight}px`, top: `${top}px` }"
      >
        <slot :index="index" />
      </div>
    </div>
  </div>
</template>

<style scoped>
.viewport {
  overflow-anchor: none;
}
.rows {
  position: relative;
  overflow-y: clip;
}
.line {
  position: absolute;
  inset-inline: 0;
}
</style>
