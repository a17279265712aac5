import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';

import type { Argument, Events, MappingDraft, ReadersState } from '../../../src-preload/contract.ts';
import { bridge, call } from '../../ui/api.ts';
import { useApp } from '../../ui/app.ts';
import { asyncValue } from '../../ui/async-value.ts';
import { mappingFor } from '../mappings/drafts.ts';
import { chime } from './sounds.ts';

const READ = 'Token read: ';
const MAX_NOTICE_CHARS = 80;

/** An ID as readers and labels print it. */
export const spelledId = (uid: string): string =>
  /^(?:[\da-f]{2}){4,10}$/.test(uid) && /[a-f]|^04/.test(uid) ? uid.toUpperCase().replace(/..(?!$)/g, '$&:') : uid;

/** The attached readers, what lies on them, and the simulated tags of the on-screen one. */
export const useReaders = defineStore('readers', () => {
  const app = useApp();
  const latest = shallowRef<ReadersState>();
  // A reader may have come before this page did.
  const first = asyncValue(() => call('readers'));
  const state = computed(() => latest.value ?? first.value);
  const screenTags = asyncValue(() => call('screenTags'));
  /** The last token that had neither a text nor a mapping, until the user has been asked about it. */
  const unknownToken = shallowRef<Events['tapped']>();
  const mapping = shallowRef<MappingDraft & { id?: number }>();

  const all = computed(() => state.value?.readers ?? []);
  const writers = computed(() => all.value.filter(({ canWrite }) => canWrite));
  const hasScreenReader = computed(() => all.value.some(({ driver }) => driver === 'screen'));
  /** The one that a write would go to. */
  const tag = computed(() => state.value?.writing?.tag ?? writers.value.find(({ token }) => token)?.token);
  const placed = computed(() => screenTags.value?.find(({ isPlaced }) => isPlaced));

  function sound(tune: Parameters<typeof chime>[0]): void {
    if (app.settings?.readers.sound) chime(tune);
  }

  async function map({ uid }: { uid: string }): Promise<void> {
    mapping.value = await mappingFor({ uid, text: '', data: '' });
  }

  async function addScreenTag(type: Argument<'addScreenTag'>): Promise<void> {
    await call('addScreenTag', type).finally(screenTags.refresh);
  }

  async function place(uid: string | undefined): Promise<void> {
    await app.saved();
    await call('placeScreenTag', uid).finally(screenTags.refresh);
  }

  async function showScreenReader(isShown: boolean): Promise<void> {
    if (isShown && (await call('screenTags')).length === 0) await addScreenTag('NTAG215');
    await call('showScreenReader', isShown);
  }

  bridge.on('readers', (current) => {
    latest.value = current;
    void screenTags.refresh();
  });
  bridge.on('tapped', (tap) => {
    sound(tap.outcome === 'running' ? 'good' : 'bad');
    // One notice for a tap: a failure's replaces ours.
    for (const { id, text } of app.notices) if (text.startsWith(READ)) app.dismiss(id);
    if (tap.outcome === 'unknown') unknownToken.value = tap;
    if (tap.outcome !== 'running') return;
    const text = all.value.find(({ token }) => token?.uid === tap.uid)?.token?.text || spelledId(tap.uid) || tap.type;
    app.notify(READ + (text.length > MAX_NOTICE_CHARS ? `${text.slice(0, MAX_NOTICE_CHARS)}…` : text));
  });
  void first.refresh();
  void screenTags.refresh();

  return {
    first,
    state,
    all,
    writers,
    tag,
    unknownToken,
    mapping,
    map,
    sound,
    hasScreenReader,
    screenTags,
    placed,
    addScreenTag,
    place,
    showScreenReader,
  };
});
