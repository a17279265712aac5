import { defineStore } from 'pinia';
import { computed, type ComputedRef, onScopeDispose, shallowRef } from 'vue';

import type { Job } from '../../src-preload/contract.ts';
import { bridge, call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';

type Operations = Job['operation'][];
type JobTest = (job: Job) => boolean;

/** The code that starts one of these reports its result or its error, on any screen. */
const SELF_REPORTING: Operations = ['undo', 'resume', 'emptyUndo', 'downloadDats', 'fetchArtwork'];

const isActive: JobTest = ({ state }) => state === 'waiting' || state === 'running';

/** Mirrors the runtime's jobs, and raises a notice for one that ends while no screen shows it. */
export const useJobs = defineStore('jobs', () => {
  const app = useApp();
  const all = shallowRef<Job[]>([]);
  const active = computed(() => all.value.filter(isActive));
  const finished = computed(() => all.value.filter((job) => !isActive(job)));
  const screenTests = new Set<JobTest>();
  const listeners = new Set<(job: Job) => unknown>();

  function announce(job: Job): void {
    if (job.state === 'cancelled' || job.hasOwnNotices || SELF_REPORTING.includes(job.operation)) return;
    if ([...screenTests].some((shows) => shows(job))) return;
    app.show({ title: job.title, text: job.message ?? '', isProblem: job.state === 'failed' });
  }

  function update(fresh: Job[]): void {
    const known = new Set(finished.value.map(({ id }) => id));
    all.value = fresh;
    for (const job of finished.value) {
      if (known.has(job.id) || job.ended! < performance.timeOrigin) continue;
      announce(job);
      for (const listener of listeners) listener(job);
    }
  }
  bridge.on('jobs', update);
  void call('jobs').then(update);

  /** Calls `listener` with each job that ends, for as long as the calling component or store lives. */
  function onEnded(listener: (job: Job) => unknown): void {
    listeners.add(listener);
    onScopeDispose(() => listeners.delete(listener));
  }

  /** Raises no notice for the jobs that pass `test`, for as long as the calling component lives. */
  function showResultsOf(test: JobTest): void {
    screenTests.add(test);
    onScopeDispose(() => screenTests.delete(test));
  }

  return { active, finished, onEnded, showResultsOf };
});

/**
 * Gives the job under way that a screen shows: one of `operations` that passes `test`. While `showsResult`, the screen
 * also shows how it ends, so there is no notice.
 */
export function useJob(
  operations: Operations,
  { test = () => true, showsResult = () => true }: { test?: JobTest; showsResult?: () => boolean } = {},
): ComputedRef<Job | undefined> {
  const jobs = useJobs();
  const matches: JobTest = (job) => operations.includes(job.operation) && test(job);
  jobs.showResultsOf((job) => matches(job) && showsResult());
  return computed(() => jobs.active.find(matches));
}
