import { type AddonRequest, type AddonResult, type AddonStatus, changeAddons, listAddons } from '../mister/index.ts';
import type { Services } from '../services.ts';
import type { Report, RunJob } from './library-tasks.ts';

interface AddonTasks {
  addons(device: string | undefined): Promise<AddonStatus[]>;
  changeAddons(request: AddonRequest & { device: string }, report: Report): Promise<AddonResult[]>;
}

export function addonTasks(services: Services, job: RunJob): AddonTasks {
  return {
    async addons(id) {
      const device = id === undefined ? undefined : await services.misters.open(id);
      return listAddons(services.settings.read().addons, device?.drive);
    },
    changeAddons: ({ device, ...request }, report) =>
      job(report, (watch) =>
        changeAddons(() => services.misters.open(device), request, {
          home: services.home,
          settings: services.settings.read().addons,
          journal: services.journal,
          tools: services.tools(watch),
          onDownload: () => report({ stage: 'asking GitHub' }),
        }),
      ),
  };
}
