import { expect, it } from 'vitest';

import { LEFT_OUT_KINDS } from '../../src-main/sorter/index.ts';
import { consoleChoices } from '../../src-renderer/sort/consoles.ts';
import { partsOf } from '../../src-renderer/sort/trees.ts';
import { searchParts } from '../../src-renderer/ui/preview-view.ts';
import { visibleRows } from '../../src-renderer/ui/tree.ts';

const file = (name, more) => ({ path: `/out/NES/${name}.nes`, action: 'copy', size: 10, game: name, ...more });
const PREVIEW = {
  root: '/out',
  systems: [],
  files: [
    file('Mega Man 10 (USA)', { from: '/in/Mega Man 10 af2c7b12.zip' }),
    file('Mega Man 2 (USA)', { from: '/in/mm2.zip', replaces: true }),
    file('Pokémon Pinball (USA) [b]'),
    { path: '/out/Arcade/pacman.zip', action: 'zip', size: 5, game: 'Puck Man' },
  ],
  leftOut: [
    { path: '/in/pack.7z', entry: 'rock.nes', kind: 'notPreferred', game: 'Mega Man 2 (Europe)', reason: '', size: 1 },
  ],
  cleared: [{ path: '/in/mm2.zip', size: 3 }],
  cleaned: [{ path: '/out/NES/mega hack.nes', size: 4 }],
};

function search(query) {
  const parts = searchParts(partsOf(PREVIEW, LEFT_OUT_KINDS), query);
  return parts.flatMap(({ name, root }) =>
    visibleRows(root, () => true).flatMap(({ leaf }) => (leaf ? `${name}: ${leaf.name}` : [])),
  );
}

it("finds a game's files in every part of the preview, whatever the files are called", () => {
  expect(search('2 MEGA')).toEqual([
    'Destination: Mega Man 2 (USA).nes',
    'Left out: Mega Man 2 (Europe)',
    'To replace: Mega Man 2 (USA).nes',
    'To remove: mm2.zip',
  ]);
});

it.each([
  ['pokemon', ['Destination: Pokémon Pinball (USA) [b].nes']],
  ['[b]', ['Destination: Pokémon Pinball (USA) [b].nes']],
  ['puckman', ['Destination: pacman.zip']],
  ['rock.nes', ['Left out: Mega Man 2 (Europe)']],
  ['pack.7z', ['Left out: Mega Man 2 (Europe)']],
  ['hack', ['To remove: mega hack.nes']],
  ['mm 2', ['Destination: Mega Man 2 (USA).nes', 'To replace: Mega Man 2 (USA).nes', 'To remove: mm2.zip']],
  ['man 1', ['Destination: Mega Man 10 (USA).nes']],
  ['.*', []],
])('finds %s', (query, found) => {
  expect(search(query)).toEqual(found);
});

it('counts only what it found, and keeps it in order', () => {
  const [{ root }] = searchParts(partsOf(PREVIEW, LEFT_OUT_KINDS), 'mega');
  expect(root.branches).toMatchObject([
    { name: 'NES', files: 2, size: 20, leaves: [{ name: 'Mega Man 2 (USA).nes' }, { name: 'Mega Man 10 (USA).nes' }] },
  ]);
});

it('gives a version that lost one row, however many files it has', () => {
  const track = (path, system) => ({ path, system, kind: 'notPreferred', game: 'G (Europe)', reason: 'Lost', size: 2 });
  const leftOut = [track('/in/a.cue', 'PSX'), track('/in/b.bin', 'PSX'), track('/in/c.cue', 'Saturn')];
  const parts = partsOf({ ...PREVIEW, leftOut }, LEFT_OUT_KINDS);
  expect(parts[1].root).toMatchObject({ files: 3, size: 6 });
  const { root } = searchParts(parts, 'b.bin')[1];
  expect(root).toMatchObject({ files: 2, branches: [{ leaves: [{ name: 'G (Europe)', detail: 'Lost · 2 files' }] }] });
});

it('offers the consoles that were found, and those that only the profile names', () => {
  const found = [
    { id: 'Genesis', aliases: ['MegaDrive'], name: 'Mega Drive', games: 2 },
    { id: 'NES', aliases: [], name: 'NES', games: 1 },
  ];
  const ticks = (filter) => consoleChoices(found, filter).map(({ id, isTicked }) => `${id} ${isTicked}`);
  expect(ticks([])).toEqual(['Genesis true', 'NES true']);
  expect(ticks(['megadrive', 'PSX'])).toEqual(['Genesis true', 'NES false', 'PSX true']);
});
