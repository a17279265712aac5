<script setup lang="ts">
import { FolderOpen } from '@lucide/vue';
import { reactive, ref, watch } from 'vue';

import type { DeviceDraft } from '../../src-preload/contract.ts';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import { useAttempts } from '../ui/attempt.ts';
import { choosePaths } from '../ui/choose.ts';
import ModalDialog from '../ui/ModalDialog.vue';
import { useMisters } from './misters.ts';

const { initial } = defineProps<{ initial: DeviceDraft }>();
const emit = defineEmits<{ close: [] }>();

const app = useApp();
const misters = useMisters();
const isCard = initial.id ? !!initial.card : 'card' in initial;
const draft = reactive({ name: '', host: '', port: 22, user: 'root', keyFile: '', root: '', card: '', ...initial });
const password = ref(initial.id || isCard ? '' : '1');
const showsMore = ref(false);
const { failure, isBusy, attempt } = useAttempts();

// Once it is in the settings, the screen behind shows how the connection goes.
watch(
  () => misters.devices,
  () => isBusy.value && emit('close'),
);

async function choose(key: 'card' | 'keyFile'): Promise<void> {
  const [chosen] = await (key === 'card'
    ? choosePaths('folder', 'Choose the card')
    : choosePaths('file', 'Choose a private key'));
  if (chosen) draft[key] = chosen;
}

function save(): void {
  if (!(isCard ? draft.card : draft.host)) return;
  void attempt(async () => {
    await app.saved();
    const request = { draft: { ...draft, port: Number(draft.port) || 0 }, password: password.value };
    const found = await call('saveMister', request);
    misters.statuses.set(found.id, found);
  });
}
</script>

<template>
  <ModalDialog
    :title="initial.id ? `Edit ${initial.name}` : isCard ? 'Add a card' : 'Add a MiSTer'"
    :text="
      isCard
        ? 'Put the MiSTer’s card in this computer, and choose its top folder.'
        : 'The MiSTer shows its address in its own menu.'
    "
    @close="emit('close')"
  >
    <div class="fields scroll">
      <div v-if="isCard" class="row whole">
        <label class="grow"
          ><span class="label">Folder</span><input v-model="draft.card" class="input" spellcheck="false"
        /></label>
        <button class="button" data-first @click="choose('card')"><FolderOpen />Choose</button>
      </div>
      <label v-else class="whole"
        ><span class="label">Address</span
        ><input v-model="draft.host" class="input" placeholder="192.168.1.20" spellcheck="false" data-first
      /></label>
      <label class="whole"
        ><span class="label">Name</span
        ><input v-model="draft.name" class="input" maxlength="100" :placeholder="isCard ? 'MiSTer card' : 'MiSTer'"
      /></label>
      <template v-if="!isCard">
        <label><span class="label">User</span><input v-model="draft.user" class="input" spellcheck="false" /></label>
        <label
          ><span class="label">Password</span
          ><input v-model="password" class="input" type="password" :placeholder="initial.id && 'As before'"
        /></label>
        <p class="muted small whole">
          A new MiSTer has root and 1. The password is kept in the system’s key store, or until you quit where there is
          none.
        </p>
      </template>
      <template v-if="showsMore">
        <label><span class="label">Port</span><input v-model="draft.port" class="input" inputmode="numeric" /></label>
        <label
          ><span class="label">Root folder</span
          ><input v-model="draft.root" class="input" placeholder="/" spellcheck="false"
        /></label>
        <div class="row whole">
          <label class="grow"
            ><span class="label">Key file</span><input v-model="draft.keyFile" class="input" spellcheck="false"
          /></label>
          <button class="button" @click="choose('keyFile')"><FolderOpen />Choose</button>
        </div>
      </template>
    </div>
    <p v-if="failure" class="callout problem" role="alert">{{ failure }}</p>
    <footer class="row">
      <button v-if="!isCard" class="button quiet more" :aria-expanded="showsMore" @click="showsMore = !showsMore">
        {{ showsMore ? 'Fewer options' : 'More options' }}
      </button>
      <button class="button" @click="emit('close')">Cancel</button>
      <button class="button primary" :disabled="!(isCard ? draft.card : draft.host)" @click="save">
        {{ initial.id ? 'Save' : 'Add' }}
      </button>
    </footer>
  </ModalDialog>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 0.7rem;
}
.whole {
  grid-column: 1 / -1;
  align-items: end;
}
.more {
  margin-right: auto;
}
</style>
