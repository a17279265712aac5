import { type Log, UserError } from '../base/index.ts';
import {
  type Change,
  type InputOf,
  type JobName,
  type JobOperation,
  type OperationEvent,
  type OperationName,
  operations,
  type ResultOf,
} from '../operations/index.ts';
import type { Settings } from '../settings/index.ts';
import { JobQueue } from './job-queue.ts';
import type { Job } from './model.ts';
import { OpenPlans } from './open-plans.ts';
import { type CallOptions, Workers } from './workers.ts';

export interface DispatchOptions extends CallOptions {
  /** Called when a job's turn has come. It may throw to keep the job from starting. */
  onStart?(): void;
}

export interface DispatcherHost {
  settings(): Settings;
  onJobs(jobs: Job[]): void;
  onEvent(event: OperationEvent): void;
  onPlansDropped(ids: string[]): void;
  /** An operation has ended, well or not, and may have changed these. */
  onEnded(name: OperationName, changes: readonly Change[]): void;
}

/** Sends a query straight to its worker, and a job through the queue, as their declarations say. */
export class Dispatcher {
  readonly workers: Workers;
  readonly jobs: JobQueue;
  readonly #plans: OpenPlans;
  readonly #host: DispatcherHost;

  constructor(home: string, log: Log, host: DispatcherHost) {
    this.#host = host;
    this.workers = new Workers(home, log);
    this.jobs = new JobQueue(home, log, () => host.onJobs(this.jobs.all));
    this.#plans = new OpenPlans((ids) => {
      // It fails only if the worker has ended, and its plans with it.
      this.workers.call('forgetPlans', ids).catch(() => {});
      host.onPlansDropped(ids);
    });
  }

  call<Name extends OperationName>(
    name: Name,
    input: InputOf<Name>,
    options: DispatchOptions = {},
  ): Promise<ResultOf<Name>> {
    const { kind, changes } = operations[name];
    if (kind === 'job') return this.#runJob(name as JobName, input as never, options) as Promise<ResultOf<Name>>;
    const result = this.workers.call(name, input, options);
    return changes ? result.finally(() => this.#ended(name, changes)) : result;
  }

  #runJob(name: JobName, input: never, { signal, onEvent, onStart }: DispatchOptions): Promise<unknown> {
    const operation = operations[name] as unknown as JobOperation;
    const { worker, hasOwnNotices, planDependsOn, summary, changes = [] } = operation;
    const label = operation.label(input, {
      settings: this.#host.settings(),
      planLabel: (id) => this.#plans.labelOf(id),
    });
    return this.jobs.run({
      job: { ...label, operation: name, hasOwnNotices },
      worker,
      signal,
      summary: summary && ((result) => summary(result, input)),
      work: async (jobSignal, report) => {
        onStart?.();
        if (planDependsOn) this.#plans.dropReplacedBy(label);
        let hasBegun = false;
        const forward = (event: OperationEvent): void => {
          hasBegun = true;
          if (event.kind === 'progress') report({ phase: event.phase, progress: event.progress });
          else this.#host.onEvent(event);
          onEvent?.(event);
        };
        let madeNoRun = false;
        try {
          const result: unknown = await this.workers.call(name, input, { signal: jobSignal, onEvent: forward });
          if (planDependsOn)
            this.#plans.add((result as { planId: string }).planId, { label, dependsOn: planDependsOn });
          madeNoRun = !!summary && summary(result, input)?.run === undefined;
          return result;
        } catch (error) {
          // It refused to start, so a preview can be applied once the cause is mended.
          madeNoRun = !hasBegun && error instanceof UserError;
          throw error;
        } finally {
          // Before the next job's turn, which must not apply a plan that this one has outdated.
          this.#ended(name, madeNoRun ? changes.filter((one) => one !== 'files' && one !== 'device') : changes);
        }
      },
    });
  }

  #ended(name: OperationName, changes: readonly Change[]): void {
    this.#plans.dropAffectedBy(changes);
    this.#host.onEnded(name, changes);
  }
}
