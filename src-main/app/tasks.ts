import path from 'node:path';

import type { Dropped, ProfileFacts } from '../../src-preload/contract.ts';
import { type DatUpdate, holdsDats, updateLibretroDats } from '../dat/index.ts';
import { FileError, statOf, UserError, writeWhole } from '../files/index.ts';
import type { RunOutcome } from '../journal/index.ts';
import type { Services, SortOutcome, Watch } from '../services.ts';
import type { Profile } from '../settings/index.ts';
import {
  commandLine,
  examplePath,
  planFitsUnattended,
  type Preview,
  previewOf,
  profileOptions,
  readOptions,
  reportCsv,
  type SortPlan,
  type Standing,
  standingsOf,
  writeFixdats,
} from '../sorter/index.ts';
import { addonTasks } from './addon-tasks.ts';
import { cardScriptTasks } from './card-script-tasks.ts';
import { libraryTasks, type Report } from './library-tasks.ts';
import { savesTasks } from './saves-tasks.ts';
import { syncTasks } from './sync-tasks.ts';

export type { Report };

export const datFolderIn = (home: string): string => path.join(home, 'dats');

const SELECTING = /^(dat|filter|no[A-Z]|only|single|prefer|merge|excludeDisks)/;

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
  let previewed: SortPlan | undefined;
  let surveyed: SortPlan | undefined;

  /** Threads and databases are let go after each job, so that an idle app is small. */
  async function job<T>(report: Report, work: (watch: Watch) => Promise<T>): Promise<T> {
    cancel = new AbortController();
    try {
      return await work({ signal: cancel.signal, onProgress: (stage, progress) => report({ stage, progress }) });
    } finally {
      await services.close();
    }
  }

  async function applied(sort: SortPlan, watch: Watch): Promise<SortOutcome> {
    const outcome = await services.applySort(sort, watch);

    if (sort.root && sort.located.length > 0 && statOf(sort.root)) services.library.add(sort.root);
    return outcome;
  }

  return {
    cancel: (): void => cancel.abort(),
    describeProfile,
    classifyPaths,

    preview: (profile: Profile, report: Report): Promise<Preview> =>
      job(report, async (watch) => {
        previewed = undefined;
        previewed = await services.planSort(profileOptions(profile), watch);
        return previewOf(previewed);
      }),
    apply: ({ sweepsConfirmed }: { sweepsConfirmed: boolean }, report: Report): Promise<SortOutcome> =>
      job(report, (watch) => {
        const sort = previewed;
        if (!sort) throw new UserError('Preview the sort again: this preview has been used.');
        if (!sweepsConfirmed && !planFitsUnattended(sort))
          throw new UserError('Cleaning most of a folder needs your confirmation.');
        previewed = undefined;
        return applied(sort, watch);
      }),
    sortInbox: (profile: Profile, report: Report): Promise<SortOutcome | undefined> =>
      job(report, async (watch) => {
        const sort = await services.planSort(profileOptions(profile), watch);
        if (!planFitsUnattended(sort))
          throw new UserError('It would clean most of a folder, so it is waiting for you to preview it.');
        return sort.plan.operations.length > 0 ? applied(sort, watch) : undefined;
      }),
    downloadDats: (source: string, report: Report): Promise<DatUpdate> =>
      job(report, ({ signal, onProgress }) =>
        updateLibretroDats(source, datFolderIn(services.home), {
          signal,
          onProgress: (progress) => onProgress?.('downloading', progress),
        }),
      ),

    runs: () => services.journal.runs(),
    failures: (run: number) => services.journal.failures(run),
    undo: (run: number, report: Report): Promise<RunOutcome> =>
      job(report, (watch) =>
        services.library.droppingVanished(() => services.journal.undo(run, services.tools(watch))),
      ),
    resume: (run: number, report: Report): Promise<RunOutcome> =>
      job(report, (watch) => services.journal.resume(run, services.tools(watch))),
    dismiss: (run: number, report: Report): Promise<void> =>
      job(report, (watch) => services.journal.dismiss(run, services.tools(watch))),
    emptyUndo: (run: number | undefined, report: Report): Promise<number> =>
      job(report, (watch) => services.journal.empty(run, services.tools(watch))),

    collection: (
      { profile, wantedOnly }: { profile: Profile; wantedOnly: boolean },
      report: Report,
    ): Promise<Standing[]> =>
      job(report, async (watch) => {
        const chosen = Object.entries(profileOptions(profile)).filter(([name]) =>
          (wantedOnly ? SELECTING : /^dat/).test(name),
        );
        const input = services.library.folders().filter(statOf);
        if (input.length === 0) throw new UserError('None of the library folders can be reached.');
        surveyed = await services.planSort(
          readOptions({ ...Object.fromEntries(chosen), verbs: ['report', 'fixdat'], input }),
          watch,
        );
        return standingsOf(surveyed);
      }),
    exportCollection({ format, target }: { format: 'csv' | 'fixdat'; target: string }): string[] {
      if (!surveyed) throw new UserError('Check the collection first.');
      if (format === 'fixdat') return writeFixdats(surveyed.selections, target);
      writeWhole(target, reportCsv(surveyed));
      return [target];
    },

    ...addonTasks(services, job),
    ...cardScriptTasks(services, job),
    ...libraryTasks(services, job),
    ...syncTasks(services, job),
    ...savesTasks(services, job),
  };
}

export type AppTasks = ReturnType<typeof appTasks>;
