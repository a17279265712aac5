import { UserError } from '../base/index.ts';
import { writeWhole } from '../files/index.ts';
import {
  type Flag,
  FLAGS,
  type Preview,
  previewOf,
  profileNamed,
  profileOptions,
  readOptions,
  VERBS,
  writingVerb,
} from '../sorter/index.ts';
import { JSON_FLAG } from './arguments.ts';
import type { Command, Context } from './command.ts';
import { offerRecovery, reportRun } from './history.ts';
import { cleanLines, planLines, savingLines, summaryLines, warningLines } from './sort-text.ts';

export const RUN_FLAGS = {
  dryRun: { type: 'switch', initial: false, about: 'Show the plan and change nothing', short: 'n' },
  yes: { type: 'switch', initial: false, about: 'Let clean take most of a folder without asking', short: 'y' },
  profile: { type: 'text', initial: '', about: "Start from one of the app's profiles; verbs and flags given here win" },
  ...JSON_FLAG,
  verbose: { type: 'switch', initial: false, about: 'List every file', short: 'v' },
  debugLog: { type: 'path', initial: '', about: 'Write the options, the whole plan and the outcome to this file' },
} satisfies Record<string, Flag>;

async function confirmSweeps({ sweeps }: Preview, { terminal, flags }: Context): Promise<void> {
  if (flags.yes || sweeps.length === 0) return;
  const text = sweeps
    .map(({ folder, taken, total }) => `${folder}: clean would take ${taken} of its ${total} files.`)
    .join('\n');
  if (terminal.isInteractive && (await terminal.ask(`${text}\nUndo will keep them. Go on? [y/N]`)) === 'y') return;
  throw new UserError(`${text}\nNothing was changed. See them with --dry-run, and add --yes if that is what you want.`);
}

async function run(context: Context): Promise<number> {
  const { words, services, terminal } = context;
  const { dryRun, yes, json, verbose, debugLog, profile, ...flags } = context.flags;
  const named = profile ? profileNamed(services.settings.read(), String(profile)) : undefined;
  const stored = named ? profileOptions(named) : { verbs: [] };
  const options = readOptions({ ...stored, ...flags, verbs: words.length > 0 ? words : stored.verbs });
  await offerRecovery(context, !dryRun && !json && !yes);

  const planning = { ...terminal.job, mayRunMame: true, profile: named?.name };
  const sort = await services.planSort(options, planning);
  const preview = previewOf(sort);
  const writes = !!writingVerb(options) || options.verbs.includes('playlist');
  const show = (lines: string[], where: 'print' | 'warn' = 'print'): void => {
    if (lines.length > 0 && !(json && where === 'print')) terminal[where](lines.join('\n'));
  };
  show(warningLines(preview, !!verbose), 'warn');
  if (dryRun || verbose) show(planLines(preview));
  if (dryRun || verbose || options.cleanDryRun) show(cleanLines(preview));
  show(summaryLines(preview, writes));

  try {
    if (dryRun) {
      for (const { path, reason } of preview.obstacles) terminal.warn(`error: ${path}: ${reason}`);
      for (const { folder, taken, total } of preview.sweeps)
        terminal.warn(`note: ${folder}: cleaning ${taken} of ${total} files needs --yes.`);
      show(['This was a dry run: nothing was changed.']);
      if (json) terminal.json({ plan: preview });
      return preview.obstacles.length > 0 ? 1 : 0;
    }
    await confirmSweeps(preview, context);
    const outcome = await services.applySort(sort, terminal.job);
    if (json) terminal.json({ plan: preview, run: outcome });
    show(outcome.reports.map((file) => `Wrote ${file}`));
    const failedTest =
      options.verbs.includes('test') && !writingVerb(options) && preview.leftOut.some(({ kind }) => kind === 'damaged');
    const exitCode = reportRun(outcome, terminal, !!json);
    show(savingLines(outcome));
    return exitCode || Number(failedTest);
  } finally {
    if (debugLog) {
      const lines = [
        preview.command,
        JSON.stringify({ versions: process.versions, options }),
        ...planLines(preview),
        ...terminal.transcript,
      ];
      writeWhole(String(debugLog), [`${lines.join('\n')}\n`]);
    }
  }
}

export const sort: Command = { usage: VERBS, flags: { ...FLAGS, ...RUN_FLAGS }, run };
