<script setup lang="ts">
import { watch } from 'vue';

import BoardScreen from './board/BoardScreen.vue';
import OpenedFilesDialog from './desktop/OpenedFilesDialog.vue';
import DropTarget from './desktop/DropTarget.vue';
import RecoveryOffer from './history/RecoveryOffer.vue';
import RunFilesDialog from './history/RunFilesDialog.vue';
import { useRuns } from './history/runs.ts';
import { useInboxes } from './inbox/inboxes.ts';
import InboxReportDialog from './inbox/InboxReportDialog.vue';
import { typingInto } from './input/dispatch.ts';
import HintBar from './input/HintBar.vue';
import { device, focus, isGameCovered, seated } from './input/index.ts';
import ScreenKeyboard from './input/ScreenKeyboard.vue';
import MainScreens from './MainScreens.vue';
import ExternalGame from './library/ExternalGame.vue';
import PasswordDialog from './mister/PasswordDialog.vue';
import OnTheTv from './mister/play/OnTheTv.vue';
import PlayerScreen from './player/PlayerScreen.vue';
import TokenDialogs from './tokens/TokenDialogs.vue';
import TokenPrompts from './tokens/TokenPrompts.vue';
import { useApp } from './ui/app.ts';
import AppNotices from './ui/AppNotices.vue';
import { picking } from './ui/choose.ts';
import ConfirmDialog from './ui/ConfirmDialog.vue';
import PathPicker from './ui/PathPicker.vue';
import WelcomeScreen from './welcome/WelcomeScreen.vue';

const app = useApp();
const inboxes = useInboxes();
const runs = useRuns();

let focusedBefore: HTMLElement | null = null;
watch(
  () => !!app.session,
  (isPlaying) => isPlaying && (focusedBefore = document.activeElement as HTMLElement),
  { flush: 'sync' },
);
watch(
  () => !!app.session,
  (isPlaying) => isPlaying || focus(focusedBefore),
  { flush: 'post' },
);

// A game hides the field that the on-screen keyboard is typing into.
watch(
  () => app.session?.id,
  () => (typingInto.value = undefined),
);

watch(seated, (now, before) => {
  now.forEach((pad, at) => {
    if (pad && !before[at] && at > 0) app.notify(`Player ${at + 1} has joined.`);
    if (!pad && before[at]) app.notify(`Player ${at + 1}'s pad was disconnected.`);
  });
});

window.addEventListener('keydown', (event) => {
  if (event.key !== 'F11') return;
  event.preventDefault();
  app.settings.fullScreen = !app.settings.fullScreen;
});
</script>

<template>
  <div class="menus" :class="{ behind: app.session }" :inert="!!app.session">
    <WelcomeScreen v-if="app.screen === 'welcome'" class="grow" />
    <MainScreens v-else class="grow" />
    <OnTheTv v-if="app.onTv" :session="app.onTv" />
    <HintBar v-if="device === 'pad'" />
  </div>
  <BoardScreen v-if="app.session?.launcherId === 'board'" :key="app.session.id" :session="app.session" />
  <PlayerScreen v-else-if="app.session?.kind === 'builtin'" :key="app.session.id" :session="app.session" />
  <ExternalGame v-else-if="app.session" :key="app.session.id" :session="app.session" />
  <RecoveryOffer v-else />
  <RunFilesDialog v-if="runs.opened" :key="runs.opened.id" :run="runs.opened" @close="runs.openedId = undefined" />
  <DropTarget />
  <OpenedFilesDialog />
  <InboxReportDialog
    v-if="inboxes.openReport"
    :key="inboxes.openReport.time"
    :report="inboxes.openReport"
    @close="inboxes.openReport = undefined"
  />
  <AppNotices @open-report="inboxes.openReport = $event" />
  <ConfirmDialog />
  <PathPicker v-if="picking" :request="picking" />
  <TokenDialogs />
  <TokenPrompts />
  <PasswordDialog />
  <ScreenKeyboard v-if="typingInto" />
  <div v-if="device === 'pad' && isGameCovered()" class="over-game"><HintBar /></div>
</template>

<style scoped>
.menus {
  display: flex;
  flex-direction: column;
  height: 100%;
}
.menus.behind {
  position: fixed;
  inset: 0;
  visibility: hidden;
}
.over-game {
  position: fixed;
  z-index: 4;
  inset: auto 0 0;
}
</style>
