import path from 'node:path';

import { Transformer } from '@napi-rs/image';
import { imageSize } from 'image-size';
import { expect, it } from 'vitest';

import { roms } from '../library/games.ts';
import { rom, zip } from '../support/collection.ts';
import { api } from './api.ts';

const FILES = {
  ...roms(
    'roms/snes/Moon Patrol (USA).sfc',
    'roms/snes/Moon Patrol (Japan).sfc',
    'roms/snes/Moon Patrol (USA) (Beta).sfc',
  ),
  ...roms('roms/snes/3 Ninjas (USA).sfc', 'roms/snes/Axelay (Europe).sfc', 'roms/snes/RPG/Lufia (USA).sfc'),
  ...roms('roms/snes2/Zoop (USA).sfc'),
  'roms/nes/pack.zip': zip({ 'Moon Ranger (USA).nes': rom('a'), 'What, Me? (USA).nes': rom('b') }),
  'roms/snes/Axelay (Europe).png': Transformer.fromRgbaPixels(Buffer.alloc(4 * 400 * 200, 200), 400, 200).pngSync(),
};

const stems = (entries) => entries.map((entry) => path.parse(entry.path).name);

async function pages(call, method, params) {
  const all = [];
  for (let cursor; all.length === 0 || cursor; cursor = all.at(-1).pagination?.nextCursor)
    all.push(await call(method, { ...params, cursor }));
  return all;
}

it('searches by words, systems, tags, letter and folder, a page at a time', async () => {
  const { call, box } = await api(FILES);
  const found = async (params) => stems((await call('media.search', params)).results);
  expect(await call('media.search', { query: 'patrol MOON', tags: ['region:jp'] })).toEqual({
    total: 1,
    pagination: { hasNextPage: false, pageSize: 100 },
    results: [
      {
        mediaId: expect.any(Number),
        name: 'Moon Patrol',
        hasCover: false,
        system: { id: 'SNES', name: expect.any(String), manufacturer: 'Nintendo' },
        path: box.at('roms/snes/Moon Patrol (Japan).sfc'),
        relativePath: path.join('snes', 'Moon Patrol (Japan).sfc'),
        zapScript: '@SNES/Moon Patrol (region:jp)',
        tags: [{ type: 'region', tag: 'jp' }],
        disambiguatingTags: [{ type: 'region', tag: 'jp' }],
      },
    ],
  });
  expect(await found({ query: 'moon', systems: ['NES'] })).toEqual(['Moon Ranger (USA)']);
  expect(await found({ letter: 'm', tags: ['-unfinished:beta', '-region:jp'] })).toEqual([
    'Moon Patrol (USA)',
    'Moon Ranger (USA)',
  ]);
  expect(await found({ letter: '0-9' })).toEqual(['3 Ninjas (USA)']);
  expect(await found({ pathPrefix: `${box.at('roms/snes')}/`, sort: 'name-desc', maxResults: 1 })).toEqual([
    'Moon Patrol (USA) (Beta)',
  ]);
  expect([await found({ query: '%' }), await found({ pathPrefix: box.at('roms/sn_s') })]).toEqual([[], []]);

  const paged = await pages(call, 'media.search', { maxResults: 3 });
  expect(paged.map(({ total }) => total)).toEqual([3, 3, 3]);
  expect(stems(paged.flatMap(({ results }) => results))).toEqual(await found());
  for (const cursor of [paged[0].pagination.nextCursor, '!'])
    await expect(call('media.search', { query: 'moon', cursor })).rejects.toThrow('cursor');
  await expect(call('media.search', { maxResults: 1001 })).rejects.toThrow('maxResults');
});

it('gives each game a script that starts that very version', async () => {
  const { call } = await api(FILES);
  const { results } = await call('media.search');
  expect(results).toHaveLength(9);
  for (const { zapScript, path, mediaId } of results) {
    await call('run', { text: zapScript, wait: true });
    expect(await call('media.active')).toMatchObject({ mediaPath: path, mediaId, zapScript });
  }
});

