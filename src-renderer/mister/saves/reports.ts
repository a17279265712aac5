import type { Result } from '../../../src-preload/contract.ts';
import { baseName, count, number } from '../../ui/format.ts';

/** How a backup or a restore went, in words. */
export interface SavesReport {
  text: string;
  lines: string[];
  isProblem: boolean;
}

const sentences = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(' ');

export function backupReport({ stored, unchanged, problems, core }: Result<'backUpSaves'>): SavesReport {
  return {
    text: sentences(
      stored.length + unchanged + problems.length === 0
        ? 'There are no saves on the card yet.'
        : `${count(stored.length, 'save')} backed up, ${number(unchanged)} unchanged.`,
      problems.length > 0 && `${number(problems.length)} could not be backed up.`,
      core && `${core} is running: progress that it has not yet written to the card is not in this backup.`,
    ),
    lines: problems.map(({ path, reason }) => `${path}: ${reason}`),
    isProblem: problems.length > 0,
  };
}

export function restoreReport({ restored, unchanged, conflicts, problems, run }: Result<'restoreSaves'>): SavesReport {
  return {
    text: sentences(
      `${count(restored.length, 'save')} restored${unchanged > 0 ? `, ${number(unchanged)} already the same` : ''}.`,
      conflicts.length > 0 && `${number(conflicts.length)} had changed since the last backup, so both are kept.`,
      run?.id !== undefined && (run.state === 'done' ? 'History can undo this.' : 'History can finish or undo this.'),
    ),
    lines: [
      ...problems.map(({ path, reason }) => `${path}: ${reason}`),
      ...conflicts.map(({ path, keptAs }) => `${baseName(path)}: what the MiSTer had is now version ${keptAs}`),
    ],
    isProblem: problems.length > 0,
  };
}
