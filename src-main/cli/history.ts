import { countOf, formatBytes, type Problem, UserError } from '../files/index.ts';
import { type RunOutcome, type RunSummary, type Tally, UNFINISHED } from '../journal/index.ts';
import { JSON_FLAG } from './arguments.ts';
import { CANCELLED_EXIT, type Command, type Context } from './command.ts';
import type { Terminal } from './terminal.ts';

const MOST_LISTED = 50;

function runNumber(words: string[]): number | undefined {
  if (words.length === 0) return undefined;
  if (words.length > 1 || !/^\d{1,9}$/.test(words[0]!)) {
    throw new UserError(`"${words.join(' ')}" is not a run's number. "cartwright history" lists them.`);
  }
  return Number(words[0]);
}

export function describeTally({ written, writtenBytes, renamed, removed, failed }: Tally): string {
  const parts = [
    written && `${countOf(written, 'file')} written (${formatBytes(writtenBytes)})`,
    renamed && `${countOf(renamed, 'file')} moved`,
    removed && `${countOf(removed, 'file')} removed`,
    failed && `${failed} failed`,
  ];
  return parts.filter(Boolean).join(', ') || 'nothing changed';
}

function listProblems(terminal: Terminal, label: string, problems: readonly Problem[]): void {
  for (const { path, reason } of problems.slice(0, MOST_LISTED)) terminal.warn(`${label}: ${path}: ${reason}`);
  if (problems.length > MOST_LISTED)
    terminal.warn(`… and ${problems.length - MOST_LISTED} more; --json lists them all.`);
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

function reportUndo({ id, state, problems, isLost }: RunOutcome, terminal: Terminal, quiet: boolean): number {
  listProblems(terminal, 'left alone', problems);
  const ending = {
    undone: `Run ${id} is undone.`,
    'partly-undone': `Run ${id} is undone, except for ${countOf(problems.length, 'file')}. "cartwright undo ${id}" tries those again.`,
  }[state as string];
  if (!quiet) terminal.print(ending ?? `Stopped. "cartwright undo ${id}" goes on from here.`);
  return ending ? 0 : isLost ? 1 : CANCELLED_EXIT;
}

function offerFor({ id, title, state, isOpen }: RunSummary): string {
  const finishing = isOpen ? '' : `"cartwright resume ${id}" will finish it, `;
  return state === 'interrupted'
    ? `Run ${id} (${title}) was interrupted. Nothing is lost: ${finishing}"cartwright undo ${id}" will undo it.`
    : `The undo of run ${id} (${title}) was interrupted. Nothing is lost: "cartwright undo ${id}" will finish it.`;
}

/** Asks about runs whose process died. Where nobody can answer, it says what to type. */
export async function offerRecovery({ services, terminal }: Context, mayAsk: boolean): Promise<void> {
  const { journal } = services;
  for (const run of journal.runs().filter(({ state }) => UNFINISHED.includes(state))) {
    terminal.warn(offerFor(run));
    if (!mayAsk || !terminal.isInteractive) continue;
    const canFinish = run.state === 'interrupted' && !run.isOpen;
    const answer = await terminal.ask(`${canFinish ? '[f]inish it, ' : ''}[u]ndo it, or [l]eave it?`);
    const tools = services.tools(terminal.watch);
    if (answer === 'f' && canFinish) reportRun(await journal.resume(run.id, tools), terminal, false);
    else if (answer === 'u') reportUndo(await journal.undo(run.id, tools), terminal, false);
    else if (answer === 'l') await journal.dismiss(run.id, tools);
  }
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
      const freed = await services.journal.empty(runNumber(words.slice(1)), services.tools(terminal.watch));
      if (flags.json) terminal.json({ freed });
      else terminal.print(`Freed ${formatBytes(freed)}.`);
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

function onRun(action: 'undo' | 'resume', about: string, report: typeof reportRun): Command {
  return {
    usage: { [`${action} [RUN]`]: about },
    flags: JSON_FLAG,
    async run({ words, flags, services, terminal }) {
      const outcome = await services.library.droppingVanished(() =>
        services.journal[action](runNumber(words), services.tools(terminal.watch)),
      );
      if (flags.json) terminal.json(outcome);
      return report(outcome, terminal, !!flags.json);
    },
  };
}

export const undo = onRun('undo', 'Reverse a run (default: the last)', reportUndo);
export const resume = onRun('resume', 'Finish a run that was interrupted, cancelled or had failures', reportRun);
