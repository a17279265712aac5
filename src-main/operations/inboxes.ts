import { type InboxResult, InboxSorter, summaryOf } from '../inbox/index.ts';
import { type Profile, ProfileSchema } from '../settings/index.ts';
import { internalJob, internalQuery, job, type JobLabel, type JobSummary, perThread } from './define.ts';

const sorterOf = perThread((services) => new InboxSorter(services));

const sorting = {
  quitWarning: 'Files are being sorted.',
  hasOwnNotices: true,
  label: ({ name }: Profile): JobLabel => ({ title: `Sort the inbox of ${name}`, profile: name }),
  summary(result: InboxResult): JobSummary | undefined {
    if (result.kind !== 'sorted' || result.report.run === undefined) return undefined;
    const state = result.isStopped ? 'cancelled' : result.report.failed.length > 0 ? 'failed' : 'done';
    return { message: summaryOf(result.report), state, run: result.report.run };
  },
};

export const inboxOperations = {
  inboxWaitsFor: internalQuery(({ services }, profile: Profile) => sorterOf(services).waitsFor(profile)),

  sortInbox: internalJob({
    ...sorting,
    changes: ['files'],
    run: (context, profile: Profile) => sorterOf(context.services).sort(profile, context),
  }),

  /** Shows what watching a profile would do first. */
  previewInbox: job({
    input: ProfileSchema,
    label: ({ name }) => ({ title: `Preview the inbox of ${name}`, profile: name }),
    run: (context, profile) => sorterOf(context.services).preview(profile, context),
  }),

  /** Applies that preview, once. */
  applyInbox: internalJob({
    ...sorting,
    changes: ['files', 'libraryFolders'],
    run: (context, profile: Profile) => sorterOf(context.services).accept(profile, context),
  }),
};
