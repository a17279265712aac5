import '../../ui/base.css';
import '../../ui/controls.css';
import './page.css';

import { createApp } from 'vue';

import { begin } from './line.ts';
import PhoneShell from './PhoneShell.vue';
import { complain } from './remote.ts';

const app = createApp(PhoneShell);
app.config.errorHandler = complain;
app.mount('#app');
// A code that is scanned while the page is open changes only the fragment.
window.addEventListener('hashchange', begin);
void begin();
