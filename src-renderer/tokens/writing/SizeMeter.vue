<script setup lang="ts">
import { computed } from 'vue';

import { count, number } from '../../ui/format.ts';
import { useReaders } from '../readers/readers.ts';
import { useSize } from './size.ts';

const { script } = defineProps<{ script: string; isUpright?: boolean }>();

const readers = useReaders();
const size = useSize(() => script.trim());
const bytes = computed(() => (script.trim() === '' ? 0 : (size.value?.bytes ?? 0)));
const gauges = computed(() => {
  const usual = (size.value?.tags ?? []).map(({ type, capacity }) => ({ name: type.replace('MIFARE ', ''), capacity }));
  const { capacity = 0 } = readers.tag ?? {};
  return capacity > 0 ? [...usual, { name: 'This tag', capacity }] : usual;
});
const verdict = (capacity: number): string =>
  bytes.value > capacity ? `${number(bytes.value - capacity)} over` : `${number(capacity - bytes.value)} free`;
</script>

<template>
  <div class="meter small" :class="{ upright: isUpright }" role="group" aria-label="Size on a tag">
    <p v-if="size.failure" class="bad">{{ size.failure }}</p>
    <template v-else>
      <p class="total figures">
        <b>{{ count(bytes, 'byte') }}</b> <span class="muted">on a tag</span>
      </p>
      <div
        v-for="({ name, capacity }, at) in gauges"
        :key="name"
        class="gauge"
        :class="{ over: bytes > capacity, own: at === size.value?.tags.length }"
        role="meter"
        :aria-label="name"
        :aria-valuenow="Math.min(bytes, capacity)"
        aria-valuemin="0"
        :aria-valuemax="capacity"
        :aria-valuetext="`${number(bytes)} of ${number(capacity)} bytes${bytes > capacity ? ': too small' : ''}`"
      >
        <span class="name figures">{{ name }}</span>
        <span class="left figures">{{ verdict(capacity) }}</span>
        <span class="progress"><span :style="{ width: `${Math.min(1, bytes / capacity) * 100}%` }" /></span>
      </div>
    </template>
  </div>
</template>

<style scoped>
.meter {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 0.45rem 0.9rem;
}
.upright {
  flex-flow: column;
  align-items: stretch;
}
.total {
  flex: none;
  min-width: 4.6rem;
  line-height: 1.3;
}
.meter:not(.upright) .total b {
  display: block;
}
.gauge {
  display: flex;
  flex: 1;
  min-width: 7.6rem;
  flex-wrap: wrap;
  justify-content: space-between;
  gap: 0.15rem 0.3rem;
  color: var(--muted);
  font-size: 0.78rem;
}
.own .name {
  color: var(--text);
  font-weight: 620;
}
.progress {
  width: 100%;
  height: 0.3rem;
}
.progress > span {
  background: var(--good);
}
.over .left {
  color: var(--bad);
}
.over .progress > span {
  background: var(--bad);
}
</style>
