import * as v from 'valibot';

import type { SavesApi } from '../../src-preload/contract.ts';
import type { Backstage } from './backstage.ts';
import { count, type Handlers, text } from './ipc.ts';

export function savesHandlers(backstage: Backstage): Pick<Handlers, keyof SavesApi> {
  const { desk, sorter } = backstage;
  return {
    misterSaves: [text, (id) => desk.call('misterSaves', id)],
    backUpSaves: [text, (id) => backstage.run('saves', (report) => sorter.call('backUpSaves', id, report))],
    restoreSaves: [
      v.object({ id: text, save: v.optional(text), version: v.optional(count) }),
      (request) => backstage.run('saves', (report) => sorter.call('restoreSaves', request, report)),
    ],
  };
}
