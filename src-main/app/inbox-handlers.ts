import type { InboxApi } from '../../src-preload/contract.ts';
import { ProfileSchema } from '../settings/index.ts';
import type { Backstage } from './backstage.ts';
import { type Handlers, nothing } from './ipc.ts';

export function inboxHandlers(backstage: Backstage): Pick<Handlers, keyof InboxApi> {
  const { sorter, inboxes } = backstage;
  return {
    inboxStates: [nothing, () => inboxes.states],
    previewInbox: [
      ProfileSchema,
      (profile) => backstage.run('preview', (report) => sorter.call('previewInbox', profile, report)),
    ],
    acceptInbox: [
      ProfileSchema,
      async (profile) => {
        const result = await backstage.run('inbox', (report) => sorter.call('acceptInbox', profile, report));
        void backstage.rescan();
        inboxes.accepted(profile, result);
      },
    ],
  };
}
