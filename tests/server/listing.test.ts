import path from 'node:path';

import * as fc from 'fast-check';
import { expect, it } from 'vitest';

import { fillLibrary } from '../../bench/library.ts';
import { LISTING_SORTS, parseTagFilter, searchWords, tagFilterTest, tagsOfName } from '../../src-main/library/index.ts';
import { keyMatches, filterForWords } from '../../src-main/library/database/page.ts';
import { openCache } from '../../src-main/store/index.ts';
import { sandbox } from '../support/sandbox.ts';

const compare = (a, b) => a.map((part, at) => (part < b[at] ? -1 : part > b[at] ? 1 : 0)).find(Boolean) ?? 0;

// Large enough that both orders are reached by walking, and by fetching a few.
it('pages of a search are those of a plain filter and sort', async () => {
  const { home, services } = sandbox();
  fillLibrary(home, 34_000);
  const index = openCache(home);
  const all = index
    .prepare('SELECT games.*, path FROM games JOIN directories ON directories.id = directory')
    .all()
    .map((row) => ({ ...row, tags: tagsOfName(row.name), key: row.title_key.toLowerCase() }));
  index.close();
  const root = path.join(home, 'unplugged drive');

  const queries = fc.record({
    text: fc.constantFrom('', '', 'dragon', 'z', 'ninja quest', 'kami', 'no such game'),
    systems: fc.constantFrom([], ['SNES'], ['NES', 'GBA'], ['NES', 'GBA', 'NDS', 'SNES', 'Genesis']),
    tags: fc.constantFrom([], ['region:jp', '-unfinished:beta'], ['~rev:1', '~region:eu']),
    letter: fc.constantFrom('', '', 'S', 'Z'),
    folder: fc.constantFrom(undefined, root, path.join(root, 'SNES'), path.join(root, 'SNES', 'Set 1')),
    sort: fc.constantFrom(...LISTING_SORTS),
  });
  await fc.assert(
    fc.property(queries, fc.double({ min: 0, max: 1, noNaN: true }), (query, share) => {
      const sieve = filterForWords(searchWords(query.text));
      const passes = tagFilterTest(parseTagFilter(query.tags));
      const place = (row) =>
        query.sort.startsWith('name')
          ? [row.key, row.system, row.name, row.id]
          : [row.path, row.file, row.entry, row.id];
      const wanted = all
        .filter((row) => row.title_key.startsWith(query.letter) && passes(row.tags) && keyMatches(row.title_key, sieve))
        .filter((row) => query.systems.length === 0 || query.systems.includes(row.system))
        .filter((row) => !query.folder || (row.path + path.sep).startsWith(query.folder + path.sep))
        .map(place)
        .sort((a, b) => (query.sort.endsWith('desc') ? compare(b, a) : compare(a, b)));

      for (const start of [0, Math.floor(share * wanted.length), Math.max(0, wanted.length - 45)]) {
        const first = services.library.listing.page({ ...query, isDeep: true }, wanted[start - 1], 30);
        const second = first.next && services.library.listing.page({ ...query, isDeep: true }, first.next, 30);
        const ids = [...first.games, ...(second?.games ?? [])].map(({ id }) => id);
        expect(ids).toEqual(wanted.slice(start, start + 60).map((row) => row[3]));
        expect(!!second?.next).toBe(wanted.length > start + 60);
      }
    }),
    { numRuns: 60 },
  );
});
