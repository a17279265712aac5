import { countOf, formatBytes, UserError } from '../../base/index.ts';
import { Backups, backUpSaves, restoreSaves, savesLike } from '../../mister/index.ts';
import type { Command, Context } from '../command.ts';
import { reportRun } from '../history.ts';
import { openDevice } from '../device.ts';

type Action = (context: Context, words: string) => Promise<number>;

const backup: Action = async (context, words) => {
  const { services, flags, terminal } = context;
  if (words) throw new UserError('A backup takes every save. Name a MiSTer with --device.');
  const outcome = await backUpSaves(services.home, await openDevice(context), terminal.job);
  const { stored, unchanged, folder, problems, core } = outcome;
  for (const { path, reason } of problems) terminal.warn(`not backed up: ${path}: ${reason}`);
  if (core)
    terminal.warn(`${core} is running. Progress that it has not yet written to the card is not in this backup.`);
  if (flags.json) terminal.json(outcome);
  else terminal.print(`${countOf(stored.length, 'save')} backed up, ${unchanged} unchanged, in ${folder}.`);
  return problems.length > 0 ? 1 : 0;
};

const list: Action = async (context, words) => {
  const { services, flags, terminal } = context;
  const backups = flags.from
    ? Backups.named(services.home, flags.from as string)
    : Backups.of(services.home, flags.card ? await openDevice(context) : services.misters.find(flags.device as string));
  const all = backups.list();
  const saves = words ? savesLike(all.saves, words) : all.saves;
  if (flags.json) terminal.json({ ...all, saves });
  else if (all.saves.length === 0) terminal.warn('No backups yet. "cartwright mister saves backup" makes one.');
  else if (saves.length === 0) terminal.warn(`No backup is named "${words}".`);
  for (const { path, current, versions } of flags.json ? [] : saves) {
    terminal.print(path);
    for (const { number, taken, size, isConflict } of versions) {
      const facts = [new Date(taken).toLocaleString('sv').slice(0, 16), formatBytes(size), isConflict && 'conflict'];
      terminal.print(`  ${number === current ? '*' : ' '} ${number}  ${facts.filter(Boolean).join('  ')}`);
    }
  }
  return 0;
};

const restore: Action = async (context, words) => {
  const { services, flags, terminal } = context;
  if (!words === !flags.all)
    throw new UserError('Write "cartwright mister saves restore SAVE", or "cartwright mister saves restore --all".');
  if (flags.number !== undefined && !/^\d{1,9}$/.test(flags.number as string))
    throw new UserError(
      `"${flags.number as string}" is not a version's number. "cartwright mister saves list" shows them.`,
    );
  const request = {
    save: words || undefined,
    version: flags.number === undefined ? undefined : Number(flags.number),
    from: flags.from as string | undefined,
  };
  const outcome = await restoreSaves(services, await openDevice(context), request, services.fileWork(terminal.job));
  const { restored, unchanged, conflicts, problems, run } = outcome;
  for (const { path, keptAs, file } of conflicts)
    terminal.warn(
      `conflict: ${path} had changed since the last backup. Both are kept: that one is version ${keptAs}, ${file}`,
    );
  for (const { path, reason } of problems) terminal.warn(`error: ${path}: ${reason}`);
  if (flags.json) terminal.json(outcome);
  else terminal.print(`${countOf(restored.length, 'save')} restored, ${unchanged} already the same.`);
  const code = run ? reportRun({ ...run, problems: [] }, terminal, !!flags.json) : 0;
  return problems.length > 0 ? 1 : code;
};

const ACTIONS: Record<string, Action> = { backup, list, restore };

export const saves: Command = {
  usage: {
    'mister saves backup': "Back up the MiSTer's saves and save states",
    'mister saves list [SAVE]': 'List the backups and their versions',
    'mister saves restore SAVE|--all': 'Put saves back, after backing up what they replace',
  },
  flags: {
    all: { type: 'switch', initial: false, about: 'Restore every save' },
    number: { type: 'number', initial: 0, about: 'The version of a save to restore; default: the one marked *' },
    from: { type: 'text', initial: '', about: 'Use the backups of another device, by its name' },
  },
  run(context) {
    const [name = 'list', ...words] = context.words;
    if (!Object.hasOwn(ACTIONS, name))
      throw new UserError(`Unknown command "mister saves ${name}". There are backup, list and restore.`);
    return ACTIONS[name]!(context, words.join(' '));
  },
};
