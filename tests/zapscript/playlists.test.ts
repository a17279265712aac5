import * as fc from 'fast-check';
import { expect, it } from 'vitest';

import { PlaylistFiles, writeCommand } from '../../src-main/zapscript/index.ts';
import { parsePls, writePls } from '../../src-main/zapscript/playlists/pls.ts';
import { roms } from '../library/games.ts';
import { sandbox } from '../support/sandbox.ts';
import { runtime } from '../support/runtime.ts';

const NAMES = ['Café (France)', "'89 Cup, The (USA)", 'What^ (USA)'];
const GAMES = roms(...NAMES.map((name) => `roms/NES/${name}.nes`));
const PLAYS = NAMES.map((name) => `play NES/${name}.nes`);
const LIST = `[Playlist]\nNumberOfEntries=3\nfile10 = ..\\NES\\${NAMES[2]}.nes\nTitle2=Coupe é\nFile2=${NAMES[1]}.nes\nTitle7=No file\nFile1=${NAMES[0]}.nes\n`;
const windows = LIST.replaceAll('\n', '\r\n');
const names = (here) => here.runtime.tokens.playlist.items.map(({ name }) => name);

it.for([
  ['UTF-8', LIST],
  ['UTF-8 with a mark and CRLF', `\uFEFF${windows}`],
  ['UTF-16', Buffer.from(`\uFEFF${windows}`, 'utf16le')],
  ['Windows-1252', Buffer.from(windows, 'latin1')],
])('plays a .pls in %s by its numbers, and goes round', async ([, bytes]) => {
  const here = await runtime({ ...GAMES, 'roms/NES/list.pls': bytes });
  const script = `**playlist.play:${here.box.at('roms/NES/list.pls')}${'||**playlist.next'.repeat(3)}||**playlist.previous`;
  expect(await here.run(script)).toEqual([...PLAYS, PLAYS[0], PLAYS[2]]);
  expect(names(here)).toEqual([NAMES[0], 'Coupe é', NAMES[2]]);
});

it('shuffles, and keeps its order and place when it is opened again', async () => {
  const titles = Array.from({ length: 30 }, (_, at) => `Game ${at + 1}`);
  const here = await runtime(roms(...titles.map((title) => `roms/NES/${title}.nes`)));
  await here.run('**playlist.load:NES');
  expect(names(here)).toEqual(titles);
  await here.run('**playlist.load:NES?mode=shuffle||**playlist.goto:7');
  const order = names(here);
  expect(order).not.toEqual(titles);
  expect(order.toSorted()).toEqual(titles.toSorted());
  expect(await here.run('**playlist.open:NES?mode=shuffle')).toEqual([]);
  expect(here.prompts).toMatchObject([{ kind: 'picker', title: 'NES', items: order, selected: 6 }]);
});

it('gets past an item that is missing, and is gone after stop', async () => {
  const here = await runtime(GAMES);
  await expect(
    here.run('**playlist.play:{"items":[{"zapscript":"@NES/Absent"},{"zapscript":"@NES/Cafe"}]}'),
  ).rejects.toThrow(/Absent/);
  expect(await here.run('**playlist.next')).toEqual([PLAYS[0]]);
  await expect(here.run('**playlist.goto:3')).rejects.toThrow(/from 1 to 2/);
  await expect(here.run('**playlist.stop||**playlist.next')).rejects.toThrow(/No playlist is loaded/);
});

it('ui.picker runs what is chosen, and leaves the playlist alone', async () => {
  const here = await runtime(GAMES);
  here.answers.push(1);
  expect(await here.run('**ui.picker:"**stop","@NES/Cafe"?name=Tonight')).toEqual([PLAYS[0]]);
  expect([here.prompts, here.runtime.tokens.playlist]).toMatchObject([
    [{ title: 'Tonight', items: ['**stop', 'Cafe'] }],
    undefined,
  ]);
});

it.for([
  ['loop.pls', /nested more than 8/],
  ['notes.pls', /notes\.pls: this is no \.pls/],
  ['huge.pls', /over 20000 items/],
  ['none.pls', /none\.pls: no such playlist/],
  ['{"items":[]}', /nothing to play/],
  ['{"items":[{"name":"x"}]}', /items\.0\.zapscript/],
  ['NES?mode=backwards', /mode can be shuffle/],
])('refuses %s', async ([source, message]) => {
  const here = await runtime({
    ...GAMES,
    'roms/loop.pls': '[playlist]\nFile1=**playlist.play:loop.pls',
    'roms/notes.pls': 'Some notes.',
    'roms/huge.pls': writePls(Array(20_001).fill({ name: '', script: 'x' })),
  });
  await expect(here.run(`**playlist.play:${source}`)).rejects.toThrow(message);
});

it("plays the editor's playlists by file and inline, and never saves one over another", async () => {
  const here = await runtime(GAMES);
  const { call } = here.runtime;
  const items = [{ name: 'A "b" || c', script: '@NES/Cafe' }];
  await call('savePlaylist', { name: 'Old', items });
  await call('savePlaylist', { name: 'Party, late', items, was: 'Old' });
  await expect(call('savePlaylist', { name: 'Party, late', items: [] })).rejects.toThrow(/already/);
  await expect(call('savePlaylist', { name: '../x', items })).rejects.toThrow(/cannot name/);
  const [saved, ...others] = await call('savedPlaylists');
  expect([saved.items, others]).toEqual([items, []]);
  for (const source of [saved.byFile, saved.inline, '/media/fat/playlists/Party, late.pls']) {
    expect(await here.run(writeCommand({ name: 'playlist.play', args: [source] }))).toEqual([PLAYS[0]]);
    expect(names(here)).toEqual([items[0].name]);
  }
});

it('keeps what else a saved playlist says when it is edited, and never writes over one that it cannot read', () => {
  const old = '# Mine\n[playlist]\n; on a\nFile1=a\nLength1=-1\n; on b\nFile2=b\n; on c\nFile3=c\nTitle9=Soon\n; end';
  const box = sandbox({ 'playlists/Old.pls': old, 'playlists/Notes.pls': 'File1=a' });
  const files = new PlaylistFiles(box.at('.'));
  const items = ['new', 'b, edited', 'a'].map((script) => ({ name: '', script }));
  files.save({ name: 'New', was: 'Old', items });
  expect(() => files.save({ name: 'Other', was: 'Notes', items: [] })).toThrow(/Notes.pls: .* lacks the line/);
  const { 'New.pls': edited, 'Notes.pls': notes, ...others } = box.files('playlists');
  expect([String(notes), others]).toEqual(['File1=a', {}]);
  expect(String(edited)).toBe(
    '# Mine\n[playlist]\nFile1=new\n; on b\nFile2=b, edited\n; on a\nFile3=a\nLength3=-1\n; on c\n; Soon\n; end\nNumberOfEntries=3\nVersion=2\n',
  );
});

it('reads back any .pls that it writes', async () => {
  const line = fc.string({ unit: 'grapheme' }).map((text) => text.replace(/[\r\n]/g, '').trim());
  await fc.assert(
    fc.property(fc.array(fc.record({ name: line, script: line.filter(Boolean) })), (items) => {
      expect(parsePls(writePls(items))).toEqual(items);
    }),
  );
});
