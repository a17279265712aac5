import type { Change, JobLabel } from '../operations/index.ts';

/** A plan of a large collection takes hundreds of megabytes. */
const MAX_PLANS = 3;

interface OpenPlan {
  label: JobLabel;
  dependsOn: readonly Change[];
}

/** Knows which previewed plans can still be applied, by their ids. The plans themselves stay in their worker. */
export class OpenPlans {
  readonly #plans = new Map<string, OpenPlan>();
  readonly #onDropped: (ids: string[]) => void;

  constructor(onDropped: (ids: string[]) => void) {
    this.#onDropped = onDropped;
  }

  labelOf(id: string): JobLabel | undefined {
    return this.#plans.get(id)?.label;
  }

  add(id: string, plan: OpenPlan): void {
    this.#plans.set(id, plan);
    this.#drop((_, index) => index < this.#plans.size - MAX_PLANS);
  }

  /** Drops the plan that a new preview of the same profile or device replaces. */
  dropReplacedBy({ profile, device }: JobLabel): void {
    this.#drop(({ label }) => label.profile === profile && label.device === device);
  }

  dropAffectedBy(changes: readonly Change[]): void {
    this.#drop(({ dependsOn }) => dependsOn.some((change) => changes.includes(change)));
  }

  #drop(test: (plan: OpenPlan, index: number) => boolean): void {
    const ids = [...this.#plans].filter(([, plan], index) => test(plan, index)).map(([id]) => id);
    for (const id of ids) this.#plans.delete(id);
    if (ids.length > 0) this.#onDropped(ids);
  }
}
