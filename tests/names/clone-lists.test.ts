import fs from 'node:fs';
import path from 'node:path';

import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { parseCloneList } from '../../src-main/names/clone-list.ts';
import { TitleIndex, updateCloneLists } from '../../src-main/names/index.ts';
import { sandbox } from '../support/sandbox.ts';
import { webServer } from '../support/servers.ts';

const terms = (...names) => names.map((searchTerm) => ({ searchTerm }));
const VARIANTS = [
  {
    group: 'Fox 2',
    titles: terms('Fox 2', 'Kitsune II'),
    supersets: terms('Fox 2 DX', 'Fox 2 + 3'),
    compilations: terms('Fox Pack'),
  },
  { group: 'Fox 3', titles: terms('Fox 3', 'Fox 2!!'), supersets: terms('Fox 2 + 3') },
  { group: 'Fox 2 - Acme', titles: terms('Fox 2 (Acme)') },
  {
    group: 'Golf, The',
    titles: [
      {
        searchTerm: 'Golf',
        filters: [{ conditions: { matchRegions: ['Japan'] }, results: { group: 'Golf (Japan)' } }],
      },
      { searchTerm: '^Putt \\(World\\)', nameType: 'regex' },
      { searchTerm: 'Links (Europe)', nameType: 'full' },
    ],
  },
  { group: 'Saga (Disc 1)', titles: terms('Saga (Disc 1)', 'Densetsu (Disc 1) (Kita)') },
  { group: 'Saga (Disc 2)', titles: terms('Saga (Disc 2)', 'Densetsu (Disc 2) (Minami)') },
  { group: 'Chess', titles: terms('Chess', 'Board Games (Disc 1)') },
  { group: 'Go', titles: terms('Go', 'Board Games (Disc 2)') },
];

describe('the title of a name', () => {
  const index = new TitleIndex(parseCloneList(JSON.stringify({ variants: VARIANTS })).entries);
  it.each([
    ['Kitsune II (Japan) (Rev 1) (Odd Reissue)', 'Fox 2'],
    ['kitsune ii (J) [!]', 'Fox 2'],
    ['Fox 2 DX (USA)', 'Fox 2'],
    ['Fox 2!! (Japan)', 'Fox 3'],
    ['Fox 2 (USA) (Acme) (Unl)', 'Fox 2 - Acme'],
    ['Fox 2 (Other) (Japan)', 'Fox 2 (Other)'],
    ['Fox 2 (USA) (Bonus Disc)', 'Fox 2 (Bonus Disc)'],
    ['Fox 2 Taikenban (Japan)', 'Fox 2'],
    ['Fox 2 + 3 (USA)', 'Fox 2 + 3'],
    ['Fox Pack (USA)', 'Fox Pack'],
    ['Golf (USA)', 'The Golf'],
    ['Golf (Japan)', 'Golf (Japan)'],
    ['Putt (World)', 'The Golf'],
    ['Links (Europe)', 'The Golf'],
    ['Links (USA)', 'Links'],
    ['Densetsu (Japan) (Disc 2) (Minami)', 'Saga'],
    ['Densetsu CD1', 'Saga'],
    ['Board Games (USA) (Disc 1)', 'Board Games'],
    ['4-in-1 (Asia) (AB-12) (Pirate)', '4-in-1 (AB-12)'],
  ])('%s is %s', (name, title) => {
    expect(index.titleOf(name).title).toBe(title);
  });
});

it.each([
  ['{', /not JSON/],
  ['{"renames":{},"description":{}}', /no "variants"/],
  ['{"variants":[{"titles":[]}]}', /variants\.0\.group is missing/],
  ['{"variants":[{"group":"X","titles":[{"searchTerm":7}]}]}', /variants\.0\.titles\.0\.searchTerm should be string/],
  ['{"variants":[{"group":"X","titles":[{"searchTerm":"(","nameType":"regex"}]}]}', /"\(" is not a regular expression/],
])('says what is wrong with %s', (text, message) => {
  expect(() => parseCloneList(text)).toThrow(message);
});

it('reads or refuses any JSON', () => {
  const list = fc.record({ variants: fc.array(fc.record({ group: fc.string(), titles: fc.jsonValue() })) });
  fc.assert(
    fc.property(fc.oneof(fc.jsonValue(), list), (json) => {
      let outcome;
      try {
        outcome = new TitleIndex(parseCloneList(JSON.stringify(json)).entries).titleOf('Fox (USA)').title;
      } catch (error) {
        outcome = error.message;
      }
      expect(outcome).toMatch(/^Fox$|^it is not a clone list/);
    }),
    { seed: 13 },
  );
});

it('downloads the lists that the source has, and keeps a good one when it turns bad', async () => {
  const name = 'Nintendo - Game Boy (No-Intro).json';
  let body: string | undefined = JSON.stringify({ variants: VARIANTS });
  const good = body;
  const { url } = await webServer((request, response) => {
    const isThere = body !== undefined && decodeURIComponent(request.url) === `/top/clonelists/${name}`;
    response.writeHead(isThere ? 200 : 404).end(isThere ? body : '');
  });
  const folder = sandbox().at('lists');
  expect(await updateCloneLists(`${url}/top/`, folder)).toEqual({ folder, fetched: 1, unchanged: 0, problems: [] });
  body = '<html>';
  expect((await updateCloneLists(`${url}/top`, folder)).problems).toMatchObject([
    { reason: expect.stringMatching(/not JSON/) },
  ]);
  body = undefined;
  expect((await updateCloneLists(`${url}/top`, folder)).problems).toMatchObject([
    { reason: expect.stringMatching(/cloneListSource/) },
  ]);
  expect(fs.readFileSync(path.join(folder, name), 'utf8')).toBe(good);
});
