import fs from 'node:fs';
import path from 'node:path';

import { expect, it } from 'vitest';

import { OpenArchives } from '../../src-main/files/index.ts';
import { filesToSend } from '../../src-main/mister/sync/files-to-send.ts';
import { crcOf, dat, rom, writeFiles, zip } from '../support/collection.ts';
import { cue, indexed, roms } from './games.ts';

const paths = (box) => box.library.browsing.search().map((game) => path.relative(box.at('roms'), game.path));
const lacks = (box) => Object.fromEntries(box.library.browsing.tiles().map((tile) => [tile.title, tile.lacks]));

async function sent(box, text) {
  const archives = new OpenArchives();
  const { discs } = await filesToSend(box.library.browsing.discSets({ text })[0], archives).finally(() =>
    archives.closeAll(),
  );
  return discs.flatMap(({ pieces }) => pieces.map(({ name }) => name));
}

it('lists no companion, part or deleted file as a game', async () => {
  const box = await indexed({
    ...roms(...['chd', 'bkr', 'smpc', 'xyz', 'chd.0.abc', 'state12'].map((end) => `roms/saturn/Night (USA).${end}`)),
    ...roms(...['.sfc', '.msu', '-1.pcm', '-22.pcm'].map((end) => `roms/snes/Moss/Moss${end}`)),
    ...roms('roms/#recycle/Gone.sfc', 'roms/@Recycle/Lost.sfc', 'roms/psx/memcards/card1.xyz'),
    ...roms('roms/psx/Cafe\u0301 (Track 1).bin', 'roms/psx/Cafe\u0301 (Track 2).bin'),
    'roms/psx/Café.cue': cue('CAFÉ (Track 1).bin', 'D:\\rips\\Café (Track 2).bin'),
    'roms/psx/Packed.zip': zip({ 'Packed.iso': rom('p'), 'Packed.xyz': rom('s') }),
    'roms/arcade/fight.zip': zip({ 'a.1': rom('a') }),
    'roms/arcade/fight/fight.chd': rom('disk'),
  });
  expect(paths(box)).toEqual([
    'psx/Café.cue',
    'arcade/fight.zip',
    'snes/Moss/Moss.sfc',
    'saturn/Night (USA).chd',
    'psx/Packed.zip',
  ]);
  expect(box.library.browsing.search({ text: 'packed' })[0].entry).toBe('Packed.iso');
});

it('lists a playlist as one game wherever its discs are and however it spells them', async () => {
  const box = await indexed({
    ...roms('roms/psx/.discs/Tale CD1 (USA).chd', 'roms/psx/.discs/Tale CD2 (USA).chd', 'roms/psx/Loop (Disc 1).chd'),
    'roms/psx/Tale (USA).m3u': '.discs\\Tale CD1 (USA).chd|One\r\n.discs/tale cd2 (usa).chd|Two\r\n',
    'roms/psx/Loop.m3u': 'Loop.m3u\nLoop (Disc 1).chd\n',
    'roms/psx/Self.m3u': 'Self.m3u\n',
  });
  expect(box.library.browsing.search()).toMatchObject([
    { name: 'Loop', discs: 1 },
    { name: 'Tale (USA)', discs: 2, lacks: [] },
  ]);
  expect((await box.library.playable(box.tile('loop').id)).path).toBe(box.at('roms/psx/Loop.m3u'));
  expect(await sent(box, 'loop')).toEqual(['Loop (Disc 1).chd']);
});

it("names a game after its folder where its file's name says nothing, and takes a folder-game as one", async () => {
  const gdi = (folder) => ({
    [`${folder}/disc.gdi`]: '1\n1 0 4 2352 track01.bin 0\n',
    [`${folder}/track01.bin`]: rom(folder),
  });
  const box = await indexed({
    ...gdi('roms/dreamcast/Cab (USA)'),
    ...gdi('roms/dreamcast/Song/Disc 1'),
    ...gdi('roms/dreamcast/Song/Disc 2'),
    ...roms('roms/psp/Lumen/EBOOT.PBP', 'roms/psp/Lumen/KEYS.BIN', 'roms/psp/Lumen/data/a.iso'),
    ...roms('roms/dos/Keep/KEEP.EXE', 'roms/dos/Keep/SETUP.EXE', 'roms/dos/Keep/LEVEL.001'),
    ...roms('roms/ps3/Ark/PS3_GAME/USRDIR/EBOOT.BIN', 'roms/ps3/Bay/PS3_GAME/USRDIR/EBOOT.BIN'),
  });
  expect(box.listing()).toEqual(['PS3/Ark', 'PS3/Bay', 'Dreamcast/Cab', 'DOS/Keep', 'PSP/Lumen', 'Dreamcast/Song']);
  expect(box.library.browsing.search({ text: 'song' })).toMatchObject([{ discs: 2 }]);
  const keyOf = async (text) => (await box.library.playable(box.tile(text).id)).key;
  expect(await keyOf('ark')).not.toBe(await keyOf('bay'));
  const key = await keyOf('keep');
  box.write({ 'roms/dos/Keep/SAVE.001': 'progress' });
  expect(await keyOf('keep')).toBe(key);
});

