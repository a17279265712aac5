import { countOf, formatBytes, type Problem, UserError } from '../base/index.ts';
import { type RunOutcome, type RunSummary, type Tally, type UndoOutlook, UNFINISHED } from '../journal/index.ts';
import { JSON_FLAG } from './arguments.ts';
import { CANCELLED_EXIT, type Command, type Context } from './command.ts';
import type { Terminal } from './terminal.ts';

const MAX_LISTED = 50;

function runNumber(words: string[]): number | undefined {
  if (words.length === 0) return undefined;
  if (words.length > 1 || !/^\d{1,9}$/.test(words[0]!)) {
    throw new UserError(`"${words.join(' ')}" is not a run's number. "cartwright history" lists them.`);
  }
  return Number(words[0]);
}

export function describeTally({ written, writtenBytes, renamed, removed, failed, skipped }: Tally): string {
  const parts = [
    written && `${countOf(written, 'file')} written (${formatBytes(writtenBytes)})`,
    renamed && `${countOf(renamed, 'file')} moved`,
    removed && `${countOf(removed, 'file')} removed`,
    skipped && `${skipped} done by a later run`,
    failed && `${failed} failed`,
  ];
  return parts.filter(Boolean).join(', ') || 'nothing changed';
}

function listProblems(terminal: Terminal, label: string, problems: readonly Problem[]): void {
  for (const { path, reason } of problems.slice(0, MAX_LISTED)) terminal.warn(`${label}: ${path}: ${reason}`);
  if (problems.length > MAX_LISTED) terminal.warn(`… and ${problems.length - MAX_LISTED} more; --json lists them all.`);
}

/** Tells how a sort, or the rest of one, went. Gives the exit code. */
export function reportRun(
  { id, state, tally, problems, isLost }: RunOutcome,
  terminal: Terminal,
  quiet: boolean,
): number {
  listProblems(terminal, 'error', problems);
  if (id !== undefined && !quiet) {
    terminal.print(`Run ${id}: ${describeTally(tally)}. "cartwright undo ${id}" takes it back.`);
    if (tally.keptFiles > 0) {
      terminal.print(
        `Undo keeps ${countOf(tally.keptFiles, 'file')} (${formatBytes(tally.keptBytes)}); "cartwright history empty" frees that.`,
      );
    }
  }
  if (state !== 'done')
    terminal.warn(id === undefined ? 'Nothing was changed.' : `"cartwright resume ${id}" does the rest.`);
  return state === 'stopped' && !isLost ? CANCELLED_EXIT : state === 'done' ? 0 : 1;
}

