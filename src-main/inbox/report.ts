import path from 'node:path';

import { countOf, type Problem } from '../base/index.ts';
import { sourcesOf } from '../files/index.ts';
import type { Operation } from '../journal/index.ts';
import type { SortPlan } from '../sorter/index.ts';
import { digestOf } from './memory.ts';
import type { InboxLine, InboxReport } from './model.ts';

function originsOf(operation: Operation): string[] {
  if (operation.kind === 'rename') return [operation.from];
  return operation.kind === 'write' ? sourcesOf(operation.content).map((source) => source.path) : [];
}

/** What the operations that were carried out have sorted and removed. The original of a sorted file is not "removed". */
export function changedFiles(sort: SortPlan, done: readonly Operation[]): Pick<InboxReport, 'sorted' | 'removed'> {
  const cleaned = new Set(sort.cleaning.files.map((file) => file.path));
  const origins = new Set(done.flatMap(originsOf));
  const sorted: InboxLine[] = [];
  const removed: InboxLine[] = [];
  for (const operation of done) {
    const { kind, path: file } = operation;
    const [origin] = originsOf(operation);
    if (kind === 'rename' && cleaned.has(origin!)) {
      removed.push({ path: origin!, detail: `Cleaned from the destination, and moved to ${file}` });
    } else if (kind === 'write' || kind === 'rename') {
      sorted.push({ path: file, detail: origin ? `From ${origin}` : 'Written for its game' });
      if (kind === 'write' && operation.replaces) removed.push({ path: file, detail: 'Replaced; undo keeps it' });
    } else if (kind === 'remove' && cleaned.has(file)) {
      removed.push({ path: file, detail: 'Cleaned from the destination; undo keeps it' });
    } else if (kind === 'remove' && !origins.has(file)) {
      removed.push({ path: file, detail: `The destination has it as ${operation.copies[0]?.at.path}` });
    }
  }
  return { sorted, removed };
}

/** The failures of a run. An original that stays because its copy failed is not one more. */
export function failedFiles({ plan }: SortPlan, problems: readonly Problem[]): InboxLine[] {
  const failed = new Set(problems.map((problem) => problem.path));
  const unwritten = plan.operations.filter(({ kind, path }) => kind === 'write' && failed.has(path));
  const staying = new Set(unwritten.flatMap((write) => originsOf(write).filter((file) => file !== write.path)));
  return problems.filter(({ path }) => !staying.has(path)).map(({ path, reason }) => ({ path, detail: reason }));
}

/**
 * The inputs that were not sorted and are not among the `reported`, and all that count as reported from now on. With
 * no `reported`, the games that the destination has already are no news.
 */
export function newlySkipped(
  sort: SortPlan,
  done: readonly Operation[],
  reported: readonly string[] | undefined,
): { skipped: InboxLine[]; reported: string[] } {
  const before = new Set(reported);
  const now = new Set<string>();
  const gone = new Set(done.flatMap((operation) => (operation.kind === 'remove' ? operation.path : [])));
  const skipped: InboxLine[] = [];
  const note = (file: string, kind: string, detail?: string): void => {
    const digest = digestOf(file, kind);
    if (detail && !before.has(digest) && !now.has(digest)) skipped.push({ path: file, detail });
    now.add(digest);
  };
  for (const { path: file, entry, kind, game, reason } of sort.leftOut) {
    if (!gone.has(file)) note(entry ? path.join(file, entry) : file, kind, game ? `${game}: ${reason}` : reason);
  }
  const inputs = new Set(sort.inputs.map((file) => file.path));
  for (const [output, fate] of sort.fates) {
    for (const { path: file } of fate === 'declined' ? [] : sourcesOf(output.content)) {
      if (!inputs.has(file) || gone.has(file) || fate === 'rename') continue;
      const isNews = reported && fate === 'present' && file !== output.path;
      note(file, 'present', isNews ? `The destination has it as ${output.path}` : undefined);
    }
  }
  return { skipped, reported: [...now] };
}

/** The words of a report's notice; empty if there is nothing to tell. */
export function summaryOf({ profile, sorted, skipped, removed, failed }: InboxReport): string {
  const sentences = [
    sorted.length > 0 && `${countOf(sorted.length, 'new file')} sorted.`,
    skipped.length > 0 && `${countOf(skipped.length, 'file')} skipped.`,
    removed.length > 0 && `${countOf(removed.length, 'file')} removed.`,
    failed.length > 0 && `${countOf(failed.length, 'file')} failed, and will be tried again.`,
  ].filter(Boolean);
  return sentences.length > 0 ? `${profile}: ${sentences.join(' ')}` : '';
}
