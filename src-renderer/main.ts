import '@fontsource-variable/inter/wght.css';
import './ui/base.css';
import './ui/controls.css';

import { createPinia } from 'pinia';
import { createApp } from 'vue';

import AppShell from './AppShell.vue';
import { startInput, useMappings } from './input/index.ts';
import { followPhones } from './phone/steering.ts';
import { useTokens } from './tokens/tokens.ts';
import { call } from './ui/api.ts';
import { useApp } from './ui/app.ts';

const app = createApp(AppShell).use(createPinia());
const store = useApp();
app.config.errorHandler = (error) => store.complain(error);
window.addEventListener('unhandledrejection', (event) => store.complain(event.reason));
// A file dropped beside a drop zone must not replace the page.
for (const type of ['dragover', 'drop']) window.addEventListener(type, (event) => event.preventDefault());

// Before anything is awaited, so that no token's event is missed.
useTokens();
await store.start();
useMappings(() => store.settings.pads);
startInput(() => void call('pressed'));
followPhones();
app.mount('#app');