it('does not take a collection for a folder-game because of one stray file', async () => {
  const box = await indexed(
    roms('roms/EBOOT.PBP', 'roms/psx/mine/EBOOT.PBP', 'roms/psx/mine/Saga.chd', 'roms/gb/Fox.gb'),
  );
  expect(box.titles()).toEqual(['Fox', 'mine', 'Saga']);
});

it('says which tracks and discs a game lacks, until they are there', async () => {
  const box = await indexed({
    ...roms(
      'roms/psx/A1.bin',
      'roms/psx/.d/B (Disc 1).chd',
      'roms/psx/C (Disc 1 of 3).chd',
      'roms/psx/C (Disc 3 of 3).chd',
    ),
    ...roms(
      'roms/psx/D (Disc 2).chd',
      'roms/psx/E (Disc 1).chd',
      'roms/psx/.d/G (Disc 1).chd',
      'roms/psx/.d/G (Disc 3).chd',
    ),
    'roms/psx/A.cue': cue('A1.bin', 'A2.bin'),
    'roms/psx/B.m3u': '.d/B (Disc 1).chd\n.d/B (Disc 2).chd',
    'roms/psx/F.zip': zip({ 'F.cue': cue('1.bin', '2.bin'), '1.bin': rom('f') }),
    'roms/psx/G.m3u': '.d/G (Disc 1).chd\n.d/G (Disc 3).chd',
  });
  const expected = {
    A: ['A2.bin'],
    B: ['B (Disc 2).chd'],
    C: ['Disc 2'],
    D: ['Disc 1'],
    E: [],
    F: ['2.bin'],
    G: ['Disc 2'],
  };
  expect(lacks(box)).toEqual(expected);
  expect(await box.scan()).toBe(false);
  await expect(box.library.playable(box.tile('a').id)).rejects.toThrow('it lacks A2.bin');
  for (const title of ['B', 'C', 'G'])
    expect((await box.library.playable(box.tile(title).id)).lacks).toEqual(expected[title]);
  for (const title of ['A', 'B', 'F']) await expect(sent(box, title)).rejects.toThrow(`it lacks ${expected[title]}`);
  box.write(roms('roms/psx/.d/B (Disc 2).chd'));
  await box.scan();
  expect(lacks(box)).toEqual({ ...expected, B: [] });
});

it('says which parent, BIOS or CHD an arcade set lacks, and sends those that it has', async () => {
  const chip = (name, more = '') => `<rom name="${name}" size="1024" crc="${crcOf(rom(name))}" ${more}/>`;
  const chips = (...names) => zip(Object.fromEntries(names.map((name) => [name, rom(name)])));
  const box = await indexed({
    'roms/arcade/clone.zip': chips('c'),
    'roms/arcade/full.zip': chips('f', 'p', 'b'),
    'roms/arcade/hard.zip': chips('h'),
  });
  writeFiles(box.home, {
    'dats/mame.dat': `<datafile><header><name>MAME</name></header>
      <game name="pgm" isbios="yes">${chip('b')}</game>
      <game name="parent" romof="pgm">${chip('p')}${chip('b', 'merge="b"')}</game>
      <game name="clone" cloneof="parent" romof="parent">${chip('c')}${chip('p', 'merge="p"')}${chip('b', 'merge="b"')}</game>
      <game name="full" cloneof="parent" romof="parent">${chip('f')}${chip('p', 'merge="p"')}${chip('b', 'merge="b"')}</game>
      <game name="hard">${chip('h')}<disk name="drive" sha1="${'1'.repeat(40)}"/></game></datafile>`,
  });
  await box.verify();
  expect(lacks(box)).toEqual({ clone: ['parent.zip', 'pgm.zip'], full: [], hard: ['drive.chd'] });
  await expect(sent(box, 'clone')).rejects.toThrow('it lacks parent.zip, pgm.zip');
  box.write({
    'roms/arcade/parent.zip': chips('p'),
    'roms/arcade/pgm.zip': chips('b'),
    'roms/arcade/hard/drive.chd': rom('d'),
  });
  await box.scan();
  await box.verify();
  expect(lacks(box)).toEqual({ clone: [], full: [], hard: [], parent: [] });
  expect(await sent(box, 'clone')).toEqual(['clone.zip', 'parent.zip', 'pgm.zip']);
  fs.rmSync(box.at('roms/arcade/pgm.zip'));
  expect((await box.library.playable(box.tile('parent').id)).lacks).toEqual(['pgm.zip']);
  await box.scan();
  await box.verify();
  expect(lacks(box)).toMatchObject({ clone: ['pgm.zip'], parent: ['pgm.zip'] });
});

