import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';

import type { Collection } from '../../src-preload/contract.ts';
import { device } from '../input/index.ts';
import { useJobs } from '../jobs/jobs.ts';
import { useProfiles } from '../sort/profiles.ts';
import { bridge, call, isCancelled } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import { choosePaths } from '../ui/choose.ts';
import { count } from '../ui/format.ts';

/** The library's folders, compared with the current profile's DATs. */
export const useCollection = defineStore('collection', () => {
  const app = useApp();
  const profiles = useProfiles();
  const failure = ref('');
  const wantedOnly = ref(false);
  const isChecking = ref(false);
  const answer = shallowRef<{ question: string; collection: Collection }>();
  /** Counts the events after which the library or the DATs may be different. */
  const changes = ref(0);
  let isOutdated = false;
  bridge.on('libraryChanged', () => changes.value++);
  useJobs().onEnded(({ operation }) => operation === 'collection' || changes.value++);

  const question = computed(() => JSON.stringify([profiles.current.options, wantedOnly.value]));
  /** A count for another profile, or for other options, is never shown. */
  const current = computed(() => (answer.value?.question === question.value ? answer.value.collection : undefined));

  /** The main process counts again only if a DAT or a file has changed, or if `isForced`. */
  async function check(isForced = false): Promise<void> {
    isOutdated = isChecking.value;
    if (isChecking.value) return;
    isChecking.value = true;
    failure.value = '';
    try {
      const asked = question.value;
      const request = { profile: profiles.current, wantedOnly: wantedOnly.value, isForced };
      answer.value = { question: asked, collection: await call('collection', request) };
    } catch (error) {
      answer.value = undefined;
      if (isCancelled(error)) isOutdated = false;
      else failure.value = (error as Error).message;
    }
    isChecking.value = false;
    if (isOutdated && app.screen === 'collection') await check();
  }

  async function exportAs(format: 'csv' | 'fixdat'): Promise<void> {
    const [folder] = device.value === 'pad' ? await choosePaths('folder', 'Choose a folder to write to') : [];
    if (device.value === 'pad' && !folder) return;
    const files = await call('exportCollection', { format, folder });
    if (files.length > 0) app.notify(`Wrote ${files.length === 1 ? files[0] : count(files.length, 'fixdat')}.`);
  }

  return { current, question, changes, failure, wantedOnly, isChecking, check, exportAs };
});
