import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';

import type { LoadedPlaylist, Prompt, Showing, TokenRecord } from '../../src-preload/contract.ts';
import { bridge, call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import { asyncValue } from '../ui/async-value.ts';
import type { Writable } from './writing/write.ts';

export type Tab = 'editor' | 'playlists' | 'mappings' | 'history' | 'batch' | 'readers';

/** Holds the state of running scripts, and the Tokens screen's draft and tab. */
export const useTokens = defineStore('tokens', () => {
  const app = useApp();
  const tab = ref<Tab>('editor');
  const draft = ref('');
  /** How the draft's last run went. It has no record while it runs. */
  const trial = shallowRef<{ record?: TokenRecord }>();
  const prompt = shallowRef<Prompt>();
  const showing = shallowRef<Showing>();
  const loaded = shallowRef<LoadedPlaylist>();
  /** What the write dialog is open for. */
  const toWrite = shallowRef<Writable>();
  /** What the labels dialog is open for. */
  const toPrint = shallowRef<{ title: string; script: string; gameId?: number }[]>();
  /** Counts the changes after which a script may do something else. */
  const revision = ref(0);
  const history = asyncValue(() => call('tokenHistory'));
  const apiStatus = asyncValue(() => call('apiStatus'));
  const lastId = computed(() => history.value?.find(({ uid }) => uid)?.uid);

  async function run(script: string): Promise<TokenRecord> {
    await app.saved();
    return call('runScript', script);
  }

  async function follow(running: Promise<TokenRecord>): Promise<void> {
    const mine = (trial.value = {});
    // The caller shows the error, if the script is refused.
    const record = await running.catch(() => undefined);
    if (trial.value === mine) trial.value = record && { record };
  }

  bridge.on('prompt', (current) => (prompt.value = current));
  bridge.on('show', (wanted) => (showing.value = wanted));
  bridge.on('playlist', (current) => (loaded.value = current));
  bridge.on('tokenRan', history.refresh);
  bridge.on('apiStatus', apiStatus.refresh);
  for (const event of ['libraryChanged', 'session', 'playlist'] as const) bridge.on(event, () => revision.value++);
  // A token may have come before this page did.
  void call('currentPrompt').then((current) => (prompt.value = current));
  void call('loadedPlaylist').then((current) => (loaded.value = current));

  return {
    tab,
    draft,
    trial,
    prompt,
    showing,
    loaded,
    toWrite,
    toPrint,
    revision,
    history,
    apiStatus,
    lastId,
    run,
    follow,
  };
});
