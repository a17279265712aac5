import { expect, it } from 'vitest';

import { dat, rom } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';

const [a, b, c, s] = ['a', 'b', 'c', 's'].map((label) => rom(label));
const DATS = {
  'dats/gb.dat': dat('Nintendo - Game Boy', { 'A (USA).gb': a, 'B (Japan).gb': b }),
  'dats/gbc.dat': dat('Nintendo - Game Boy Color', { 'C (USA).gbc': c }),
  'dats/snes.dat': dat('Nintendo - Super Nintendo Entertainment System', { 'S (USA).sfc': s }),
};
const MISTER = { output: 'out/{mister}' };

it('takes strays from the folder that was sorted into, and from no other', async () => {
  const staying = {
    'Gameboy/B (Japan).gb': b,
    'Gameboy/C (USA).gbc': c,
    'Gameboy/A (USA).sav': 'save',
    'Gameboy/A (USA).state1': 'state',
    'Gameboy/boot1.rom': 'bios',
    'Gameboy/gb_bios.bin': 'bios',
    'Gameboy/media/covers/x.png': 'art',
    'Gameboy/gamelist.xml': 'list',
    'Gameboy/mine.txt': 'excluded',
    'SNES/unknown.sfc': 'other system',
  };
  const strays = { 'Gameboy/junk.gb': 'junk', 'Gameboy/old/A (U).gb': a };
  const box = sandbox({ ...DATS, 'in/a': a });
  box.write(
    Object.fromEntries(Object.entries({ ...staying, ...strays }).map(([name, bytes]) => [`out/${name}`, bytes])),
  );
  const before = box.snapshot();
  const { run } = await box.sort('copy clean', { ...MISTER, cleanExclude: [box.at('out/**/*.txt')] });
  expect(box.list()).toEqual([...Object.keys(staying), 'Gameboy/A (USA).gb'].sort());
  expect(run.tally.keptFiles).toBe(2);
  await box.undo();
  expect(box.snapshot()).toEqual(before);
});

it('in a shared folder leaves other systems and an inbox alone, even without their DATs', async () => {
  const box = sandbox({
    'dats/gb.dat': DATS['dats/gb.dat'],
    'out/inbox/a': a,
    'out/inbox/what': 'x',
    'out/S.sfc': s,
    'out/PSX/d.bin': 'disc',
    'out/junk': 'x',
  });
  await box.sort('move clean', { input: ['out/inbox'] });
  expect(box.list()).toEqual(['A (USA).gb', 'PSX/d.bin', 'S.sfc', 'inbox/what']);
});

it('takes games that the filters no longer want, but not the only copy of a wanted one', async () => {
  const box = sandbox({ ...DATS, 'in/a': a, 'out/Gameboy/misnamed.gb': b });
  await box.sort('copy clean', MISTER);
  expect(box.list()).toEqual(['Gameboy/A (USA).gb', 'Gameboy/misnamed.gb']);
  await box.sort('copy clean', { ...MISTER, filterRegion: 'USA' });
  expect(box.list()).toEqual(['Gameboy/A (USA).gb']);
});

it('does nothing when no game matched, or in a dry run, and can use a backup folder', async () => {
  const box = sandbox({ ...DATS, 'in/x': 'unknown', 'out/Gameboy/junk': '1', 'out/Gameboy/sub/junk': '2' });
  expect((await box.sort('copy clean', MISTER)).cleaned).toEqual([]);
  box.write({ 'in/a': a });
  expect((await box.sort('copy clean', { ...MISTER, cleanDryRun: true })).cleaned).toHaveLength(2);
  expect(box.list()).toHaveLength(3);
  await box.sort('copy clean', { ...MISTER, cleanBackup: box.at('backup') });
  expect([box.list(), box.list('backup')]).toEqual([['Gameboy/A (USA).gb'], ['junk', 'junk (1)']]);
});

it('refuses to run with a DAT that cannot be read', async () => {
  const box = sandbox({ ...DATS, 'dats/cut.dat': DATS['dats/gbc.dat'].slice(0, -20), 'in/a': a });
  await expect(box.sort('copy clean')).rejects.toThrow(/cut\.dat: .*clean would take its games/);
  expect((await box.sort('copy')).warnings).toHaveLength(1);
});

it.for([
  [20, 0, 0],
  [21, 0, 1],
  [11, 10, 1],
  [11, 11, 0],
])('with %i strays among %i games, exits with %i unless told --yes', ([strays, games, status]) => {
  const wanted = Object.fromEntries(Array.from({ length: games }, (_, at) => [`G${at}.gb`, rom(`g${at}`)]));
  const box = sandbox({ 'dats/gb.dat': dat('Game Boy', { ...wanted, 'A.gb': a }), 'in/a': a });
  for (const [name, bytes] of Object.entries(wanted)) box.write({ [`out/${name}`]: bytes });
  for (let at = 0; at < strays; at++) box.write({ [`out/stray ${at}.gb`]: `${at}` });
  const before = box.snapshot();
  const result = box.cli('copy clean -d dats -i in -o out');
  expect(result.status).toBe(status);
  if (status !== 0) {
    expect(result.stderr).toMatch(new RegExp(`clean would take ${strays} of its ${strays + games} files[^]*--yes`));
    expect(box.snapshot()).toEqual(before);
    expect(box.cli('copy clean -d dats -i in -o out --yes').status).toBe(0);
  }
  expect(box.list()).toHaveLength(games + 1);
});

it.skipIf(process.platform === 'win32')('never takes the file that a linked game leads to', async () => {
  const box = sandbox({ ...DATS, 'out/first.gb': a, 'out/junk': 'x' });
  await box.sort('link clean', { input: ['out'], linkMode: 'symlink' });
  expect(box.files()).toEqual({ 'A (USA).gb': a, 'first.gb': a });
  box.write({ 'in/a': a });
  await box.sort('copy clean');
  expect(box.files()).toEqual({ 'A (USA).gb': a, 'first.gb': a });
});
