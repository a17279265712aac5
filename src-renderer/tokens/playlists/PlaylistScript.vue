<script setup lang="ts">
import { ref, watch } from 'vue';

import { call } from '../../ui/api.ts';
import { asyncValue } from '../../ui/async-value.ts';
import BusyState from '../../ui/BusyState.vue';
import ChoiceChips from '../../ui/ChoiceChips.vue';
import { count } from '../../ui/format.ts';
import ModalDialog from '../../ui/ModalDialog.vue';
import ScriptActions from '../ScriptActions.vue';
import ScriptText from '../ScriptText.vue';
import { type Use, usePlaylists } from './playlists.ts';

defineEmits<{ close: [] }>();

const USES = [
  ['play', 'Play in order'],
  ['shuffle', 'Shuffle'],
  ['open', 'Show the picker'],
] as const;
const FORMS = [
  ['byFile', 'By its file'],
  ['inline', 'Inline'],
] as const;
const REMARKS = {
  byFile: 'Short, and follows your edits. Another device needs a copy of the file.',
  inline: 'Holds the whole list as it is now, and so works on any device.',
};

const playlists = usePlaylists();
const use = ref<Use>('play');
const form = ref<keyof typeof REMARKS>('byFile');
const sizeOf = (text: string): number => new TextEncoder().encode(text).length;
const script = asyncValue(async () => {
  const maxBytes = await call('maxScriptBytes');
  const tooLong = new Error(
    `This list is too long for one script, which may have ${count(maxBytes, 'byte')}. Name it by its file.`,
  );
  const least = playlists.chosen!.items.reduce((sum, item) => sum + item.script.length, 0);
  if (form.value === 'inline' && least > maxBytes) throw tooLong;
  const text = await playlists.scriptFor(use.value, form.value);
  if (sizeOf(text) > maxBytes) throw tooLong;
  return text;
});
watch([use, form], script.refresh, { immediate: true });
</script>

<template>
  <ModalDialog :title="`“${playlists.chosen?.name}” as a script`" wide @close="$emit('close')">
    <div class="row wrap choices">
      <ChoiceChips v-model="use" label="The token should" :choices="USES" />
      <ChoiceChips v-model="form" label="Name the playlist" :choices="FORMS" />
    </div>
    <p class="muted small">{{ REMARKS[form] }}</p>
    <p v-if="script.failure" class="callout problem" role="alert">{{ script.failure }}</p>
    <div v-else-if="script.value" class="scroll text inset" role="group" aria-label="Script" tabindex="0">
      <ScriptText :script="script.value" />
    </div>
    <BusyState v-else class="text inset" text="Writing the script…" />
    <footer class="row">
      <span class="grow muted small">{{ script.value && count(sizeOf(script.value), 'byte') }}</span>
      <ScriptActions
        :script="script.isBusy ? '' : (script.value ?? '')"
        :named="{ title: playlists.chosen?.name, kind: 'Playlist' }"
      />
      <button class="button" @click="$emit('close')">Close</button>
    </footer>
  </ModalDialog>
</template>

<style scoped>
.choices {
  gap: 0.7rem 2rem;
}
.text {
  flex: none;
  height: 9rem;
  margin: 0;
  padding: 0.7rem 0.9rem;
  font-size: 1.1rem;
}
</style>
