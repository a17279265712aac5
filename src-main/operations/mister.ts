// Sending games to a MiSTer, its saves and its add-ons. In each input, `id` or `device` is the MiSTer's id.
import * as v from 'valibot';

import { countOf } from '../base/index.ts';
import {
  Backups,
  backUpSaves,
  changeAddons,
  listAddons,
  parseLines,
  restoreSaves,
  syncableSystems,
  withAdded,
  withEdited,
} from '../mister/index.ts';
import { ListedAddonSchema } from '../settings/index.ts';
import { job, query } from './define.ts';
import { deviceLabel, summaryOfRun, summaryWith } from './job-wording.ts';
import { syncPlans } from './plans.ts';
import { count, nothing, text, texts } from './schemas.ts';

const SelectionSchema = v.object({
  id: text,
  /** The ids of versions. */
  games: v.array(count),
  systems: texts,
  favourites: v.boolean(),
  allVersions: v.boolean(),
  quick: v.boolean(),
  replaceDisks: v.boolean(),
});

export const misterOperations = {
  syncChoices: query({
    input: nothing,
    run: ({ services: { library } }) => ({
      systems: syncableSystems(library),
      favourites: library.browsing.systemCounts().favourites,
    }),
  }),

  previewSync: job({
    input: SelectionSchema,
    label: ({ id }, names) => deviceLabel('Preview the games for', id, names),
    planDependsOn: ['files', 'device'],
    async run({ services, ...context }, { id, games, ...selection }) {
      const sync = services.syncWith(await services.misters.open(id));
      const planned = await sync.plan(
        { ...selection, games: games.map((game) => services.library.refOf(game)) },
        context,
      );
      return { ...planned.preview, planId: syncPlans.add({ device: id, planned }) };
    },
  }),

  /** Sends the games of a preview, once. */
  applySync: job({
    input: text,
    changes: ['device'],
    quitWarning: 'Games are being sent to a MiSTer.',
    label: (planId, names) => deviceLabel('Send games to', names.planLabel(planId)?.device, names),
    async run({ services, ...context }, planId) {
      const { device, planned } = syncPlans.require(planId);
      const sync = services.syncWith(await services.misters.open(device));
      syncPlans.delete(planId);
      return sync.apply(planned, services.fileWork(context));
    },
    summary: summaryOfRun,
  }),

  /** Lists the backed-up saves, which needs no connection. */
  misterSaves: query({
    input: text,
    run: ({ services }, id) => Backups.of(services.home, services.misters.find(id)).list(),
  }),

  backUpSaves: job({
    input: text,
    quitWarning: "A MiSTer's saves are being copied.",
    label: (id, names) => deviceLabel('Back up the saves of', id, names),
    run: async ({ services, ...context }, id) => backUpSaves(services.home, await services.misters.open(id), context),
    summary: ({ stored, unchanged, problems }) =>
      summaryWith(`${countOf(stored.length, 'save')} backed up, ${unchanged} unchanged.`, problems),
  }),

  /** Restores one save, or with no `save` all of them. */
  restoreSaves: job({
    input: v.object({ id: text, save: v.optional(text), version: v.optional(count) }),
    changes: ['device'],
    quitWarning: "A MiSTer's saves are being copied.",
    label: ({ id }, names) => deviceLabel('Restore saves to', id, names),
    run: async ({ services, ...context }, { id, ...request }) =>
      restoreSaves(services, await services.misters.open(id), request, services.fileWork(context)),
    summary: ({ restored, unchanged, problems, run }) =>
      summaryWith(`${countOf(restored.length, 'save')} restored, ${unchanged} unchanged.`, problems, run?.id),
  }),

  /** Lists the add-ons, and with a device what is installed on it. */
  addons: query({
    input: v.optional(text),
    async run({ services }, id) {
      const device = id === undefined ? undefined : await services.misters.open(id);
      return listAddons(services.settings.read().addons, device?.drive);
    },
  }),

  changeAddons: job({
    input: v.object({ device: text, action: v.picklist(['install', 'update', 'remove', 'check']), names: texts }),
    changes: ['device'],
    quitWarning: "A MiSTer's add-ons are being changed.",
    label: ({ device, action }, names) =>
      deviceLabel(`${action[0]!.toUpperCase()}${action.slice(1)} add-ons on`, device, names),
    run: ({ services, emit, ...context }, { device, ...request }) =>
      changeAddons(() => services.misters.open(device), request, {
        home: services.home,
        settings: services.settings.read().addons,
        journal: services.journal,
        fileWork: services.fileWork(context),
        onDownload: () => emit({ kind: 'progress', phase: 'asking GitHub' }),
      }),
    summary: (results) => ({
      message: results.map(({ name, outcome, problem }) => `${name}: ${problem ?? `${outcome}.`}`).join(' '),
      state: results.some(({ outcome }) => outcome === 'failed') ? 'failed' : 'done',
      run: results.findLast(({ run }) => run !== undefined)?.run,
    }),
  }),

  /** Gives the list of add-ons with these `us_package_do` lines, or this entry, put into it. Nothing is saved. */
  addonListWith: query({
    input: v.union([
      v.object({ lines: v.string() }),
      v.object({ entry: ListedAddonSchema, replaces: v.optional(text) }),
    ]),
    run({ services }, change) {
      const { packages } = services.settings.load().settings.addons;
      if ('entry' in change) return withEdited(packages, change.entry, change.replaces);
      return withAdded(packages, parseLines(change.lines, 'The pasted text'));
    },
  }),
};
