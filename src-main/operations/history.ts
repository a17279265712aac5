import * as v from 'valibot';

import { countOf, formatBytes } from '../base/index.ts';
import { job, query } from './define.ts';
import { summaryOfRun } from './job-wording.ts';
import { count, nothing } from './schemas.ts';

const MAX_FILES_A_PAGE = 10_000;

export const historyOperations = {
  runs: query({ input: nothing, run: ({ services }) => services.journal.runs() }),
  failures: query({ input: count, run: ({ services }, run) => services.journal.failures(run) }),
  runFiles: query({
    input: v.object({ run: count, offset: count, limit: v.pipe(count, v.maxValue(MAX_FILES_A_PAGE)) }),
    run: ({ services }, { run, ...page }) => services.journal.filesOf(run, page),
  }),
  undoOutlook: query({ input: count, run: ({ services }, run) => services.journal.undoOutlook(run) }),

  undo: job({
    input: count,
    changes: ['files', 'device'],
    quitWarning: 'A run is being undone.',
    label: (run) => ({ title: `Undo run ${run}`, run }),
    run({ services, ...context }, run) {
      return services.library.droppingVanished(() => services.journal.undo(run, services.fileWork(context)));
    },
    summary({ state, problems, isLost }, run) {
      if (state === 'undone') return { message: 'Undone.', run };
      if (state === 'partly-undone') return { message: `${countOf(problems.length, 'file')} left alone.`, run };
      return { message: 'It stopped before the end.', state: isLost ? 'failed' : 'cancelled', run };
    },
  }),

  resume: job({
    input: count,
    changes: ['files', 'device', 'libraryFolders'],
    quitWarning: 'A run is being finished.',
    label: (run) => ({ title: `Finish run ${run}`, run }),
    run: (context, run) => context.services.resume(run, context, 'window'),
    summary(outcome, run) {
      const summary = summaryOfRun(outcome);
      // The tally is the whole run's, with what was done before it stopped.
      return { ...summary, message: `Run ${run} as a whole: ${summary.message}`, run };
    },
  }),

  /** Leaves an interrupted run as it is. */
  dismiss: job({
    input: count,
    changes: ['files', 'libraryFolders'],
    label: (run) => ({ title: `Leave run ${run} as it is`, run }),
    run: (context, run) => context.services.dismiss(run, context, 'window'),
  }),

  /** Deletes what undo keeps of one run, or of all. Gives the bytes freed. */
  emptyUndo: job({
    input: v.optional(count),
    label: (run) => ({ title: run === undefined ? 'Empty what undo keeps' : `Empty run ${run}`, run }),
    run: ({ services, ...context }, run) => services.journal.empty(run, services.fileWork(context)),
    summary: (bytes) => ({ message: `${formatBytes(bytes)} freed.` }),
  }),
};