it('browses folders, and jumps to a letter', async () => {
  const { call, box } = await api(FILES);
  expect(await call('media.browse')).toEqual({
    path: '',
    totalFiles: 0,
    entries: [
      { name: 'roms', path: box.at('roms'), type: 'root', fileCount: 9, hasCover: false, systemIds: ['NES', 'SNES'] },
    ],
  });
  expect((await call('media.browse', { systems: ['NES'] })).entries).toMatchObject([
    { path: box.at('roms/nes'), systemId: 'NES', fileCount: 2 },
  ]);
  const top = await call('media.browse', { path: box.at('roms') });
  expect(top.entries.map(({ name, fileCount }) => `${name} ${fileCount}`)).toEqual(['nes 2', 'snes 6', 'snes2 1']);
  expect(top).not.toHaveProperty('pagination');
  expect((await call('media.browse', { path: box.home })).entries).toEqual([]);

  for (const [sort, order] of Object.entries({ 'name-asc': '0-9:1 A:1 M:3', 'name-desc': 'M:3 A:1 0-9:1' })) {
    const scope = { path: box.at('roms/snes'), sort };
    const paged = await pages(call, 'media.browse', { ...scope, maxResults: 2 });
    expect(paged.map(({ totalFiles }) => totalFiles)).toEqual([5, 5, 5]);
    const [folder, ...games] = paged.flatMap(({ entries }) => entries);
    expect(folder).toMatchObject({ type: 'directory', name: 'RPG', fileCount: 1 });
    const { groups, ...index } = await call('media.browse.index', scope);
    expect(index).toEqual({ scheme: 'latin', totalFiles: 5 });
    expect(groups.map(({ key, count }) => `${key}:${count}`).join(' ')).toBe(order);
    for (const { cursor, offset } of groups.slice(1))
      expect((await call('media.browse', { ...scope, cursor })).entries).toEqual(games.slice(offset));
  }
});

it('lists tags and systems, looks a title up and gives its picture', async () => {
  const { call } = await api(FILES);
  const tags = async (params) => (await call('media.tags', params)).tags.map(({ type, tag }) => `${type}:${tag}`);
  expect(await tags()).toEqual(['region:us', 'region:eu', 'region:jp', 'unfinished:beta']);
  expect(await tags({ systems: ['nes'], fuzzySystem: true })).toEqual(['region:us']);
  expect((await call('systems', { tags: ['region:eu'], all: true })).systems).toMatchObject([
    { id: 'SNES', mediaCount: 1 },
  ]);

  const lookup = async (name) => (await call('media.lookup', { system: 'SNES', name })).match;
  expect(await lookup('moon patrol')).toMatchObject({ path: expect.stringMatching(/\(USA\)\.sfc$/), confidence: 1 });
  expect((await lookup('Moon Patroll')).confidence).toBeLessThan(1);
  expect(await lookup('Moon Patrol 2')).toBeNull();

  const { mediaId, relativePath, hasCover } = await lookup('Axelay');
  const width = async (params) => imageSize(Buffer.from((await call('media.image', params)).data, 'base64')).width;
  expect([hasCover, await width({ mediaId })]).toEqual([true, 400]);
  expect(await width({ system: 'SNES', path: relativePath, maxSize: 100 })).toBe(128);
  await expect(call('media.image', { mediaId, imageTypes: ['map'] })).rejects.toThrow('no map');
  await expect(call('media.image', { mediaId: (await lookup('Lufia')).mediaId })).rejects.toThrow('no picture');
  await expect(call('media.image', { system: 'SNES', path: 'snes/Axelay (Europe).png' })).rejects.toThrow(
    'not in the library',
  );
});

it('tells what was played', async () => {
  const { call, box } = await api(FILES);
  expect([await call('media.history'), await call('media.history.latest')]).toEqual([{ entries: [] }, { entry: null }]);
  const day = (number) => Date.UTC(2025, 0, number);
  for (const [number, text, seconds] of [
    [1, 'Axelay', 500],
    [2, 'Ranger', 90],
    [3, 'Axelay', 10],
    [4, 'Lufia', 30],
  ]) {
    const { key } = await box.library.playable(box.tile(text).id);
    box.library.recordPlay(key, { started: day(number), seconds });
  }
  const history = async (params) =>
    (await pages(call, 'media.history', { limit: 1, ...params })).map(
      ({ entries: [one] }) => `${one.mediaName} ${one.playTime}`,
    );
  expect(await history()).toEqual(['Lufia 30', 'Axelay 10', 'Moon Ranger 90', 'Axelay 500']);
  expect(await history({ distinctMedia: true })).toEqual(['Lufia 30', 'Axelay 10', 'Moon Ranger 90']);
  expect(await history({ systems: ['NES'] })).toEqual(['Moon Ranger 90']);

  const entry = {
    systemId: 'SNES',
    systemName: expect.any(String),
    mediaName: 'Lufia',
    launcherId: 'play',
    mediaPath: box.at('roms/snes/RPG/Lufia (USA).sfc'),
    startedAt: '2025-01-04T00:00:00.000Z',
  };
  expect(await call('media.history.latest')).toEqual({ entry });
  expect((await call('media.history')).entries[0]).toMatchObject({
    ...entry,
    hasCover: false,
    endedAt: '2025-01-04T00:00:30.000Z',
  });
  const top = async (params) =>
    (await call('media.history.top', params)).entries.map(
      (one) => `${one.mediaName} ${one.totalPlayTime} ${one.sessionCount}`,
    );
  expect(await top({ limit: 2 })).toEqual(['Axelay 510 2', 'Moon Ranger 90 1']);
  expect(await top({ since: '2025-01-02T12:00:00+01:00' })).toEqual(['Lufia 30 1', 'Axelay 10 1']);
  await expect(top({ since: 'lately' })).rejects.toThrow('since');
});
