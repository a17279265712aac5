import path from 'node:path';

import { hasStamp, occupantOf, type Source, sourcesOf } from '../../files/index.ts';
import type { UndoOutlook } from '../executor.ts';
import { gamesOf, isOfGames } from '../operations.ts';
import type { Run, Step } from '../records.ts';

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
