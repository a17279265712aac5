import * as fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { describe, expect, it } from 'vitest';

import { describeMgl, mglText, systemOfPath } from '../../src-main/mister/index.ts';
import { MISTER_CORES, systemById } from '../../src-main/systems/index.ts';

const mglFor = (...given) => mglText(describeMgl(...given));

/** Reads an MGL as a MiSTer does, and fails where that would drop or cut something. */
function read(text) {
  expect(text).not.toMatch(/&(?!(amp|lt|gt|quot|apos);)/);
  const parser = new SaxesParser();
  const mgl = { files: [] };
  const open = [];
  parser.on('opentag', ({ name, attributes }) => {
    expect(open).toEqual(name === 'mistergamedescription' ? [] : ['mistergamedescription']);
    open.push(name);
    if (name === 'reset') mgl.reset = attributes;
    if (name === 'setname') mgl.sameDir = attributes.same_dir;
    if (name !== 'file') return;
    expect(`${attributes.delay} ${attributes.type} ${attributes.index}`).toMatch(/^\d+ [fs] \d+$/);
    expect(Buffer.byteLength(attributes.path)).toBeLessThan(1024);
    mgl.files.push({ ...attributes });
  });
  parser.on('text', (words) => open.length === 2 && (mgl[open[1]] = words));
  parser.on('closetag', () => open.pop());
  parser.write(text).close();
  expect(Buffer.byteLength(mgl.setname ?? '')).toBeLessThan(32);
  return mgl;
}

describe('an MGL', () => {
  it.for(MISTER_CORES)('loads every kind of file of $id', ({ id, rbf, setname, slots }) => {
    expect(systemById(id).folders.mister).toBeTruthy();
    for (const { extensions, delay, type, index } of slots)
      for (const extension of extensions) {
        const path = `/media/fat/games/x/Tom & "Zoë's" <$(1)>${extension.replaceAll('?', '0').toUpperCase()}`;
        const mgl = read(mglFor(id, path));
        expect([mgl.rbf, mgl.setname]).toEqual([rbf, setname]);
        expect(mgl.files).toEqual([{ delay: `${delay}`, type, index: `${index}`, path }]);
      }
  });

  it.for([
    ['snes', 'a.zip/b.sfc', { rbf: '_Console/SNES', files: [{ delay: '2', type: 'f', index: '0' }] }],
    ['GameGear', 'a.gg', { rbf: '_Console/SMS', setname: 'GameGear', files: [{ type: 'f', index: '2' }] }],
    ['PSX', 'a.chd', { files: [{ type: 's', index: '1' }] }],
    ['Jaguar', 'a.j64', { reset: { delay: '1', hold: '1' } }],
    ['MSX', 'a.rom', { rbf: '_Computer/MSX1' }],
    ['NeoGeo', 'NEOGEO/mslug2', { files: [{ type: 'f', index: '1' }] }],
  ])('for %s and %s', ([system, file, expected]) => expect(read(mglFor(system, file))).toMatchObject(expected));

  it('takes a set name', () =>
    expect(read(mglFor('NES', 'a.nes', { setname: 'A&B', sameDir: true }))).toMatchObject({
      setname: 'A&B',
      sameDir: '1',
    }));

  it('keeps any name as it is', () =>
    fc.assert(
      fc.property(fc.string(), (name) => read(mglFor('NES', `/${name}.nes`)).files[0].path === `/${name}.nes`),
    ));

  it('refuses what the device would cut or ignore', () => {
    expect(() => mglFor('NES', `/${'é'.repeat(510)}.nes`)).toThrow(/1023 bytes/);
    expect(() => mglFor('NES', 'a\n.nes')).toThrow(/control character/);
    expect(() => mglFor('NES', 'a.nes', { setname: 'x'.repeat(32) })).toThrow(/31 bytes/);
    expect(() => mglFor('NES', 'a.txt')).toThrow(/only \.nes/);
    expect(() => mglFor('PS2', 'a.iso')).toThrow(/no MiSTer core/);
  });
});

it.for([
  ['/media/fat/games/SMS/a.gg', 'GameGear'],
  ['/media/usb0/games/MegaDrive/NES/a.bin', 'Genesis'],
  ['/media/fat/games/GAMEBOY/a.zip/b.gbc', 'GameboyColor'],
  ['/media/fat/games/NEOGEO/mslug', 'NeoGeo'],
  ['/media/fat/other/a.sfc', 'SNES'],
])('%s is a game of %s', ([file, system]) => expect(systemOfPath(file)).toBe(system));