it('verifies a disc by the one track that its DAT lists, but not by one of several', async () => {
  const disc = (name) => ({
    [`roms/psx/${name}.cue`]: cue(`${name} (Track 1).bin`, `${name} (Track 2).bin`),
    [`roms/psx/${name} (Track 1).bin`]: rom(name, 2352),
    [`roms/psx/${name} (Track 2).bin`]: rom('audio', 4704),
  });
  const box = await indexed({ ...disc('One'), ...disc('Two') });
  writeFiles(box.home, {
    'dats/psx.dat': dat('Sony - PlayStation', {
      One: { 'One (Track 1).bin': rom('One', 2352) },
      Two: { 'Two (Track 1).bin': rom('Two', 2352), 'Two (Track 2).bin': rom('other', 2352) },
    }),
  });
  await box.verify();
  expect(box.titles({ verifiedOnly: true })).toEqual(['One']);
});

it("sends a game's sidecars with it, and not its companions", async () => {
  const box = await indexed({
    ...roms(
      ...['.bin', '.sbi', '.sub', '.srm'].map((end) => `roms/psx/Lock${end}`),
      'roms/psx/Small.chd',
      'roms/psx/Small.sbi',
    ),
    'roms/psx/Lock.cue': cue('Lock.bin'),
    ...roms(...['.sfc', '.msu', '-1.pcm', '.png'].map((end) => `roms/snes/Moss${end}`)),
    'roms/snes/Fern.zip': zip({
      'Fern.msu': rom('m'),
      'Fern.sfc': rom('f'),
      'Fern-1.pcm': rom('1'),
      'Fern.srm': rom('s'),
    }),
  });
  expect(await sent(box, 'lock')).toEqual(['Lock.cue', 'Lock.bin', 'Lock.sbi', 'Lock.sub']);
  expect(await sent(box, 'small')).toEqual(['Small.chd', 'Small.sbi']);
  expect(await sent(box, 'moss')).toEqual(['Moss.sfc', 'Moss-1.pcm', 'Moss.msu']);
  expect(await sent(box, 'fern')).toEqual(['Fern.sfc', 'Fern.msu', 'Fern-1.pcm']);
});

it('ranks a whole version first, and names what the other lacks on the command line', async () => {
  const box = await indexed({
    ...roms('roms/psx/1.bin', 'roms/psx/Saga (Japan).chd'),
    'roms/psx/Saga (USA).cue': cue('1.bin', '2.bin'),
  });
  expect(JSON.parse(box.cli('library search saga --json').stdout)).toEqual([
    { system: 'PSX', title: 'Saga', path: box.at('roms/psx/Saga (Japan).chd') },
    { system: 'PSX', title: 'Saga', path: box.at('roms/psx/Saga (USA).cue'), lacks: ['2.bin'] },
  ]);
});

it("does not take a game's folder that mentions another console for that console's", async () => {
  const game = 'roms/psx/Antiques - MSX Collection (Japan)/Antiques - MSX Collection (Japan) (Unl)';
  const box = await indexed({
    ...roms(`${game}.bin`, 'roms/psx/Microsoft - MSX/Penguin (Japan).rom'),
    [`${game}.cue`]: cue('Antiques - MSX Collection (Japan) (Unl).bin'),
  });
  expect(box.library.browsing.search().map(({ system }) => system)).toEqual(['PSX', 'MSX']);
});
