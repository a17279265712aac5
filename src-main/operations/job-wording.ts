// Words for the list of jobs that several operations share.
import { countOf, type Problem } from '../base/index.ts';
import type { RunOutcome } from '../journal/index.ts';
import type { JobLabel, JobSummary, LabelNames } from './define.ts';

/** Labels a job on a MiSTer. The device's name follows `words`. */
export function deviceLabel(words: string, id: string | undefined, { settings }: LabelNames): JobLabel {
  const device = settings.mister.devices.find((one) => one.id === id);
  return { title: `${words} ${device?.name ?? 'a MiSTer'}`, device: id };
}

/** Sums up a job that goes on past files that fail. It has failed if any did. */
export function summaryWith(message: string, problems: readonly Problem[], run?: number): JobSummary {
  const [first] = problems;
  if (!first) return { message, run };
  return {
    message: `${message} ${countOf(problems.length, 'problem')}: ${first.path}: ${first.reason}`,
    state: 'failed',
    run,
  };
}

export function summaryOfRun({ id, state, tally, problems, isLost }: RunOutcome): JobSummary {
  const changed = tally.written + tally.renamed + tally.removed;
  const message = changed === 0 ? 'Nothing was changed.' : `${countOf(changed, 'file')} changed.`;
  if (isLost) return { message: `The connection was lost. ${message}`, state: 'failed', run: id };
  if (state === 'stopped' && problems.length === 0) return { message, state: 'cancelled', run: id };
  return summaryWith(message, problems, id);
}
