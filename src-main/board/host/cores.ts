import path from 'node:path';

import { UserError } from '../../base/index.ts';
import { readText, statOf } from '../../files/index.ts';
import type { CoreDefinition } from '../core/index.ts';
import { LESSONS } from '../lessons/index.ts';
import { TEST_CORE } from '../test-core/index.ts';

export const CORES: readonly CoreDefinition[] = [...LESSONS, TEST_CORE];

/** Finds a core by its id. Takes `7C` and the tutorial's `lesson7c` too. */
export function findCore(id: string): CoreDefinition {
  const wanted = id.toLowerCase().replace(/^lesson[ _-]?/, '');
  const core = CORES.find((one) => one.id === wanted);
  if (!core) throw new UserError(`There is no lesson "${id}". Choose from ${CORES.map((one) => one.id).join(', ')}.`);
  return core;
}

/** Reads the description of a core's demo. */
export function aboutOf(demos: string, id: string): string | undefined {
  const file = path.join(demos, id, 'about.txt');
  return statOf(file) && readText(file).trim();
}
