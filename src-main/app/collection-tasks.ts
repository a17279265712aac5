import type { Argument, Collection } from '../../src-preload/contract.ts';
import { UserError } from '../base/index.ts';
import { findFiles, fingerprint, isUrl, statOf, writeWhole } from '../files/index.ts';
import { cloneListFolder } from '../names/index.ts';
import type { Services } from '../services.ts';
import {
  type CollectionCount,
  collectionCsv,
  collectionOptions,
  countCollection,
  profileOptions,
  type SortOptions,
  datCompletionsOf,
  writeCollectionFixdats,
} from '../sorter/index.ts';
import type { Report, RunJob } from './library-tasks.ts';

type CollectionTasks = {
  collection(request: Argument<'collection'>, report: Report): Promise<Collection>;
  exportCollection(request: { format: 'csv' | 'fixdat'; target: string }): string[];
};

/** Changes with anything that a count depends on: its options, the DATs, the clone lists and the library's files. */
function editionOf(options: SortOptions, home: string): string {
  const patterns = [...options.dat, ...options.cloneList, cloneListFolder(home), ...options.input].filter(
    (pattern) => !isUrl(pattern),
  );
  return JSON.stringify([options, fingerprint(findFiles(patterns))]);
}

/** What the app's worker threads can do for the Collection screen. */
export function collectionTasks(services: Services, job: RunJob): CollectionTasks {
  let last: { edition: string; count: CollectionCount } | undefined;
  return {
    collection: ({ profile, wantedOnly, isForced }, report) =>
      job(report, async (watch) => {
        const known = last;
        last = undefined;
        const folders = services.library.folders();
        const input = folders.filter(statOf);
        if (input.length === 0) throw new UserError('None of the library folders can be reached.');
        const options = collectionOptions(profileOptions(profile), input, wantedOnly);
        const edition = editionOf(options, services.home);
        const isCurrent = known?.edition === edition && !isForced;
        last = isCurrent ? known : { edition, count: countCollection(await services.planSort(options, watch)) };
        return { standings: datCompletionsOf(last.count), unreachable: folders.filter((one) => !input.includes(one)) };
      }),
    exportCollection({ format, target }) {
      if (!last) throw new UserError('Check the collection first.');
      if (format === 'fixdat') return writeCollectionFixdats(last.count, target);
      writeWhole(target, collectionCsv(last.count));
      return [target];
    },
  };
}
