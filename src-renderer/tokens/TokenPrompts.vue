<script setup lang="ts">
import { shallowRef, watch } from 'vue';

import type { Answer, Showing, Tile } from '../../src-preload/contract.ts';
import { typingInto } from '../input/dispatch.ts';
import GameDialog from '../library/GameDialog.vue';
import { useLibrary } from '../library/library.ts';
import SendPrompt from '../mister/play/SendPrompt.vue';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import PermissionPrompt from './PermissionPrompt.vue';
import PickerPrompt from './PickerPrompt.vue';
import { useTokens } from './tokens.ts';

// Shows a script's pickers, questions and games, over any screen and any game.

const app = useApp();
const tokens = useTokens();
const game = shallowRef<Tile>();

const answer = (id: number, given?: Answer): Promise<void> => call('answerPrompt', { id, answer: given });

async function show(wanted: Showing): Promise<void> {
  game.value = undefined;
  if ('game' in wanted) {
    game.value = { ...(await call('gameDetails', wanted.game)), id: wanted.game };
    return;
  }
  const library = useLibrary();
  library.clearSearch();
  library.showList(wanted);
  app.screen = 'library';
  const { systems } = await call('systemCounts', {});
  if (!systems.some(({ system }) => system === wanted.system))
    app.notify(`Your library has no ${wanted.system} games.`, true);
}

async function play(id: number): Promise<void> {
  game.value = undefined;
  await app.saved();
  await call('launch', { id });
}

// A question is answered first, so that nothing comes to lie over it.
watch(
  () => !tokens.prompt && tokens.showing,
  (wanted) => {
    if (!wanted) return;
    tokens.showing = undefined;
    return show(wanted);
  },
  { immediate: true },
);
watch(
  () => tokens.prompt?.id,
  () => (typingInto.value = undefined),
);
watch(
  () => app.session?.id,
  (id) => id !== undefined && (game.value = undefined),
);
</script>

<template>
  <GameDialog v-if="game" :key="game.id" :tile="game" @close="game = undefined" @play="play" />
  <!-- Made anew when a game ends, so that it is also over the dialogs which come back then. -->
  <div v-if="tokens.prompt" :key="`${tokens.prompt.id} ${app.session?.id}`">
    <PickerPrompt v-if="tokens.prompt.kind === 'picker'" :prompt="tokens.prompt" @answer="answer" />
    <SendPrompt v-else-if="tokens.prompt.kind === 'send'" :prompt="tokens.prompt" @answer="answer" />
    <PermissionPrompt v-else :prompt="tokens.prompt" @answer="answer" />
  </div>
</template>
