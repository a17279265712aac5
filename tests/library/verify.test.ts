import fs from 'node:fs';

import { expect, it, vi } from 'vitest';

import { dat, rom, writeFiles, zip } from '../support/collection.ts';
import { cue, indexed } from './games.ts';

const NES_HEADER = Buffer.concat([Buffer.from('NES\x1a'), Buffer.alloc(12)]);

it('verifies loose, zipped, headered and disc dumps against the DATs at home and in profiles', async () => {
  const box = await indexed({
    'roms/A.gb': rom('a'),
    'roms/B.zip': zip({ 'B.gb': rom('b') }),
    'roms/Bad.gb': rom('other'),
    'roms/C.nes': Buffer.concat([NES_HEADER, rom('c')]),
    'roms/psx/D.cue': cue('1.bin', '2.bin'),
    'roms/psx/1.bin': rom('1'),
    'roms/psx/2.bin': rom('2'),
    'roms/psx/E.cue': cue('3.bin', '4.bin'),
    'roms/psx/3.bin': rom('1'),
    'roms/psx/4.bin': rom('scratched'),
    'mine/psx.dat': dat('Sony - PlayStation', { D: { '1.bin': rom('1'), '2.bin': rom('2') } }),
  });
  writeFiles(box.home, {
    'dats/gb.dat': dat('Nintendo - Game Boy', { 'A.gb': rom('a'), 'B.gb': rom('b'), 'Bad.gb': rom('bad') }),
    'dats/nes.dat': dat('Nintendo - Nintendo Entertainment System', { 'C.nes': rom('c') }),
    'dats/broken.dat': '<datafile><game',
  });
  box.changeSettings({ profiles: [{ name: 'Discs', options: { dat: [box.at('mine'), box.at('unplugged')] } }] });
  await box.verify();
  expect(box.titles({ verifiedOnly: true })).toEqual(['A', 'B', 'C', 'D']);

  const onProgress = vi.fn();
  const onChange = vi.fn();
  await box.scan();
  await box.verify({ onProgress, onChange, cache: undefined });
  expect([onProgress.mock.calls, onChange.mock.calls]).toEqual([[], []]);

  box.write({ 'roms/A.gb': rom('patched', 2048) });
  fs.rmSync(box.at('mine/psx.dat'));
  await box.scan();
  await box.verify();
  expect(box.titles({ verifiedOnly: true })).toEqual(['B', 'C']);
});

it('learns from a DAT the console and name of a file that tells neither', async () => {
  const box = await indexed({ 'roms/dump 7.bin': rom('a'), 'roms/driver.bin': rom('driver') });
  writeFiles(box.home, { 'dats/md.dat': dat('Sega - Mega Drive - Genesis', { 'Fox (USA).md': rom('a') }) });
  expect(box.listing()).toEqual([]);
  await box.verify({ unknownSystemsOnly: true });
  box.write({ 'roms/notes.txt': 'The folder changes.' });
  await box.scan();
  expect(box.library.browsing.tiles()).toMatchObject([
    { system: 'Genesis', title: 'Fox', label: 'USA', verified: true },
  ]);
});
