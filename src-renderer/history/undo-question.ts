import type { UndoOutlook } from '../../src-preload/contract.ts';
import { count } from '../ui/format.ts';

/** What the question before an undo says can still come back, and the files that cannot. */
export function describeOutlook(outlook: UndoOutlook): { text: string; lines: string[] } {
  const { reversible, lost, unreachable, staying } = outlook;
  if (lost.length + unreachable.length === 0)
    return { text: 'Undo puts everything back, but leaves alone any file that has changed since.', lines: [] };
  const sentences = [
    lost.length > 0 && `${count(lost.length, 'file')} cannot come back, because what undo kept has been emptied.`,
    unreachable.length > 0 && `${count(unreachable.length, 'file')} can come back only with the drive connected.`,
    staying.length > 0 && `${count(staying.length, 'file')} made from those will stay, being the only copy.`,
    reversible > 0 ? `${count(reversible, 'other change')} can still be undone.` : 'Nothing else is left to undo.',
  ];
  const lines = [
    ...lost.map((file) => `Cannot come back: ${file}`),
    ...unreachable.map((file) => `Its drive is not connected: ${file}`),
    ...staying.map((file) => `Stays: ${file}`),
  ];
  return { text: sentences.filter(Boolean).join(' '), lines };
}
