import { defineStore } from 'pinia';
import { computed, reactive, ref, watch } from 'vue';

import type { DeviceDraft, Job, MisterStatus, PasswordQuestion } from '../../src-preload/contract.ts';
import { bridge, call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';

const POLL_MS = 5000;
/** One that is off is tried at every third poll. */
const OFFLINE_POLLS = 3;

/** The user's MiSTers. Every tab works on `device`, the chosen one. */
export const useMisters = defineStore('misters', () => {
  const app = useApp();
  const tab = ref('device');
  const devices = computed(() => app.settings.mister.devices);
  const device = computed(() => devices.value.find(({ id }) => id === app.settings.mister.chosen) ?? devices.value[0]);
  const statuses = reactive(new Map<string, MisterStatus>());
  const status = computed(() => device.value && statuses.get(device.value.id));
  const questions = ref<PasswordQuestion[]>([]);
  const editing = ref<DeviceDraft>();
  const checking = new Set<string>();

  const isForDevice = (job: Job): boolean => job.device === device.value?.id;

  async function check(id: string, mayAsk = false): Promise<void> {
    if (checking.has(id) && !mayAsk) return;
    checking.add(id);
    if (mayAsk) statuses.delete(id);
    // It throws only for a device that was removed meanwhile.
    const found = await call('misterStatus', { id, mayAsk }).catch(() => undefined);
    checking.delete(id);
    if (found) statuses.set(id, found);
  }

  function answer(password?: string): void {
    const { ticket } = questions.value.shift()!;
    if (password !== undefined && status.value?.state === 'needs password') statuses.delete(status.value.id);
    call('answerPassword', { ticket, password }).catch(app.complain);
  }

  let polls = 0;
  function poll(): void {
    // A password or a key needs the user, and trying again would only fill the MiSTer's log.
    const state = status.value?.state ?? 'online';
    const isDue = state === 'online' || (state === 'offline' && ++polls % OFFLINE_POLLS === 0);
    if (isDue && device.value && !document.hidden) void check(device.value.id);
  }

  watch(
    () => device.value?.id,
    (id, _, onCleanup) => {
      if (!id) return;
      void check(id);
      const timer = setInterval(poll, POLL_MS);
      onCleanup(() => clearInterval(timer));
    },
    { immediate: true },
  );
  bridge.on('misterPassword', (question) => questions.value.push(question));

  return { tab, devices, device, statuses, status, questions, editing, isForDevice, check, answer };
});
