import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';

import type { RunOutcome, RunSummary } from '../../src-preload/contract.ts';
import { useJobs } from '../jobs/jobs.ts';
import { bridge, call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import { bytes, count, number } from '../ui/format.ts';

export function describeTally(tally: RunSummary['tally']): string {
  const { written, writtenBytes, renamed, removed, skipped, failed } = tally;
  const parts = [
    written && `${count(written, 'file')} written (${bytes(writtenBytes)})`,
    renamed && `${count(renamed, 'file')} moved`,
    removed && `${count(removed, 'file')} removed`,
    skipped && `${number(skipped)} done by a later run`,
    failed && `${number(failed)} failed`,
  ];
  return parts.filter(Boolean).join(', ') || 'No file was changed';
}

export const useRuns = defineStore('runs', () => {
  const app = useApp();
  const all = shallowRef<RunSummary[]>();
  const failure = shallowRef('');
  /** Files that went wrong, or that an undo left alone. */
  const details = shallowRef<{ title: string; text: string; lines: string[] }>();

  /** The run whose files are shown. */
  const openedId = shallowRef<number>();
  const opened = computed(() => all.value?.find(({ id }) => id === openedId.value));
  /** Counts the times that a run was undone, finished or emptied. A result on a screen may be untrue after each. */
  const revision = shallowRef(0);

  async function refresh(): Promise<void> {
    try {
      all.value = await call('runs');
      failure.value = '';
    } catch (error) {
      failure.value = (error as Error).message;
    }
  }
  bridge.on('historyChanged', refresh);
  // The command line may have run meanwhile.
  window.addEventListener('focus', refresh);
  void refresh();
  useJobs().onEnded(({ operation }) => {
    if (['undo', 'resume', 'emptyUndo'].includes(operation)) revision.value++;
  });
  // An undo on the command line is no job of this app's.
  watch(
    () => all.value?.filter(({ state }) => state.endsWith('undone')).length,
    (_, before) => before !== undefined && revision.value++,
  );

  function report({ problems, state }: RunOutcome, success: string, title: string, text: string): void {
    if (problems.length > 0)
      details.value = { title, text, lines: problems.map(({ path, reason }) => `${path}: ${reason}`) };
    else if (state === 'done' || state === 'undone') app.notify(success);
  }

  async function undo(id: number): Promise<void> {
    const outcome = await call('undo', id);
    const left = outcome.state === 'partly-undone' ? await call('undoOutlook', id) : undefined;
    const isFinal = !!left?.lost.length && left.reversible + left.unreachable.length === 0;
    const remedy = isFinal ? 'These depend on files that undo no longer keeps.' : 'You can undo again to retry these.';
    const text = `Everything else is as it was before the run. ${remedy}`;
    report(outcome, 'The run is undone.', 'Some files were left alone', text);
  }

  async function resume(id: number): Promise<void> {
    report(
      await call('resume', id),
      'The run is finished.',
      'Some files could not be written',
      'Their originals are untouched.',
    );
  }

  async function showFailures(id: number): Promise<void> {
    details.value = { title: 'What failed', text: 'The originals are untouched.', lines: await call('failures', id) };
  }

  async function empty(size: number, id?: number): Promise<void> {
    const text = `This frees ${bytes(size)} by deleting the archives that were unpacked and the files that were replaced, removed or cleaned. Undo can then no longer bring them back.`;
    if (!(await app.confirm({ title: 'Delete what undo keeps?', text, yes: 'Delete for good', isDangerous: true })))
      return;
    app.notify(`Freed ${bytes(await call('emptyUndo', id))}.`);
  }

  return { all, failure, details, openedId, opened, revision, refresh, undo, resume, showFailures, empty };
});
