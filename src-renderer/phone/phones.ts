import { defineStore } from 'pinia';
import { ref } from 'vue';

import { bridge, call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import { asyncValue } from '../ui/async-value.ts';

export const usePhones = defineStore('phones', () => {
  const app = useApp();
  const list = asyncValue(() => call('phones'));
  const isPairing = ref(false);

  bridge.on('phones', (paired) => {
    void list.refresh();
    if (!paired) return;
    isPairing.value = false;
    app.notify(`${paired.name} is paired.`);
  });

  return { list, isPairing };
});
