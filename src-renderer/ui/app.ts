import { defineStore } from 'pinia';
import { nextTick, ref, shallowRef, watch } from 'vue';

import type { Job, Session, Settings, Startup } from '../../src-preload/contract.ts';
import { device } from '../input/index.ts';
import { bridge, call, isCancel } from './api.ts';

export type Screen = 'welcome' | 'library' | 'tokens' | 'sort' | 'collection' | 'history' | 'mister' | 'settings';

interface Notice {
  id: number;
  text: string;
  isProblem: boolean;
}

interface Question {
  title: string;
  text: string;
  yes: string;
  isDangerous?: boolean;
  answer(agreed: boolean): void;
}

const NOTICE_TIME = 6000;

/** What every screen shares: the settings, the job under way, notices and questions. */
export const useApp = defineStore('app', () => {
  // Both are there before the first screen is shown.
  const facts = shallowRef(undefined as unknown as Startup);
  const settings = ref(undefined as unknown as Settings);
  const screen = ref<Screen>('library');
  const job = shallowRef<Job>();
  const session = shallowRef<Session>();
  /** A game on a MiSTer is kept apart from `session`, which takes the whole window. */
  const onTv = shallowRef<Session>();
  const notices = ref<Notice[]>([]);
  const question = shallowRef<Question>();
  let lastNotice = 0;
  let saving: Promise<unknown> = Promise.resolve();

  /** Resolves once the main process has the settings as they are now. */
  async function saved(): Promise<void> {
    await nextTick();
    await saving;
  }

  function dismiss(id: number): void {
    notices.value = notices.value.filter((notice) => notice.id !== id);
  }

  /** A problem stays until it is dismissed. */
  function notify(text: string, isProblem = false): void {
    const id = ++lastNotice;
    notices.value = [...notices.value.filter((notice) => notice.text !== text).slice(-3), { id, text, isProblem }];
    // With a pad, or in a game, there is no pointing at a notice to dismiss it.
    if (!isProblem || device.value === 'pad' || session.value)
      setTimeout(() => dismiss(id), NOTICE_TIME * (isProblem ? 3 : 1));
  }

  function complain(error: unknown): void {
    if (!isCancel(error)) notify(error instanceof Error ? error.message : String(error), true);
  }

  function confirm(asked: Omit<Question, 'answer'>): Promise<boolean> {
    return new Promise((resolve) => {
      question.value = {
        ...asked,
        answer(agreed) {
          question.value = undefined;
          resolve(agreed);
        },
      };
    });
  }

  async function start(): Promise<void> {
    bridge.on('job', (current) => (job.value = current));
    bridge.on('session', (current) => {
      [onTv.value, session.value] = current?.kind === 'remote' ? [current, undefined] : [undefined, current];
    });
    bridge.on('notice', ({ text, isProblem }) => notify(text, isProblem));
    facts.value = await call('start');
    settings.value = facts.value.settings;
    if (!settings.value.welcomed) screen.value = 'welcome';
    if (facts.value.problem)
      notify(
        `Your settings could not be read, so the defaults are in use. The file is kept. ${facts.value.problem}`,
        true,
      );
    bridge.on('settings', (changed) => (settings.value = changed));
    watch(settings, (changed) => (saving = call('saveSettings', changed).catch(complain)), { deep: true });
  }

  return {
    facts,
    settings,
    screen,
    job,
    session,
    onTv,
    notices,
    question,
    start,
    saved,
    notify,
    complain,
    dismiss,
    confirm,
  };
});
