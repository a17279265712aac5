import * as fc from 'fast-check';
import { expect, it } from 'vitest';

import { sharedTitle, splitPlainName, tagsOfName, titleOf } from '../../src-main/names/index.ts';

it.each([
  ['Sonic (USA, Europe) (En,Fr,De) (Rev A)', 'region:us region:eu lang:en lang:fr lang:de rev:a'],
  ['Fox (Japan) (Beta 2) (1993-05-01) (Unl)', 'region:jp unfinished:beta year:1993 unlicensed:unlicensed'],
  ['Fox (Brazil) (Pt-BR) (v1.1) (Proto)', 'region:br lang:pt rev:1-1 unfinished:proto'],
  [
    'Fox v1.2 (demo) (199x)(Acme)(DE)(de-en)[cr X][a2]',
    'rev:1-2 unfinished:demo year:199x region:de lang:de lang:en dump:cracked alt:2',
  ],
  [
    'Fox (1990)(Acme)(EU-US)(PAL)(Disk 1 of 2)[tr fr][b]',
    'year:1990 region:eu region:us video:pal disc:1 disctotal:2 unlicensed:translation dump:bad',
  ],
  ['Fox (Europe 961004)', 'region:eu builddate:1996-10-04'],
  ['Fox (JU) [!]', 'region:jp region:us dump:verified'],
  ['Beta Hack (Demons) [bonus]', ''],
])('reads the tags of %s', (name, tags) => {
  expect(tagsOfName(name).join(' ')).toBe(tags);
});

const PIECES = [...'()[], -+', ' (', ' (USA)', 'Fox', ', The', 'Rev ', 'v1.0', 'Beta', 'En', 'Disc 1', '$&', '\t', 'É'];
const names = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join(''));

it('gives only well-formed tags', async () => {
  await fc.assert(
    fc.property(names, (name) => {
      expect(tagsOfName(name).filter((tag) => !/^[a-z]+:[a-z\d-]+$/.test(tag))).toEqual([]);
    }),
  );
});

it('takes the short way only where it gives the same title and tags', async () => {
  await fc.assert(
    fc.property(names, (start) => {
      const name = `${start} (Japan)`;
      const [title, tags] = splitPlainName(name) ?? [titleOf(name), name];
      expect([title, tagsOfName(tags)]).toEqual([titleOf(name), tagsOfName(name)]);
    }),
    { numRuns: 2000 },
  );
  expect(sharedTitle('Fox, The v1.2 (1990)(Acme)')).toBe('The Fox');
});
