import { describe, expect, it } from 'vitest';
import { FRONTENDS, SYSTEMS, systemByExtension, systemByFolder, systemById } from '../../src-main/systems/index.ts';

const repeated = (values: string[]): string[] => values.filter((value, at) => values.indexOf(value) !== at);

describe('the table', () => {
  it('has no ID or alias twice', () => {
    const ids = SYSTEMS.flatMap((system) => [system.id, ...(system.aliases ?? [])]);
    expect(repeated(ids.map((id) => id.toLowerCase()))).toEqual([]);
  });

  it('has each extension once, in lower case with its dot', () => {
    const extensions = SYSTEMS.flatMap((system) => system.extensions);
    expect(repeated(extensions)).toEqual([]);
    expect(extensions.filter((extension) => !/^\.[a-z0-9]+$/.test(extension))).toEqual([]);
  });

  it('has no capital in a pattern, where it could never match', () => {
    expect(SYSTEMS.filter((system) => /(?<!\\)[A-Z]/.test(system.datName.source))).toEqual([]);
  });

  it('has only folder names that a FAT card can hold', () => {
    const folders = SYSTEMS.flatMap((system) =>
      [system, ...(system.variants ?? [])].flatMap((one) => Object.values(one.folders)),
    );
    expect(folders.filter((folder) => !/^\w([\w ()+-]*[\w)+])?$/.test(folder))).toEqual([]);
  });

  it('lets no row take the display name of another', () => {
    const lost = SYSTEMS.filter((system) => systemByFolder(`${system.maker} ${system.name}`) !== system);
    expect(lost.map((system) => system.id)).toEqual([]);
  });

  it.each(FRONTENDS)('has a Game Boy folder for %s', (frontend) => {
    expect(systemById('Gameboy')?.folders[frontend]).toMatch(/gb|game ?boy/i);
  });
});

describe('systemById', () => {
  it.each([
    ['snes', 'SNES'],
    ['MEGADRIVE', 'Genesis'],
    ['n64', 'Nintendo64'],
    ['TGFX16-CD', 'TurboGrafx16CD'],
    ['ao486', 'DOS'],
    ['Dreamcas', undefined],
    ['constructor', undefined],
  ])('reads %s as %s', (text, id) => {
    expect(systemById(text)?.id).toBe(id);
  });
});

describe('systemByExtension', () => {
  it.each([
    ['.gb', 'Gameboy'],
    ['.GBC', 'GameboyColor'],
    ['.md', 'Genesis'],
    ['.z64', 'Nintendo64'],
    ['.d64', 'C64'],
  ])('reads %s as %s', (extension, id) => {
    expect(systemByExtension(extension)?.id).toBe(id);
  });

  it.each(['', '.bin', '.rom', '.iso', '.cue', '.chd', '.zip', '.dsk', '.tap', '.pbp', '.d88'])(
    'finds no single console for "%s"',
    (extension) => {
      expect(systemByExtension(extension)).toBeUndefined();
    },
  );
});
