import * as v from 'valibot';

import { UserError } from '../base/index.ts';
import { findFiles, fingerprint, isUrl, statOf, writeWhole } from '../files/index.ts';
import { cloneListFolder } from '../names/index.ts';
import { ProfileSchema } from '../settings/index.ts';
import {
  type CollectionCount,
  collectionCsv,
  collectionOptions,
  countCollection,
  datCompletionsOf,
  profileOptions,
  type SortOptions,
  writeCollectionFixdats,
} from '../sorter/index.ts';
import { internalJob, job } from './define.ts';

/** The last count, which is used again while its inputs are the same, and which an export writes. */
let last: { inputs: string; count: CollectionCount } | undefined;

/** Gives a text that changes with anything that a count depends on: its options, the DATs, the clone lists and the library's files. */
function fingerprintOf(options: SortOptions, home: string): string {
  const patterns = [...options.dat, ...options.cloneList, cloneListFolder(home), ...options.input];
  return JSON.stringify([options, fingerprint(findFiles(patterns.filter((pattern) => !isUrl(pattern))))]);
}

export const collectionOperations = {
  /** Compares the library with a profile's DATs. The games of `unreachable` library folders count as missing. */
  collection: job({
    input: v.object({ profile: ProfileSchema, wantedOnly: v.boolean(), isForced: v.optional(v.boolean()) }),
    label: ({ profile: { name } }) => ({ title: `Check the collection of ${name}`, profile: name }),
    async run({ services, ...context }, { profile, wantedOnly, isForced }) {
      const known = last;
      last = undefined;
      const folders = services.library.folders();
      const input = folders.filter(statOf);
      if (input.length === 0) throw new UserError('None of the library folders can be reached.');
      const options = collectionOptions(profileOptions(profile), input, wantedOnly);
      const inputs = fingerprintOf(options, services.home);
      const isCurrent = known?.inputs === inputs && !isForced;
      last = isCurrent ? known : { inputs, count: countCollection(await services.planSort(options, context)) };
      return { completions: datCompletionsOf(last.count), unreachable: folders.filter((one) => !input.includes(one)) };
    },
  }),

  /** Gives the files written. It is a job so that it comes after a count that is under way. */
  writeCollection: internalJob({
    label: () => ({ title: 'Export the collection' }),
    run(_, { format, target }: { format: 'csv' | 'fixdat'; target: string }): string[] {
      if (!last) throw new UserError('Check the collection first.');
      if (format === 'fixdat') return writeCollectionFixdats(last.count, target);
      writeWhole(target, collectionCsv(last.count));
      return [target];
    },
  }),
};
