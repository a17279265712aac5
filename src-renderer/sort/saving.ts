import type { SortOutcome } from '../../src-preload/contract.ts';
import { bytes, count } from '../ui/format.ts';

/** Words the room that a run's CHDs save, and how to get it back. */
export function describeSaving(saving: NonNullable<SortOutcome['chdSaving']>): { title: string; text: string } {
  const { discs, originalBytes, chdBytes, bytesInInput } = saving;
  const sentences = [`${count(discs, 'disc')} took ${bytes(originalBytes)} before, and ${bytes(chdBytes)} as CHD.`];
  if (bytesInInput < originalBytes) {
    sentences.push(
      `The originals are kept for undo. To get their ${bytes(originalBytes - bytesInInput)} back, empty this run in History.`,
    );
  }
  if (bytesInInput > 0) {
    sentences.push(
      `The originals of these discs are still in your ROM folders. To get their ${bytes(bytesInInput)} back, delete them, or sort again with Move and then empty that run in History.`,
    );
  }
  const title = chdBytes < originalBytes ? `CHD saves ${bytes(originalBytes - chdBytes)}` : 'CHD saves no room here';
  return { title, text: sentences.join(' ') };
}
