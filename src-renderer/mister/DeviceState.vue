<script setup lang="ts">
import { computed } from 'vue';

import { useMisters } from './misters.ts';

const misters = useMisters();
const words = computed(() => {
  const isCard = !!misters.device?.card;
  const states = {
    online: isCard ? 'Inserted' : 'Online',
    offline: isCard ? 'Not inserted' : 'Offline',
    'needs password': 'Needs its password',
    'key changed': 'Its key has changed',
  };
  return misters.status ? states[misters.status.state] : 'Connecting…';
});
</script>

<template>
  <span class="state muted" :data-state="misters.status?.state">{{ words }}</span>
</template>

<style scoped>
.state {
  white-space: nowrap;
}
.state::before {
  display: inline-block;
  width: 0.55em;
  height: 0.55em;
  margin-right: 0.45em;
  border-radius: 50%;
  background: currentcolor;
  content: '';
}
.state[data-state='online'] {
  color: var(--good);
}
.state[data-state='needs password'] {
  color: var(--accent);
}
.state[data-state='key changed'] {
  color: var(--bad);
}
</style>
