import type { SortOptions } from './flags.ts';
import { writingVerb } from './options.ts';
import { layoutFrom } from './place.ts';

/** The output folder, up to its first token, as a plan's `root` will be. */
export const destinationOf = (options: SortOptions): string | undefined =>
  writingVerb(options) ? layoutFrom(options).root : undefined;
