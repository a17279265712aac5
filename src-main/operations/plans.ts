// Keeps previewed plans in the worker that will apply them. The runtime decides how long each holds.
import { randomUUID } from 'node:crypto';

import { UserError } from '../base/index.ts';
import type { PlannedSync } from '../mister/index.ts';
import type { SortPlan } from '../sorter/index.ts';
import { internalQuery } from './define.ts';

class Plans<Plan> extends Map<string, Plan> {
  /** Gives the plan's id. */
  add(plan: Plan): string {
    const id = randomUUID();
    this.set(id, plan);
    return id;
  }

  require(id: string): Plan {
    const plan = this.get(id);
    if (plan) return plan;
    throw new UserError('Preview it again: this preview has been used, or files have changed since.', {
      errorCode: 'PLAN_GONE',
    });
  }
}

export const sortPlans = new Plans<SortPlan>();
export const syncPlans = new Plans<{ device: string; planned: PlannedSync }>();

export const planOperations = {
  forgetPlans: internalQuery((_, ids: string[]) => {
    for (const plans of [sortPlans, syncPlans]) for (const id of ids) plans.delete(id);
  }, 'files'),
};
