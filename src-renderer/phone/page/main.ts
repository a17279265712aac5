import '../../ui/base.css';
import '../../ui/controls.css';
import './page.css';

import { createApp } from 'vue';

import { pairAndConnect } from './connection.ts';
import PhoneShell from './PhoneShell.vue';
import { showError } from './remote.ts';

const app = createApp(PhoneShell);
app.config.errorHandler = showError;
app.mount('#app');
// A code that is scanned while the page is open changes only the fragment.
window.addEventListener('hashchange', pairAndConnect);
void pairAndConnect();
