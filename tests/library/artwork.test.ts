import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import zlib from 'node:zlib';

import { Transformer } from '@napi-rs/image';
import * as fc from 'fast-check';
import { imageSize } from 'image-size';
import { expect, it, onTestFinished } from 'vitest';

import { parseGamelist } from '../../src-main/library/artwork/gamelist.ts';
import { thumbnailUrls } from '../../src-main/library/artwork/thumbnails.ts';
import { writeFiles } from '../support/collection.ts';
import { indexed, roms } from './games.ts';

/** Pictures are told apart by their width. */
const png = (width, height = 10) =>
  Transformer.fromRgbaPixels(Buffer.alloc(width * height * 4, 200), width, height).pngSync();

async function widthOf(box, text) {
  const { art } = box.tile(text);
  return art && imageSize(fs.readFileSync(await box.library.pictures.file(art))).width;
}

it('finds pictures wherever frontends keep them, and shrinks the large', async () => {
  const box = await indexed({
    ...roms(...[...'ABCDEFG'].map((name) => `roms/gb/${name}.gb`), 'roms/nes/G.nes'),
    'roms/gb/gamelist.xml': `<?xml version="1.0"?><alternativeEmulator/><gameList>
      <game><path>./A.gb</path><image>./pics/x.png</image><desc>Cat & mouse</desc></game>
      <game><path>./F.gb</path><image>../../private.png</image></game></gameList>`,
    'roms/gb/pics/x.png': png(1),
    'roms/gb/A.png': png(99),
    'roms/gb/b.PNG': png(2),
    'roms/gb/Imgs/C.png': png(3),
    'roms/gb/media/screenshots/D.png': png(99),
    'roms/gb/media/covers/D.png': png(1440),
    'ES-DE/downloaded_media/gb/covers/E.png': png(5),
    'roms/gb/media/marquees/F.png': png(99),
    'private.png': png(99),
    'roms/nes/images/G-image.png': png(7),
  });
  const widths = [];
  for (const text of 'abcdefg') widths.push(await widthOf(box, text));
  expect(widths).toEqual([1, 2, 3, 720, 5, undefined, undefined]);
  expect(box.library.browsing.tiles({ system: 'NES' })[0].art).toBeDefined();
  expect(box.library.browsing.details(box.tile('a').id).description).toBe('Cat & mouse');
});

it('changes the address with the picture, and serves no other address', async () => {
  const box = await indexed({ ...roms('roms/A.gb'), 'roms/A.png': png(1) });
  const { art, id } = box.tile('a');
  box.write({ 'roms/A.png': png(200) });
  expect(await box.scan()).toBe(true);
  expect(await widthOf(box, 'a')).toBe(200);
  for (const url of [art, `app://cartwright/art/${id}/../../user.db`, `app://cartwright/art/${box.at('roms/A.png')}`])
    expect(await box.library.pictures.file(url)).toBeUndefined();
});

it("prefers the user's own picture, which follows a rename, and falls back on the last screenshot", async () => {
  const box = await indexed({ ...roms('roms/A.gb'), 'mine.png': png(2) });
  const { key } = await box.library.playable(box.tile('a').id);
  writeFiles(box.home, { [`screenshots/last/${key}.png`]: png(1) });
  await box.library.pictures.set(box.tile('a').id, box.at('mine.png'));
  fs.rmSync(box.at('mine.png'));
  box.move('roms/A.gb', 'roms/B.gb');
  await box.scan();
  expect(await widthOf(box, 'b')).toBe(2);
  await box.library.pictures.set(box.tile('b').id);
  expect(await widthOf(box, 'b')).toBe(1);
  expect(fs.readdirSync(`${box.home}/artwork/own`)).toEqual([]);
});

it('refuses what is no picture, is damaged or is huge', async () => {
  const bomb = png(1);
  for (const at of [16, 20]) bomb.writeUInt32BE(60_000, at);
  bomb.writeUInt32BE(zlib.crc32(bomb.subarray(12, 29)), 29);
  const box = await indexed({
    ...roms('roms/A.gb'),
    'svg.png': '<svg/>',
    'bomb.png': bomb,
    'cut.png': png(500).subarray(0, 60),
  });
  const { id } = box.tile('a');
  await expect(box.library.pictures.set(id, box.at('svg.png'))).rejects.toThrow('not a PNG');
  await expect(box.library.pictures.set(id, box.at('bomb.png'))).rejects.toThrow('megapixels');
  await expect(box.library.pictures.set(id, box.at('cut.png'))).rejects.toThrow(box.at('cut.png'));
  expect(box.library.browsing.details(id).hasOwnArt).toBe(false);
});

it("fetches libretro's box art for the titles that have none", async () => {
  const folder = '/Nintendo - Game Boy/Named_Boxarts';
  const served = {
    [`${folder}/Tom _ Jerry (Europe).png`]: png(4),
    [`${folder}/Short.png`]: png(5),
    [`${folder}/Page.png`]: '<html>',
  };
  const asked = [];
  let failing = true;
  const server = http.createServer(({ url }, response) => {
    const body = served[decodeURIComponent(url)];
    asked.push(url);
    response.writeHead(failing ? 503 : body ? 200 : 404).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const names = ['Tom & Jerry (USA)', 'Tom & Jerry (Europe)', 'Short (1990)(Acme)', 'Page', 'Covered'];
  const box = await indexed({ ...roms(...names.map((name) => `roms/${name}.gb`)), 'roms/Covered.png': png(1) });
  box.changeSettings({ artworkSource: `http://127.0.0.1:${server.address().port}/` });
  await expect(box.library.pictures.fetch(undefined)).rejects.toThrow('503');
  failing = false;
  expect(await box.library.pictures.fetch(undefined)).toEqual({ fetched: 2, missing: 1 });
  expect([await widthOf(box, 'tom'), await widthOf(box, 'short')]).toEqual([4, 5]);
  expect(await box.library.pictures.fetch('Gameboy')).toEqual({ fetched: 0, missing: 1 });
  expect(asked.join()).not.toContain('Covered');
});

it.each([
  ['NES', 'Nintendo - Nintendo Entertainment System'],
  ['Genesis', 'Sega - Mega Drive - Genesis'],
  ['TurboGrafx16', 'NEC - PC Engine - TurboGrafx 16'],
  ['PSX', 'Sony - PlayStation'],
  ['Atari2600', 'Atari - 2600'],
  ['Arcade', 'MAME'],
])("knows libretro's folder for %s", (system, folder) => {
  expect(thumbnailUrls('', system, ['A']).map(decodeURIComponent)).toEqual([`/${folder}/Named_Boxarts/A.png`]);
});

it('reads from a gamelist the games before any cut, whatever follows', async () => {
  const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  await fc.assert(
    fc.property(fc.array(fc.string().map((text) => `./${text}.gb`)), fc.string({ unit: 'binary' }), (paths, rest) => {
      const xml = `<gameList>${paths.map((path) => `<game><path>${escape(path)}</path></game>`).join('')}${rest}`;
      expect(parseGamelist(xml).map(({ path }) => path)).toEqual(paths);
    }),
  );
});

it('reads the gamelist of a large collection', async () => {
  const game = '<game><path>./A.gb</path><desc>Found</desc></game>';
  const box = await indexed({ ...roms('roms/A.gb'), 'roms/gamelist.xml': `${' '.repeat(17 << 20)}${game}` });
  expect(box.library.browsing.details(box.tile('a').id).description).toBe('Found');
});
