import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';

import type { CardChoice, Printed, ScriptButton, ScriptChoice, ScriptOutcome } from '../../../src-preload/contract.ts';
import { bridge, call } from '../../ui/api.ts';
import { useApp } from '../../ui/app.ts';
import { asyncValue } from '../../ui/async-value.ts';

const MAX_LINES = 2000;

/** One run of a script, from the press of Run until its window is closed. */
interface Showing {
  /** A line with no colour is a remark of ours. */
  lines: (Pick<Printed, 'text'> & Partial<Printed>)[];
  line?: number;
  isPaused: boolean;
  outcome?: ScriptOutcome;
  /** It could not start. */
  failure?: string;
}

export const useCardScripts = defineStore('card scripts', () => {
  const app = useApp();
  /** A MiSTer's id; otherwise the card is the folder in the settings. */
  const device = ref('');
  const chosen = shallowRef<ScriptChoice>();
  const showing = ref<Showing>();

  const folder = computed(() => app.settings.cardScripts.card);
  const card = computed<CardChoice | undefined>(() =>
    device.value ? { device: device.value } : folder.value ? { folder: folder.value } : undefined,
  );
  const name = computed(() => chosen.value?.file.split(/[\\/]/).at(-1) ?? '');
  const isRunning = computed(() => !!showing.value && !showing.value.outcome && !showing.value.failure);

  const found = asyncValue(async () => (card.value ? call('cardScripts', card.value) : []));
  const script = asyncValue(async () => chosen.value && call('showCardScript', chosen.value));
  watch(card, () => {
    if (chosen.value?.card) chosen.value = undefined;
    found.value = undefined;
    void found.refresh();
  });
  watch(chosen, () => {
    script.value = undefined;
    void script.refresh();
  });

  bridge.on('cardScript', (update) => {
    const now = showing.value;
    if (!now) return;
    if ('printed' in update) now.lines.push(update.printed);
    else if ('failure' in update) now.lines.push({ text: `Line ${update.failure.line}: ${update.failure.reason}` });
    else Object.assign(now, update);
    if (now.lines.length > 2 * MAX_LINES) now.lines = now.lines.slice(-MAX_LINES);
  });

  async function run(): Promise<void> {
    if (!card.value || !chosen.value || !script.value || isRunning.value) return;
    const request = { file: chosen.value.file, text: script.value.text, card: card.value };
    showing.value = { lines: [], isPaused: false };
    const now = showing.value;
    try {
      await app.saved();
      now.outcome = await call('runCardScript', request);
    } catch (error) {
      now.failure = (error as Error).message;
    }
    now.isPaused = false;
  }

  async function press(button: ScriptButton): Promise<void> {
    if (!showing.value?.isPaused) return;
    showing.value.isPaused = false;
    await call('pressScriptButton', button);
  }

  return { device, folder, card, chosen, name, showing, isRunning, found, script, run, press };
});