function describeOutlook({ reversible, lost, unreachable, staying }: UndoOutlook): string {
  const sentences = [
    reversible > 0 ? `${countOf(reversible, 'change')} can still be undone.` : 'Nothing can be undone.',
    lost.length > 0 && `${countOf(lost.length, 'file')} cannot come back, as what undo kept was emptied.`,
    unreachable.length > 0 && `${countOf(unreachable.length, 'file')} can come back only with the drive connected.`,
    staying.length > 0 && `${countOf(staying.length, 'file')} made from those will stay.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

function previewUndo(id: number | undefined, { services, terminal, flags }: Context): number {
  const outlook = services.journal.undoOutlook(id);
  if (flags.json) {
    terminal.json(outlook);
    return 0;
  }
  for (const kind of ['lost', 'unreachable', 'staying'] as const)
    for (const file of outlook[kind]) terminal.print(`${kind.padEnd(12)}${file}`);
  terminal.print(`Run ${outlook.id}: ${describeOutlook(outlook)}\nThis was a dry run: nothing was changed.`);
  return 0;
}

/** Undoes a run, and tells how that went. Gives the exit code. */
async function undoRun(given: number | undefined, { services, terminal, flags }: Context): Promise<number> {
  const { journal, library } = services;
  const outcome = await library.droppingVanished(() => journal.undo(given, services.fileWork(terminal.job)));
  const { id, state, problems, isLost } = outcome;
  listProblems(terminal, 'left alone', problems);
  let ending = `Stopped. "cartwright undo ${id}" goes on from here.`;
  if (state === 'undone') ending = `Run ${id} is undone.`;
  if (state === 'partly-undone') {
    const left = journal.undoOutlook(id);
    const { lost, staying } = left;
    const sentences = [
      `Run ${id} is undone, except for ${countOf(problems.length, 'file')}.`,
      lost.length > 0 && `${countOf(lost.length, 'file')} cannot come back, as what undo kept was emptied.`,
      staying.length > 0 && `${countOf(staying.length, 'file')} stayed, having no original any more.`,
      left.reversible + left.unreachable.length > 0 &&
        `"cartwright undo ${id}" tries ${lost.length > 0 ? 'the others' : 'those'} again.`,
    ];
    ending = sentences.filter(Boolean).join(' ');
  }
  if (flags.json) terminal.json(outcome);
  else terminal.print(ending);
  return state === 'undone' || state === 'partly-undone' ? 0 : isLost ? 1 : CANCELLED_EXIT;
}

function offerFor({ id, title, state, isOpen }: RunSummary): string {
  const finishing = isOpen ? '' : `"cartwright resume ${id}" will finish it, `;
  return state === 'interrupted'
    ? `Run ${id} (${title}) was interrupted. Nothing is lost: ${finishing}"cartwright undo ${id}" will undo it.`
    : `The undo of run ${id} (${title}) was interrupted. Nothing is lost: "cartwright undo ${id}" will finish it.`;
}

/** Asks about runs whose process died. Where nobody can answer, it says what to type. */
export async function offerRecovery(context: Context, mayAsk: boolean): Promise<void> {
  const { services, terminal } = context;
  const { journal } = services;
  for (const run of journal.runs().filter(({ state }) => UNFINISHED.includes(state))) {
    terminal.warn(offerFor(run));
    if (!mayAsk || !terminal.isInteractive) continue;
    const canFinish = run.state === 'interrupted' && !run.isOpen;
    const answer = await terminal.ask(`${canFinish ? '[f]inish it, ' : ''}[u]ndo it, or [l]eave it?`);
    if (answer === 'f' && canFinish) reportRun(await services.resume(run.id, terminal.job), terminal, false);
    else if (answer === 'u') await undoRun(run.id, context);
    else if (answer === 'l') await services.dismiss(run.id, terminal.job);
  }
}

/** A line for each of `runs` that undo can no longer take back whole. */
function afterEmptying(runs: readonly RunSummary[], { services: { journal } }: Context): string[] {
  return runs.flatMap(({ id, state }) => {
    const outlook =
      state === 'undone' || state === 'running' || state === 'undoing' ? undefined : journal.undoOutlook(id);
    return outlook?.lost.length ? `Run ${id}: ${describeOutlook(outlook)}` : [];
  });
}

export const history: Command = {
  usage: {
    'history [RUN]': 'List the runs, or the failures of one',
    'history empty [RUN]': 'Delete for good what undo keeps, for one run or all',
  },
  flags: JSON_FLAG,
  async run(context) {
    const { words, flags, services, terminal } = context;
    if (words[0] === 'empty') {
      const keeping = services.journal.runs().filter(({ tally }) => tally.keptFiles > 0);
      const freed = await services.journal.empty(runNumber(words.slice(1)), services.fileWork(terminal.job));
      if (flags.json) terminal.json({ freed });
      else terminal.print([`Freed ${formatBytes(freed)}.`, ...afterEmptying(keeping, context)].join('\n'));
      return 0;
    }
    const id = runNumber(words);
    const failures = id === undefined ? undefined : services.journal.failures(id);
    const runs = services.journal.runs().filter((run) => id === undefined || run.id === id);
    await offerRecovery(context, false);
    if (flags.json) terminal.json(runs.map((run) => ({ ...run, failures })));
    else if (runs.length === 0) terminal.print('No runs yet.');
    for (const { id, started, state, title, tally, command } of flags.json ? [] : runs) {
      const kept = tally.keptFiles > 0 ? `; undo keeps ${formatBytes(tally.keptBytes)}` : '';
      const when = new Date(started).toLocaleString('sv').slice(0, 16);
      terminal.print(
        `${String(id).padStart(4)}  ${when}  ${state.replace('-', ' ').padEnd(13)} ${title}: ${describeTally(tally)}${kept}`,
      );
      for (const line of failures ? [command, ...failures] : []) terminal.print(`      ${line}`);
    }
    return 0;
  },
};

export const undo: Command = {
  usage: { 'undo [RUN]': 'Reverse a run (default: the last)' },
  flags: {
    ...JSON_FLAG,
    dryRun: { type: 'switch', initial: false, about: 'Say what can still come back, and change nothing', short: 'n' },
  },
  run: async (context) => (context.flags.dryRun ? previewUndo : undoRun)(runNumber(context.words), context),
};

export const resume: Command = {
  usage: { 'resume [RUN]': 'Finish a run that was interrupted, cancelled or had failures' },
  flags: JSON_FLAG,
  async run({ words, flags, services, terminal }) {
    const outcome = await services.library.droppingVanished(() => services.resume(runNumber(words), terminal.job));
    if (flags.json) terminal.json(outcome);
    return reportRun(outcome, terminal, !!flags.json);
  },
};
