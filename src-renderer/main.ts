import '@fontsource-variable/inter/wght.css';
import './ui/base.css';
import './ui/controls.css';

import { createPinia } from 'pinia';
import { createApp } from 'vue';

import AppShell from './AppShell.vue';
import { followDesktop, reportFaults } from './desktop/desktop.ts';
import { startInput, useMappings } from './input/index.ts';
import { followPhones } from './phone/steering.ts';
import { useTokens } from './tokens/tokens.ts';
import { call } from './ui/api.ts';
import { useApp } from './ui/app.ts';

const app = createApp(AppShell).use(createPinia());
const store = useApp();
reportFaults(app);

// Before anything is awaited, so that no token's event is missed.
useTokens();
await store.start();
useMappings(() => store.settings.pads);
startInput(() => void call('pressed'));
followPhones();
app.mount('#app');
followDesktop();
