import * as v from 'valibot';

import type { AddonApi } from '../../src-preload/addon-contract.ts';
import { parseLines, withAdded, withEdited } from '../mister/index.ts';
import { ListedAddonSchema, type SettingsFile } from '../settings/index.ts';
import type { Backstage } from './backstage.ts';
import { type Handlers, text, texts } from './ipc.ts';

export function addonHandlers(backstage: Backstage, settings: SettingsFile): Pick<Handlers, keyof AddonApi> {
  return {
    addons: [v.optional(text), (device) => backstage.desk.call('addons', device)],
    changeAddons: [
      v.object({ device: text, action: v.picklist(['install', 'update', 'remove', 'check']), names: texts }),
      (request) => backstage.run('addons', (report) => backstage.sorter.call('changeAddons', request, report)),
    ],
    addonListWith: [
      v.union([v.object({ lines: v.string() }), v.object({ entry: ListedAddonSchema, replaces: v.optional(text) })]),
      (change) => {
        const { packages } = settings.load().settings.addons;
        if ('entry' in change) return withEdited(packages, change.entry, change.replaces);
        return withAdded(packages, parseLines(change.lines, 'The pasted text'));
      },
    ],
  };
}
