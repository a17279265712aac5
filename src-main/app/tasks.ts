import path from 'node:path';

import type { Argument, Dropped, ProfileFacts } from '../../src-preload/contract.ts';
import { FileError, UserError } from '../base/index.ts';
import { holdsDats, updateLibretroDats } from '../dat/index.ts';
import { type Progress, statOf } from '../files/index.ts';
import { InboxSorter } from '../inbox/index.ts';
import type { RunOutcome } from '../journal/index.ts';
import { cloneListFolder, updateCloneLists } from '../names/index.ts';
import type { Services, SortOutcome, JobContext } from '../services.ts';
import type { Profile, Settings } from '../settings/index.ts';
import {
  commandLine,
  examplePath,
  planFitsUnattended,
  type Preview,
  previewOf,
  profileOptions,
  type SortPlan,
} from '../sorter/index.ts';
import { addonTasks } from './addon-tasks.ts';
import { cardScriptTasks } from './card-script-tasks.ts';
import { collectionTasks } from './collection-tasks.ts';
import { libraryTasks, type Report } from './library-tasks.ts';
import { savesTasks } from './saves-tasks.ts';
import { syncTasks } from './sync-tasks.ts';

export type { Report };

export const datFolderIn = (home: string): string => path.join(home, 'dats');

function describeProfile(profile: Profile): ProfileFacts {
  let command = '';
  try {
    const options = profileOptions(profile);
    command = commandLine(options);
    return { command, example: examplePath(profileOptions({ ...profile, folder: profile.folder || path.sep })) };
  } catch (error) {
    return { command, problem: (error as Error).message };
  }
}

function classifyPaths(paths: string[]): Dropped {
  const dropped: Dropped = { dats: [], folders: [], files: [] };
  for (const given of new Set(paths)) {
    const stats = statOf(given);
    if (!stats) throw new FileError(given, 'no such file or folder');
    dropped[holdsDats(given) ? 'dats' : stats.isDirectory() ? 'folders' : 'files'].push(given);
  }
  return dropped;
}

/** What the app's worker threads can do. Each thread has its own services, and runs one long job at a time. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is the table itself
export function appTasks(services: Services) {
  let cancel = new AbortController();
  const inboxSorter = new InboxSorter(services);
  let previewed: SortPlan | undefined;

  /** Threads and databases are let go after each job, so that an idle app is small. */
  async function job<T>(report: Report, work: (watch: JobContext) => Promise<T>): Promise<T> {
    cancel = new AbortController();
    try {
      return await work({ signal: cancel.signal, onProgress: (stage, progress) => report({ stage, progress }) });
    } finally {
      await services.close();
    }
  }

  return {
    cancel: (reason: string | undefined): void => cancel.abort(reason),
    describeProfile,
    classifyPaths,

    preview: (profile: Profile, report: Report): Promise<Preview> =>
      job(report, async (watch) => {
        previewed = undefined;
        previewed = await services.planSort(profileOptions(profile), watch);
        return previewOf(previewed);
      }),
    apply: ({ sweepsConfirmed, command }: Argument<'apply'>, report: Report): Promise<SortOutcome> =>
      job(report, (watch) => {
        const sort = previewed;
        if (!sort) throw new UserError('Preview the sort again: this preview has been used.');
        if (command !== undefined && command !== sort.plan.command)
          throw new UserError('Preview the sort again: another preview has been made since.');
        if (!sweepsConfirmed && !planFitsUnattended(sort))
          throw new UserError('Cleaning most of a folder needs your confirmation.');
        previewed = undefined;
        return services.applySort(sort, watch, 'window');
      }),

    inboxWaitsFor: (profile: Profile) => inboxSorter.waitsFor(profile),
    sortInbox: (profile: Profile, report: Report) => job(report, (watch) => inboxSorter.sort(profile, watch)),
    previewInbox: (profile: Profile, report: Report) => job(report, (watch) => inboxSorter.preview(profile, watch)),
    acceptInbox: (profile: Profile, report: Report) => job(report, (watch) => inboxSorter.accept(profile, watch)),

    downloadDats: ({ datSource, cloneListSource }: Settings, report: Report) =>
      job(report, async ({ signal, onProgress }) => {
        const watch = { signal, onProgress: (progress: Progress) => onProgress?.('downloading', progress) };
        const dats = await updateLibretroDats(datSource, datFolderIn(services.home), watch);
        return { dats, cloneLists: await updateCloneLists(cloneListSource, cloneListFolder(services.home), watch) };
      }),

    runs: () => services.journal.runs(),
    failures: (run: number) => services.journal.failures(run),
    undoOutlook: (run: number) => services.journal.undoOutlook(run),
    undo: (run: number, report: Report): Promise<RunOutcome> =>
      job(report, (watch) =>
        services.library.droppingVanished(() => services.journal.undo(run, services.tools(watch))),
      ),
    resume: (run: number, report: Report): Promise<RunOutcome> =>
      job(report, (watch) => services.resume(run, watch, 'window')),
    dismiss: (run: number, report: Report): Promise<void> =>
      job(report, (watch) => services.dismiss(run, watch, 'window')),
    emptyUndo: (run: number | undefined, report: Report): Promise<number> =>
      job(report, (watch) => services.journal.empty(run, services.tools(watch))),

    ...addonTasks(services, job),
    ...cardScriptTasks(services, job),
    ...collectionTasks(services, job),
    ...libraryTasks(services, job),
    ...syncTasks(services, job),
    ...savesTasks(services, job),
  };
}

export type AppTasks = ReturnType<typeof appTasks>;
