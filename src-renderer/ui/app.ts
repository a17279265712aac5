import { defineStore } from 'pinia';
import { nextTick, ref, shallowRef, watch } from 'vue';

import type { Notice, PlaySession, Settings, Startup } from '../../src-preload/contract.ts';
import { device } from '../input/index.ts';
import { bridge, call, isCancelled } from './api.ts';

export type Screen = 'welcome' | 'library' | 'tokens' | 'sort' | 'collection' | 'history' | 'mister' | 'settings';

interface Question {
  title: string;
  text: string;
  /** Files that the question is about. */
  lines?: string[];
  /** Absent if there is nothing to agree to. */
  yes?: string;
  isDangerous?: boolean;
  answer(agreed: boolean): void;
}

interface ShownNotice extends Notice {
  id: number;
  /** The job that it is about. */
  title?: string;
  /** It has no time limit, and goes with its screen. */
  stays: boolean;
}

const NOTICE_MS = 6000;
const LONG_NOTICE_MS = 18_000;
const MAX_NOTICES = 4;

const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);

/** Updates settings in place, because an open screen holds its own part of the settings and goes on changing that. */
function update(held: Record<string, unknown>, fresh: Record<string, unknown>): void {
  for (const key of Object.keys(held)) if (!Object.hasOwn(fresh, key)) Reflect.deleteProperty(held, key);
  for (const [key, value] of Object.entries(fresh)) {
    const old = Object.hasOwn(held, key) ? held[key] : undefined;
    if (isTable(old) && isTable(value)) update(old, value);
    else if (JSON.stringify(old) !== JSON.stringify(value)) held[key] = value;
  }
}

/** What every screen shares: the settings, the game being played, notices and questions. */
export const useApp = defineStore('app', () => {
  // Both are there before the first screen is shown.
  const facts = shallowRef(undefined as unknown as Startup);
  const settings = ref(undefined as unknown as Settings);
  const screen = ref<Screen>('library');
  const settingsPage = ref('Library');
  const session = shallowRef<PlaySession>();
  /** A game on a MiSTer is kept apart from `session`, which takes the whole window. */
  const onTv = shallowRef<PlaySession>();
  const notices = shallowRef<ShownNotice[]>([]);
  const question = shallowRef<Question>();
  let lastNotice = 0;
  let saving: Promise<unknown> | undefined;

  /** Resolves once the main process has the settings as they are now. */
  async function saved(): Promise<void> {
    await nextTick();
    await saving;
  }

  function dismiss(id: number): void {
    notices.value = notices.value.filter((notice) => notice.id !== id);
  }

  /** Shows a notice for some seconds. A problem stays with its screen, if the user can point at it to dismiss it. */
  function show(notice: Omit<ShownNotice, 'id' | 'stays'>): void {
    const { text, isProblem, report } = notice;
    const id = ++lastNotice;
    const stays = isProblem && device.value !== 'pad' && !session.value;
    // A failed job is reported twice: by the list of jobs, with its title, and by its caller.
    const same = notices.value.find((other) => other.text === text);
    const others = notices.value.filter((other) => other !== same);
    notices.value = [...others, { title: same?.title, ...notice, id, stays }].slice(-MAX_NOTICES);
    if (!stays) setTimeout(() => dismiss(id), isProblem || report || notice.title ? LONG_NOTICE_MS : NOTICE_MS);
  }
  watch(
    [screen, settingsPage, () => session.value?.id, () => device.value === 'pad'],
    () => (notices.value = notices.value.filter(({ stays }) => !stays)),
    { flush: 'sync' },
  );

  function notify(text: string, isProblem = false): void {
    show({ text, isProblem });
  }

  function complain(error: unknown): void {
    if (!isCancelled(error)) notify(error instanceof Error ? error.message : String(error), true);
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

  /** Saves each change of the settings. The command line may be changing the file too, so a change is sent with what it was made from. */
  function syncSettings(): void {
    let known = JSON.stringify(settings.value);
    bridge.on('settings', (changed) => {
      update(settings.value, changed);
      known = JSON.stringify(settings.value);
    });
    function save(): void {
      const before = known;
      const after = JSON.stringify(settings.value);
      if (before === after) return;
      known = after;
      saving = call('saveSettings', { before: JSON.parse(before), after: JSON.parse(after) }).catch(
        (error: unknown) => {
          // The next change takes this one with it.
          known = before;
          complain(error);
        },
      );
    }
    watch(settings, save, { deep: true });
  }

  /** Opens a screen, even from the welcome, which is then not shown again. */
  function goTo(wanted: Screen): void {
    settings.value.welcomed = true;
    screen.value = wanted;
  }

  async function start(): Promise<void> {
    bridge.on('session', (current) => {
      onTv.value = current?.kind === 'remote' ? current : undefined;
      session.value = onTv.value ? undefined : current;
    });
    bridge.on('notice', show);
    facts.value = await call('start');
    settings.value = facts.value.settings;
    if (!settings.value.welcomed) screen.value = 'welcome';
    if (facts.value.problem)
      notify(
        `Your settings could not be read, so the defaults are in use. ${facts.value.problem}. Mend it and start again. If you go on, it is kept beside a new one, with "unreadable" in its name.`,
        true,
      );
    syncSettings();
  }

  return {
    facts,
    settings,
    screen,
    goTo,
    settingsPage,
    session,
    onTv,
    notices,
    question,
    start,
    saved,
    show,
    notify,
    complain,
    dismiss,
    confirm,
  };
});
