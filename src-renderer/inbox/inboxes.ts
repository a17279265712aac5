import { defineStore } from 'pinia';
import { shallowReactive, shallowRef } from 'vue';

import type { InboxReport, InboxState } from '../../src-preload/contract.ts';
import { bridge, call } from '../ui/api.ts';

/** The state and the last report of each watched profile, by its name, and the report that is open. */
export const useInboxes = defineStore('inboxes', () => {
  const states = shallowRef(new Map<string, InboxState>());
  const lastReports = shallowReactive(new Map<string, InboxReport>());
  const openReport = shallowRef<InboxReport>();

  function takeStates(fresh: Record<string, InboxState>): void {
    states.value = new Map(Object.entries(fresh));
  }
  bridge.on('inboxStates', takeStates);
  void call('inboxStates').then(takeStates);
  bridge.on('notice', ({ report }) => {
    if (report) lastReports.set(report.profile, report);
  });

  return { states, lastReports, openReport };
});
