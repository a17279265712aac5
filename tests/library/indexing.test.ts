import fs from 'node:fs';

import { expect, it } from 'vitest';

import { dat, rom, writeFiles, zip } from '../support/collection.ts';
import { otherDrive } from '../support/sandbox.ts';
import { cue, indexed, roms } from './games.ts';

it('takes the console from the folder or the extension, and leaves out what is no game', async () => {
  const box = await indexed({
    ...roms('roms/MegaDrive/A.bin', 'roms/Genesis/hacks/B.bin', 'roms/gb/C.gbc', 'roms/D.sfc', 'roms/E.md'),
    ...roms('roms/Sega - Game Gear/F.bin', 'roms/VIC20/G.crt', 'roms/server.crt', 'roms/unknown.bin'),
    ...roms('roms/gb/C.sav', 'roms/gb/C.state1', 'roms/gb/C.png', 'roms/NES/boot0.rom', 'roms/bios/x.gb'),
    ...roms('roms/gb/[BIOS] Boot (World).gb', 'roms/gba/gba_bios.bin', 'roms/psx/scph1001.bin', 'roms/gb/._C.gb'),
    ...roms('roms/gb/Halls of Bioshock (USA).gb'),
    'roms/Genesis/notes.md': '# Games to find\n',
  });
  expect(box.listing()).toEqual([
    'Genesis/A',
    'Genesis/B',
    'GameboyColor/C',
    'SNES/D',
    'Genesis/E',
    'GameGear/F',
    'VIC20/G',
    'Gameboy/Halls of Bioshock',
  ]);
});

it('counts the entries of zips, but a disc or an arcade set as one game', async () => {
  const box = await indexed({
    'roms/pack.zip': zip({ ...roms('A (USA).gb', 'sub/B (USA).nes'), 'about.md': Buffer.from('# A pack') }),
    'roms/psx/C (USA).zip': zip({ ...roms('1.bin', '2.bin'), 'C.cue': Buffer.from(cue('1.bin', '2.bin')) }),
    'roms/mame/dkong.zip': zip(roms('c_5et_g.bin', 'c_5ct_g.bin')),
    'roms/gb/cut.zip': zip(roms('Cut.gb')).subarray(0, 300),
  });
  expect(box.library.browsing.search().map(({ system, title, entry }) => [system, title, entry])).toEqual([
    ['Gameboy', 'A', 'A (USA).gb'],
    ['NES', 'B', 'sub/B (USA).nes'],
    ['PSX', 'C', ''],
    ['Arcade', 'dkong', ''],
  ]);
});

it('counts an unzipped Neo Geo set as one game, which keeps its record when it is renamed', async () => {
  const chips = roms('241-p1.p1', '241-c1.c1');
  const box = await indexed({
    ...Object.fromEntries(Object.entries(chips).map(([name, bytes]) => [`roms/NeoGeo/mslug2/${name}`, bytes])),
    ...roms('roms/NeoGeo/kof98/prom', 'roms/NeoGeo/kof98/crom0', 'roms/NeoGeo/more/A.neo', 'roms/NeoGeo/more/B.neo'),
    'roms/NeoGeo/mslug2/notes.txt': 'notes',
  });
  expect(box.titles()).toEqual(['A', 'B', 'kof98', 'mslug2']);
  const { id } = box.tile('mslug2');
  expect(await box.library.playable(id)).toMatchObject({ path: box.at('roms/NeoGeo/mslug2'), entry: '' });
  expect(box.library.listing.gameAt(box.at('roms/NeoGeo/mslug2')).id).toBe(id);

  writeFiles(box.home, { 'dats/neo.dat': dat('SNK - Neo Geo', chips) });
  await box.verify();
  expect([box.tile('mslug2').verified, box.tile('kof98').verified]).toEqual([true, false]);

  await box.library.setFavourite(id, true);
  box.move('roms/NeoGeo/mslug2', 'roms/NeoGeo/Metal Slug 2');
  await box.scan();
  expect(box.titles({ view: 'favourites' })).toEqual(['Metal Slug 2']);
});

const disc = (folder, name) => ({
  ...roms(`${folder}/${name} (Track 1).bin`, `${folder}/${name} (Track 2).bin`),
  [`${folder}/${name}.cue`]: cue(`${name} (Track 1).bin`, `${name} (TRACK 2).BIN`),
});

it('makes one game of the discs in folders of their own, with a playlist at home', async () => {
  const names = ['Saga (USA) (Disc 1)', 'Saga (USA) (Disc 2)'];
  const box = await indexed(Object.assign({}, ...names.map((name) => disc(`roms/psx/${name}`, name))));
  const { id } = box.tile('saga');
  expect(box.library.browsing.details(id).all).toMatchObject([{ name: 'Saga (USA)', discs: 2, size: 4096 }]);
  const { path } = await box.library.playable(id);
  expect(path.startsWith(box.home)).toBe(true);
  expect(fs.readFileSync(path, 'utf8')).toBe(names.map((name) => `${box.at('roms/psx', name, name)}.cue\n`).join(''));
});

it('completes a revision of one disc with the other discs', async () => {
  const box = await indexed(roms(...['1)', '1) (Rev 1)', '2)'].map((end) => `roms/psx/Saga (USA) (Disc ${end}.chd`)));
  expect(box.library.browsing.search().map(({ discs }) => discs)).toEqual([2, 2]);
});

