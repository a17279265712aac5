import * as v from 'valibot';

import type { SyncApi } from '../../src-preload/contract.ts';
import type { Backstage } from './backstage.ts';
import { count, type Handlers, nothing, text, texts } from './ipc.ts';

const Request = v.object({
  id: text,
  games: v.array(count),
  systems: texts,
  favourites: v.boolean(),
  allVersions: v.boolean(),
  quick: v.boolean(),
  replaceDisks: v.boolean(),
});

export function syncHandlers(backstage: Backstage): Pick<Handlers, keyof SyncApi> {
  const { desk, sorter } = backstage;
  return {
    syncChoices: [nothing, () => desk.call('syncChoices', undefined)],
    previewSync: [
      Request,
      (request) => backstage.run('sync-preview', (report) => sorter.call('previewSync', request, report)),
    ],
    applySync: [nothing, () => backstage.run('sync', (report) => sorter.call('applySync', undefined, report))],
  };
}
