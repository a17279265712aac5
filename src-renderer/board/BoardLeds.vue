<script setup lang="ts">
import { computed } from 'vue';

import type { Signs } from '../../src-preload/contract.ts';

const { leds } = defineProps<{ leds: Signs['leds']; isNamed: boolean }>();

const lamps = computed(() => [
  { name: 'Power', isOn: leds.power },
  { name: 'Disk', isOn: leds.disk },
  { name: 'User', isOn: leds.user },
  ...['Caps', 'Num', 'Scroll']
    .map((name, bit) => ({ name, isOn: !!((leds.keyboard >> bit) & 1) }))
    .filter(({ isOn }) => isOn),
]);
</script>

<template>
  <ul class="leds row small" :class="{ named: isNamed }" aria-label="LEDs">
    <li v-for="{ name, isOn } in lamps" :key="name" class="row" :aria-label="`${name}: ${isOn ? 'on' : 'off'}`">
      <span class="lamp" :class="[name.toLowerCase(), { on: isOn }]" /><span v-if="isNamed">{{ name }}</span>
    </li>
  </ul>
</template>

<style scoped>
.leds {
  position: absolute;
  bottom: 0.8rem;
  left: 0.8rem;
  padding: 0.4rem 0.7rem;
  border-radius: 1rem;
  color: var(--muted);
  pointer-events: none;
}
.named {
  background: var(--panel);
}
li {
  gap: 0.35rem;
  height: 1.2rem;
}
.lamp {
  --colour: var(--accent);
  width: 0.55rem;
  height: 0.55rem;
  border-radius: 50%;
}
.named .lamp {
  background: var(--hover);
}
.power {
  --colour: var(--good);
}
.disk {
  --colour: var(--bad);
}
.leds .lamp.on {
  background: var(--colour);
  box-shadow: 0 0 0.4rem var(--colour);
}
</style>