it("hides a playlist's discs in any folder below it, for as long as it is there", async () => {
  const box = await indexed({
    ...disc('roms/psx/discs', 'Tale CD1'),
    ...disc('roms/psx/discs', 'Tale CD2'),
    'roms/psx/Tale (USA).m3u': 'discs\\Tale CD1.cue\r\ndiscs\\Tale CD2.cue\r\n',
  });
  expect(box.library.browsing.search()).toMatchObject([
    { title: 'Tale', discs: 2, path: box.at('roms/psx/Tale (USA).m3u') },
  ]);
  expect(await box.scan()).toBe(false);
  fs.rmSync(box.at('roms/psx/Tale (USA).m3u'));
  await box.scan();
  expect(box.titles()).toEqual(['Tale']);
});

it('keeps ids, and reports a change only when there is one', async () => {
  const box = await indexed(roms('roms/gb/A.gb', 'roms/gb/B.gb'));
  const [a, b] = box.library.browsing.tiles().map(({ id }) => id);
  box.write({ 'roms/gb/A.sav': 'progress' });
  expect(await box.scan()).toBe(false);
  fs.rmSync(box.at('roms/gb/B.gb'));
  box.write({ 'roms/gb/A.gb': rom('patched', 2048), ...roms('roms/gb/C.gb') });
  expect(await box.scan()).toBe(true);
  box.library.add(box.top);
  expect(await box.scan()).toBe(false);
  expect(box.library.browsing.search()).toMatchObject([{ id: a, size: 2048 }, { title: 'C' }]);
  expect(() => box.library.browsing.details(b)).toThrow('no longer in the library');
});

it('reads a folder once, however many links lead to it', async () => {
  const box = await indexed(roms('roms/gb/A.gb', 'elsewhere/B.gb'));
  for (const [target, link] of [
    ['roms', 'roms/gb/up'],
    ['roms/gb', 'roms/a'],
    ['elsewhere', 'roms/more'],
  ])
    fs.symlinkSync(box.at(target), box.at(link), 'junction');
  await box.scan();
  expect(box.library.browsing.search().map(({ path }) => path)).toEqual([
    box.at('roms/gb/A.gb'),
    box.at('roms/more/B.gb'),
  ]);
});

it.each([
  ['a missing folder', () => {}],
  ['an empty mount point', (box) => fs.mkdirSync(box.at('roms'))],
])('shows the games of %s as offline until they are back', async (_, leave) => {
  const box = await indexed(roms('roms/gb/A.gb'));
  const { id } = box.tile('a');
  box.move('roms', 'away');
  leave(box);
  await box.scan();
  await box.library.setFavourite(id, true);
  expect(box.library.browsing.tiles()).toMatchObject([{ id, offline: true }]);
  expect(box.library.describeFolders()).toEqual([{ path: box.at('roms'), offline: true }]);
  await expect(box.library.playable(id)).rejects.toThrow('not connected');
  expect(await box.scan()).toBe(false);
  fs.rmSync(box.at('roms'), { recursive: true, force: true });
  box.move('away', 'roms');
  await box.scan();
  expect(box.library.browsing.tiles()).toMatchObject([{ id, offline: false, favourite: true }]);
});

it.skipIf(!otherDrive())('keeps the games of a drive that was reached from inside a library folder', async () => {
  const box = await indexed(roms('roms/A.gb'));
  const drive = otherDrive()();
  writeFiles(drive, roms('gb/B.gb'));
  fs.symlinkSync(drive, box.at('roms/usb'));
  await box.scan();
  fs.rmSync(drive, { recursive: true });
  await box.scan();
  expect(box.library.browsing.tiles().map(({ offline }) => offline)).toEqual([false, true]);
});

it('loses the games of a folder that was emptied, and a folder that an undo took away', async () => {
  const box = await indexed({
    ...roms('roms/gb/A.gb'),
    'in/b.gb': rom('b'),
    'dats/a.dat': dat('Game Boy', { 'B.gb': rom('b') }),
  });
  const { run } = await box.sort('copy');
  box.library.add(box.at('out'));
  await box.scan();
  expect(box.titles()).toEqual(['A', 'B']);
  fs.rmSync(box.at('roms/gb'), { recursive: true });
  await box.library.droppingVanished(() => box.undo(run.id));
  await box.scan();
  expect(box.library.describeFolders()).toEqual([{ path: box.at('roms'), offline: false }]);
  expect(box.library.browsing.systemCounts().systems).toEqual([]);
});

it('indexes the games at home without listing their folder, and watches only what fits', async () => {
  const box = await indexed(roms('roms/A.gb', 'roms/B.gb', 'roms/C.gb', 'roms/D.gb'));
  writeFiles(box.home, roms('games/NES/Ours.nes'));
  await box.scan();
  expect(box.titles({ system: 'NES' })).toEqual(['Ours']);
  expect(box.library.folders()).toEqual([box.at('roms')]);
  expect(box.library.foldersToWatch(5)).toEqual([`${box.home}/games`]);
  expect(box.library.foldersToWatch(8)).toHaveLength(2);
});

it('follows no track of a sheet to a network path', async () => {
  const box = await indexed({ 'track.bin': 'bytes', 'roms/PSX/Far.cue': '', 'roms/PSX/Near.cue': '' });
  // On Linux two slashes lead to the same file as one, which shows whether they were followed.
  box.write({ 'roms/PSX/Far.cue': cue(`/${box.at('track.bin')}`), 'roms/PSX/Near.cue': cue(box.at('track.bin')) });
  await box.scan();
  expect(box.titles()).toEqual(['Near']);
});
