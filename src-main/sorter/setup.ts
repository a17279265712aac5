import type { SortOptions } from './flags.ts';
import { checkOptions, writingVerb } from './options.ts';
import { type Packing, packingFrom } from './packing.ts';
import { type Layout, layoutFrom } from './place.ts';
import { type PlanContext, readInputs, type SortInputs } from './read-inputs.ts';
import { type Rules, rulesFrom } from './rules.ts';

/** What every step of planning starts from: the options, read and checked, and the scanned inputs. */
export interface SortSetup extends SortInputs {
  options: SortOptions;
  context: PlanContext;
  rules: Rules;
  packing: Packing;
  /** Absent when nothing is to be written, and the files stay where they are. */
  layout?: Layout;
}

/** Checks the options, and only then reads the DATs and scans the inputs. */
export async function setUpSort(options: SortOptions, context: PlanContext): Promise<SortSetup> {
  checkOptions(options);
  const layout = writingVerb(options) ? layoutFrom(options) : undefined;
  const rules = rulesFrom(options, context.home);
  const packing = packingFrom(options, layout?.template);
  return { ...(await readInputs(options, context)), options, context, rules, packing, layout };
}
