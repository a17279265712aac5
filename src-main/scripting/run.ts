import path from 'node:path';

import { FileError, UserError } from '../base/index.ts';
import { canonical, statOf } from '../files/index.ts';
import { type Drive, type Journal, localDrive, type RunOutcome, type FileWorkContext } from '../journal/index.ts';
import { quote } from '../sorter/index.ts';
import { FileCommands } from './file-commands.ts';
import { type ScriptConsole, type Failure, Interpreter } from './interpreter.ts';
import { type CardScript, type Mmc, type MmcFolders, MMCS, PARTITIONS } from './language.ts';
import { Roots } from './roots.ts';

/** What a script runs on. */
export interface ScriptCard {
  drive: Drive;
  /** The drive's path for `sd:/`. */
  sd: string;
  /** Folders of this machine, so a card on another drive has none. */
  mmc?: MmcFolders;
  /** The MiSTer's name, if it is one of the settings. */
  name?: string;
}

export interface ScriptOutcome {
  ending: 'finished' | 'cancelled' | 'stopped';
  /** Why it was stopped. */
  problem?: string;
  failures: Failure[];
  /** It has an `id` only if something was changed. */
  run: RunOutcome;
}

export interface ScriptRequest {
  script: CardScript;
  file: string;
  card: ScriptCard;
  scriptConsole: ScriptConsole;
}

const folderAt = (given = ''): string => (given && statOf(canonical(given))?.isDirectory() ? canonical(given) : '');

/** Keeps the MMC folders that exist. One that is away counts as not set, so that a script can ask `$EMUMMC$`. */
function reachable(mmc?: MmcFolders): MmcFolders {
  const foldersOf = (name: Mmc): MmcFolders[Mmc] => ({
    system: folderAt(mmc?.[name].system),
    user: folderAt(mmc?.[name].user),
  });
  return { sysmmc: foldersOf('sysmmc'), emummc: foldersOf('emummc') };
}

export function folderAsCard(folder: string, mmc: MmcFolders): ScriptCard {
  const sd = folderAt(folder);
  if (!sd) throw new FileError(folder, 'no such folder; check that the card is mounted');
  return { drive: localDrive(), sd, mmc };
}

/** Runs a script as one run of the journal. What it has changed stays, however it ends, until that run is undone. */
export async function runCardScript(
  { script, file, card, scriptConsole }: ScriptRequest,
  { journal, home }: { journal: Journal; home: string },
  fileWork: FileWorkContext,
): Promise<ScriptOutcome> {
  const { drive, sd } = card;
  const { signal } = fileWork;
  const mmc = reachable(card.mmc);
  const all = [...new Set([sd, ...MMCS.flatMap((name) => PARTITIONS.flatMap((part) => mmc[name][part] || []))])];
  const roots = new Roots(drive, sd, all, drive.address.kind === 'local' ? home : undefined);
  const unmountable = card.mmc
    ? 'has no folder, or it cannot be reached; set one among the MMC folders'
    : 'has no folder when a script runs on a MiSTer';
  const outcome: Omit<ScriptOutcome, 'run'> = { ending: 'finished', failures: [] };

  const where = drive.address.kind === 'local' ? ['--sd', sd] : ['--device', drive.address.id];
  const words = ['cartwright', 'script', 'run', file, ...where];
  const command = words.map((word) => quote(word, process.platform === 'win32')).join(' ');
  const heading = { title: `Script ${path.basename(file)}${card.name ? ` on ${card.name}` : ''}`, command, roots: all };
  const run = await journal.openRun(drive, heading, fileWork, async (open) => {
    const files = new FileCommands(drive, roots, (operation) => open.do(operation), signal);
    const interpreter = new Interpreter(script, { files, roots, mmc, unmountable, scriptConsole, signal });
    outcome.failures = interpreter.failures;
    try {
      await interpreter.run();
    } catch (error) {
      if (signal?.aborted) outcome.ending = 'cancelled';
      else if (error instanceof UserError) {
        outcome.ending = 'stopped';
        outcome.problem = error.message;
      } else throw error;
    }
  });
  return { ...outcome, run };
}
