import { UserError } from '../base/index.ts';
import type { RunOutcome } from '../journal/index.ts';
import { type PlannedSync, type SyncPreview, syncableSystems } from '../mister/index.ts';
import type { SyncRequest } from '../../src-preload/contract.ts';
import type { Services } from '../services.ts';
import type { Report, RunJob } from './library-tasks.ts';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is the table itself
export function syncTasks(services: Services, job: RunJob) {
  let previewed: { id: string; planned: PlannedSync } | undefined;

  return {
    syncChoices: () => ({
      systems: syncableSystems(services.library),
      favourites: services.library.browsing.systemCounts().favourites,
    }),
    previewSync: ({ id, games, ...selection }: SyncRequest, report: Report): Promise<SyncPreview> =>
      job(report, async (watch) => {
        previewed = undefined;
        const sync = services.syncWith(await services.misters.open(id));
        const located = games.map((game) => services.library.refOf(game));
        previewed = { id, planned: await sync.plan({ ...selection, games: located }, watch) };
        return previewed.planned.preview;
      }),
    applySync: (_: undefined, report: Report): Promise<RunOutcome> =>
      job(report, async (watch) => {
        if (!previewed) throw new UserError('Preview it again: this preview has been used.');
        const { id, planned } = previewed;
        const sync = services.syncWith(await services.misters.open(id));
        previewed = undefined;
        return sync.apply(planned, services.tools(watch));
      }),
  };
}
