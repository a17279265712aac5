import { hasStamp, occupantOf, sourcesOf } from '../files/index.ts';
import type { InputFile } from './model.ts';
import type { SortPlan } from './plan.ts';

/** The room that a run's new CHDs take, beside the room that their originals took. */
export interface ChdSaving {
  discs: number;
  originalBytes: number;
  chdBytes: number;
  /** The part of `originalBytes` that is still among the inputs. Undo keeps the rest. */
  bytesInInput: number;
}

/** The bytes of a file that `used` bytes of its contents account for: an archive may hold other games too. */
function shareOf({ size, facts }: InputFile, used: number): number {
  const entries = facts.archive?.entries ?? [];
  const unpacked = entries.reduce((sum, entry) => sum + entry.size, 0);
  return unpacked > used ? Math.round((size * used) / unpacked) : size;
}

/** Measures on the disk what converting to CHD has saved. Call it after the run; undefined if that made no CHD. */
export function chdSavingOf({ plan, inputs, options }: SortPlan): ChdSaving | undefined {
  if (!options.convertToChd) return undefined;
  const saving: ChdSaving = { discs: 0, originalBytes: 0, chdBytes: 0, bytesInInput: 0 };
  const usedEntries = new Map<string, Map<string, number>>();
  for (const operation of plan.operations) {
    if (operation.kind !== 'write' || operation.content.kind !== 'chd') continue;
    const written = occupantOf(operation.path);
    const isOldFile = operation.replaces && hasStamp(operation.path, operation.replaces);
    if (!written?.isFile() || isOldFile) continue;
    saving.discs++;
    saving.chdBytes += written.size;
    for (const { path, entry, size } of sourcesOf(operation.content))
      usedEntries.set(path, (usedEntries.get(path) ?? new Map<string, number>()).set(entry?.name ?? '', size));
  }
  for (const file of inputs) {
    const sizes = usedEntries.get(file.path)?.values();
    if (!sizes) continue;
    const used = [...sizes].reduce((sum, size) => sum + size, 0);
    const bytes = shareOf(file, used);
    saving.originalBytes += bytes;
    if (hasStamp(file.path, file)) saving.bytesInInput += bytes;
  }
  return saving.discs > 0 ? saving : undefined;
}
