import { Backups, backUpSaves, type RestoreRequest, restoreSaves } from '../mister/index.ts';
import type { Services } from '../services.ts';
import type { Report, RunJob } from './library-tasks.ts';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is the table itself
export function savesTasks(services: Services, job: RunJob) {
  return {
    misterSaves: (id: string) => Backups.of(services.home, services.misters.find(id)).list(),
    backUpSaves: (id: string, report: Report) =>
      job(report, async (watch) => backUpSaves(services.home, await services.misters.open(id), watch)),
    restoreSaves: ({ id, ...request }: RestoreRequest & { id: string }, report: Report) =>
      job(report, async (watch) =>
        restoreSaves(services, await services.misters.open(id), request, services.tools(watch)),
      ),
  };
}
