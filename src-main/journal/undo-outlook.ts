import path from 'node:path';

import { hasStamp, occupantOf, type Source, sourcesOf } from '../files/index.ts';
import type { DriveOperation } from './drive.ts';
import { gamesOf, isOfGames } from './operations.ts';
import type { Run, Step } from './records.ts';

/** What undoing a run can still do, as far as that depends on the files that undo keeps. */
export interface UndoOutlook {
  /** How many of the run's changes can be reversed. */
  reversible: number;
  /** Files that the run removed or replaced, and that are no longer kept. */
  lost: string[];
  /** Files that the run removed or replaced, and that are kept on a drive that is not connected. */
  unreachable: string[];
  /** Files that the run made from lost or unreachable ones. They stay, being the only copies, and so does the rest of their game. */
  staying: string[];
}

/** Whether the drive of a kept file is connected. The file lies three levels below the home or a run's root. */
export const isKeepReachable = (kept: string): boolean => !!occupantOf(path.resolve(kept, '../../..'));

function isOriginalMissing({ operation, result: { kept } }: Step): boolean {
  if (!kept || occupantOf(kept)) return false;
  // The user may have put it back.
  return !(operation.kind === 'remove' && hasStamp(operation.path, operation.stamp));
}

export function outlookOf(run: Run): UndoOutlook {
  const outlook: UndoOutlook = { reversible: 0, lost: [], unreachable: [], staying: [] };
  const steps = run.steps.filter(({ state, operation }) => state === 'done' && operation.kind !== 'prune');
  const missing = new Set(steps.filter(isOriginalMissing).map(({ operation }) => operation.path));
  const isOnlySource = (source: Source): boolean =>
    [source, ...(source.spares ?? [])].every((one) => missing.has(one.path));
  const stayingGames = gamesOf(steps.filter((step) => step.operation.kind === 'remove' && isOriginalMissing(step)));
  for (const step of steps) {
    const { operation, result } = step;
    if (isOriginalMissing(step)) outlook[isKeepReachable(result.kept!) ? 'lost' : 'unreachable'].push(operation.path);
    else if (operation.kind === 'write' && sourcesOf(operation.content).some(isOnlySource))
      outlook.staying.push(operation.path);
    else if (operation.kind !== 'remove' && isOfGames(step, stayingGames)) outlook.staying.push(operation.path);
    else outlook.reversible++;
  }
  return outlook;
}

/** From the records alone, so that no MiSTer is needed. */
export function outlookOnDrive(run: Run<DriveOperation>): UndoOutlook {
  const steps = run.steps.filter(({ state, operation }) => state === 'done' && operation.kind !== 'folder');
  const lost = steps.filter(({ result }) => result.isEmptied).map(({ operation }) => operation.path);
  return { reversible: steps.length - lost.length, lost, unreachable: [], staying: [] };
}
