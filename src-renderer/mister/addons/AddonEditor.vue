<script setup lang="ts">
import { reactive, ref } from 'vue';

import type { AddonStatus } from '../../../src-preload/contract.ts';
import { call } from '../../ui/api.ts';
import { useApp } from '../../ui/app.ts';
import { useAttempts } from '../../ui/attempt.ts';
import ChoiceChips from '../../ui/ChoiceChips.vue';
import ModalDialog from '../../ui/ModalDialog.vue';

/** With `isPasting`, it takes lines in place of one entry. */
const { addon = undefined } = defineProps<{ addon?: AddonStatus; isPasting?: boolean }>();
const emit = defineEmits<{ close: [] }>();

const TYPES = [
  ['gz.tar', '.tar.gz archive'],
  ['tar', '.tar archive'],
  ['bare', 'Single file'],
  ['uudecode.xz', 'Uuencoded .xz'],
  ['github.master', 'Master branch'],
] as const;

const app = useApp();
const own = (text = ''): string => (text === addon?.repo || text === '.' ? '' : text);
const entry = reactive({
  owner: addon?.owner ?? '',
  repo: addon?.repo ?? '',
  pattern: own(addon?.pattern),
  type: addon?.type ?? 'gz.tar',
  name: addon?.installed ? addon.name : own(addon?.name),
});
const lines = ref('');
const { failure, attempt } = useAttempts();

const save = (isPasted: boolean): Promise<void> =>
  attempt(async () => {
    await app.saved();
    const change = isPasted ? { lines: lines.value } : { entry, replaces: addon?.name };
    app.settings.addons.packages = await call('addonListWith', change);
    emit('close');
  });

function forget(): void {
  const { addons } = app.settings;
  addons.packages = addons.packages.filter((_, at) => at !== addon!.position);
  emit('close');
}
</script>

<template>
  <ModalDialog
    :title="isPasting ? 'Paste add-ons' : addon ? `Edit ${addon.name}` : 'Add an add-on'"
    text="An add-on runs with full control of the MiSTer. List only repositories that you trust."
    wide
    @close="emit('close')"
  >
    <textarea
      v-if="isPasting"
      v-model="lines"
      class="input lines"
      aria-label="Lines"
      spellcheck="false"
      placeholder='us_package_do "$1" OWNER REPO PATTERN TYPE NAME'
    />
    <div v-else class="stack">
      <div class="fields">
        <label><span class="label">Owner on GitHub</span><input v-model.trim="entry.owner" class="input" /></label>
        <label><span class="label">Repository</span><input v-model.trim="entry.repo" class="input" /></label>
        <label>
          <span class="label">Name on the card</span>
          <input v-model.trim="entry.name" class="input" :placeholder="entry.repo" />
        </label>
        <label>
          <span class="label">Pattern of the release's file</span>
          <input
            v-model.trim="entry.pattern"
            class="input"
            :placeholder="entry.repo"
            :disabled="entry.type === 'github.master'"
          />
        </label>
      </div>
      <ChoiceChips v-model="entry.type" label="Type" :choices="TYPES" />
    </div>
    <p v-if="failure" class="callout problem" role="alert">{{ failure }}</p>
    <footer class="row">
      <button v-if="addon?.isListed" class="button quiet" @click="forget">Take off the list</button>
      <button class="button" @click="emit('close')">Cancel</button>
      <button class="button primary" @click="save(isPasting)">Save</button>
    </footer>
  </ModalDialog>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 0.8rem;
}
.lines {
  height: 11rem;
  padding-block: 0.6rem;
  font-family: monospace;
  resize: none;
}
</style>
