import * as v from 'valibot';

import { UserError } from '../../base/index.ts';
import { nearest } from '../../output-path/index.ts';
import { systemById, SYSTEMS } from '../../systems/index.ts';

/** Sends a notification to every client. */
export type Notify = (name: string, params: object | null) => void;

export const text = v.pipe(v.string(), v.maxLength(4096));
export const wholeNumber = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

/** RFC 3339. */
export const timeOf = (milliseconds: number): string => new Date(milliseconds).toISOString();

export const systemName = (id: string): string => systemById(id)?.name ?? id;

export const systemShape = (id: string): object => ({ id, name: systemName(id), manufacturer: systemById(id)?.maker });

/** Any case and every alias will do, so `fuzzySystem` has nothing left to switch on. */
function systemId(given: string): string {
  const system = systemById(given.trim());
  if (system) return system.id;
  const ids = SYSTEMS.map(({ id }) => id);
  throw new UserError(`There is no system "${given}". The nearest is "${nearest(given, ids)}".`);
}

export const SystemSchema = v.pipe(v.string(), v.maxLength(100), v.transform(systemId));
export const SystemsSchema = v.optional(v.pipe(v.array(SystemSchema), v.maxLength(1000)), []);

/** Zero asks for the usual size. */
export const pageSize = (
  usual: number,
  most: number,
): v.GenericSchema<number | undefined, number> & { default: number } =>
  v.pipe(
    v.optional(v.pipe(wholeNumber, v.maxValue(most)), usual),
    v.transform((size) => size || usual),
  );
