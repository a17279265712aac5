import path from 'node:path';

import { countOf, FileError, UserError } from '../base/index.ts';
import { canonical, type Progress } from '../files/index.ts';
import { JSON_FLAG } from './arguments.ts';
import type { Command, Context } from './command.ts';

async function scan({ services, terminal, flags }: Context, folders?: string[]): Promise<void> {
  const { workerPool, cache, signal, onProgress } = services.fileWork(terminal.job);
  const options = { signal, onProgress: (progress: Progress) => onProgress?.('indexing', progress) };
  await services.library.scan(options, folders);
  await services.library.verify({ ...options, workerPool, cache, unknownSystemsOnly: !!folders });
  if (flags.json) return search({ services, terminal, flags, words: [] });
  const counts = services.library.browsing.systemCounts().systems;
  const games = counts.reduce((sum, count) => sum + count.tiles, 0);
  terminal.print(`The library has ${countOf(games, 'game')} on ${countOf(counts.length, 'system')}.`);
}

/** Scans the library if its index is empty, as the app does by itself. */
export async function restoreIndex({ services, terminal }: Context): Promise<void> {
  if (!services.library.isUnscanned) return;
  terminal.warn("Making the library's index again.");
  await services.library.scan({ signal: terminal.job.signal });
}

function search({ services, terminal, flags, words }: Context): void {
  const games = services.library.browsing
    .search({ text: words.join(' ') })
    .map(({ system, title, path: file, entry, lacks }) => ({
      system,
      title,
      path: entry ? path.join(file, entry) : file,
      ...(lacks.length > 0 && { lacks }),
    }));
  if (flags.json) return terminal.json(games);
  const lines = games.map(({ lacks, ...game }) => [
    ...Object.values(game),
    ...(lacks ? [`lacks ${lacks.join(', ')}`] : []),
  ]);
  terminal.print(lines.map((fields) => fields.join('\t')).join('\n') || 'No game matches.');
}

export const library: Command = {
  usage: {
    'library add|remove DIR': 'Add a folder of games to the library, or take one out',
    'library folders': 'List its folders',
    'library scan': 'Bring it up to date, and compare it with the DATs',
    'library search QUERY': 'Find games',
  },
  flags: JSON_FLAG,
  async run(context) {
    const { services, terminal, flags } = context;
    const [action, ...words] = context.words;
    await restoreIndex(context);
    const added = action === 'add' ? words.map((folder) => services.library.add(folder)) : [];
    if (added.length > 0) await scan(context, added);
    else if (action === 'scan') await scan(context);
    else if (action === 'search') search({ ...context, words });
    else if (action === 'folders' && flags.json) terminal.json(services.library.folders());
    else if (action === 'folders') terminal.print(services.library.folders().join('\n') || 'No folders yet.');
    else if (action === 'remove' && words.length > 0) {
      for (const folder of words) {
        if (!services.library.folders().includes(canonical(folder)))
          throw new FileError(folder, 'not a library folder');
        services.library.remove(canonical(folder));
      }
      await services.library.scan({}, []);
    } else throw new UserError(`Use one of: ${Object.keys(library.usage).join('; ')}.`);
    return 0;
  },
};
