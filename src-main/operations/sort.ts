import path from 'node:path';

import * as v from 'valibot';

import { countOf, FileError, refuseOver, UserError } from '../base/index.ts';
import { holdsDats, updateLibretroDats } from '../dat/index.ts';
import { type Progress, statOf } from '../files/index.ts';
import { cloneListFolder, updateCloneLists } from '../names/index.ts';
import { ProfileSchema } from '../settings/index.ts';
import { commandLine, examplePath, planFitsUnattended, previewOf, profileOptions } from '../sorter/index.ts';
import { internalQuery, job, query } from './define.ts';
import { summaryOfRun, summaryWith } from './job-wording.ts';
import { sortPlans } from './plans.ts';
import { nothing, text } from './schemas.ts';

/** What a profile comes to. A template that cannot work has a `problem` in place of an example. */
export interface ProfileFacts {
  command: string;
  example?: string;
  problem?: string;
}

export const datFolderIn = (home: string): string => path.join(home, 'dats');

export const sortOperations = {
  describeProfile: query({
    input: ProfileSchema,
    run(_, profile): ProfileFacts {
      let command = '';
      try {
        command = commandLine(profileOptions(profile));
        return { command, example: examplePath(profileOptions({ ...profile, folder: profile.folder || path.sep })) };
      } catch (error) {
        return { command, problem: (error as Error).message };
      }
    },
  }),

  /** Tells DATs, folders and other files apart. */
  classifyPaths: internalQuery((_, paths: string[]) => {
    const found: Record<'dats' | 'folders' | 'files', string[]> = { dats: [], folders: [], files: [] };
    for (const given of new Set(paths)) {
      const stats = statOf(given);
      if (!stats) throw new FileError(given, 'no such file or folder');
      found[holdsDats(given) ? 'dats' : stats.isDirectory() ? 'folders' : 'files'].push(given);
    }
    return found;
  }),

  preview: job({
    input: ProfileSchema,
    label: ({ name }) => ({ title: `Preview ${name}`, profile: name }),
    planDependsOn: ['files', 'dats'],
    async run(context, profile) {
      const sort = await context.services.planSort(profileOptions(profile), { ...context, profile: profile.name });
      return { ...previewOf(sort), planId: sortPlans.add(sort) };
    },
  }),

  /** Applies a preview, once. */
  apply: job({
    input: v.object({ planId: text, sweepsConfirmed: v.boolean() }),
    changes: ['files', 'libraryFolders'],
    quitWarning: 'Files are being sorted.',
    label({ planId }, { planLabel }) {
      const profile = planLabel(planId)?.profile;
      return { title: `Sort ${profile ?? 'ROMs'}`, profile };
    },
    run(context, { planId, sweepsConfirmed }) {
      const sort = sortPlans.require(planId);
      if (!sweepsConfirmed && !planFitsUnattended(sort))
        throw new UserError('Cleaning most of a folder needs your confirmation.');
      // `applySort` refuses too, but by then the plan is gone, and the user would have to preview again.
      refuseOver(sort.obstacles);
      sortPlans.delete(planId);
      return context.services.applySort(sort, context, 'window');
    },
    summary: summaryOfRun,
  }),

  downloadDats: job({
    input: nothing,
    worker: 'downloads',
    changes: ['dats'],
    label: () => ({ title: 'Download DATs' }),
    async run({ services: { home, settings }, signal, onProgress, emit }) {
      const { datSource, cloneListSource } = settings.load().settings;
      const context = { signal, onProgress: (progress: Progress) => onProgress?.('downloading', progress) };
      const dats = await updateLibretroDats(datSource, datFolderIn(home), context);
      const { fetched, problems } = await updateCloneLists(cloneListSource, cloneListFolder(home), context);
      if (fetched > 0) emit({ kind: 'libraryChanged' });
      if (problems[0]) {
        const text = `A clone list was not updated, so a title that was renamed abroad may count twice. ${problems[0].path}: ${problems[0].reason}`;
        emit({ kind: 'notice', notice: { text, isProblem: false, isNeutral: true } });
      }
      return dats;
    },
    summary: ({ fetched, unchanged, problems }) =>
      summaryWith(`${countOf(fetched, 'DAT')} downloaded, ${unchanged} up to date.`, problems),
  }),
};
