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

export const gameShape = ({ system, title, path }: Record<'system' | 'title' | 'path', string>): object => ({
  systemId: system,
  systemName: systemName(system),
  mediaName: title,
  mediaPath: path,
});

export const systemShape = (id: string): object => ({ id, name: systemName(id), manufacturer: systemById(id)?.maker });

/** Finds a system by its ID or an alias, in any case, which makes Zaparoo's `fuzzySystem` needless. */
function systemId(given: string): string {
  const system = systemById(given.trim());
  if (system) return system.id;
  const ids = SYSTEMS.map(({ id }) => id);
  throw new UserError(`There is no system "${given}". The nearest is "${nearest(given, ids)}".`);
}

export const SystemSchema = v.pipe(v.string(), v.maxLength(100), v.transform(systemId));
export const SystemsSchema = v.optional(v.pipe(v.array(SystemSchema), v.maxLength(1000)), []);

/** The schema of a page's size. Zero, like none, means `usual`. */
export const pageSize = (
  usual: number,
  max: number,
): v.GenericSchema<number | undefined, number> & { default: number } =>
  v.pipe(
    v.optional(v.pipe(wholeNumber, v.maxValue(max)), usual),
    v.transform((size) => size || usual),
  );
