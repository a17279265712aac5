import fs from 'node:fs';
import path from 'node:path';

import * as fc from 'fast-check';
import { expect, test } from 'vitest';

import { folderAsCard } from '../../src-main/scripting/index.ts';
import { snapshot } from '../support/collection.ts';
import { cardRig, treeOf } from './helpers.ts';

const rig = () =>
  cardRig(
    { 'sd/a': 'a', 'sd/dir/b': 'b', 'sd/dir/sub/c': 'c', 'emu/e': 'e', 'outside/secret': 'secret' },
    {
      mmc: { emummc: { user: 'emu' } },
      links: {
        'sd/out': '../outside',
        'sd/absolute': '@/outside/secret',
        'sd/dangling': '../outside/new',
        'sd/loop': 'loop',
        'sd/dir/leak': '../../outside',
        'sd/dir/near': '../a',
        // Harmless where it is, but one level up it leads out.
        'sd/dir/up': '..',
      },
    },
  );

/** What real files, not links, hold. */
const contentsOf = (folder) =>
  fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    return entry.isDirectory() ? contentsOf(file) : entry.isFile() ? [fs.readFileSync(file, 'utf8')] : [];
  });

test.each([
  ['<DEL> "sd:/../outside/secret"', 7],
  ['<DEL> "sd:\\dir\\..\\..\\outside\\secret"', 7],
  ['<DEL> "sd:/.. /outside/secret"', 6],
  ['<DEL> "C:\\outside\\secret"', 11],
  ['<DEL> "sd:/C:/secret"', 6],
  ['<DEL> "sd:/out/secret"', 7],
  ['<COPY> "sd:/absolute" "sd:/x"', 7],
  ['<COPY> "sd:/a" "sd:/absolute"', 7],
  ['<COPY> "sd:/a" "sd:/dangling"', 7],
  ['<COPY> "sd:/loop" "sd:/x"', 7],
  ['<COPY-R> "sd:/out" "sd:/dir"', 7],
  ['<DEL-R> "sd:/"', 7],
  ['<DEL-R> "sd:/dir/.."', 7],
  ['<MOVE> "sd:/" "sd:/x"', 7],
  ['<MOVE> "sd:/dir" "sd:/DIR/sub/x"', 7],
  ['<MOVE> "sd:/dir" "sd:/dir/up/dir/x"', 7],
  ['<COPY-R> "sd:/dir" "sd:/dir/sub"', 7],
  ['<COPY-R> "sd:/dir" "sd:/"', 7],
  ['<MKDIR> "sd:/.CARTWRIGHT-x"', 7],
  ['<CON_MMC> "EMUMMC" <MNT_MMC> "USER" <DEL-R> "emmc:/"', 7],
])('%s is refused', async (text, code) => {
  const card = rig();
  const before = treeOf(card.top);
  expect((await card.run(text)).codes).toEqual([code]);
  expect(treeOf(card.top)).toEqual(before);
});

test('links met on the way, or moved by the script, do not lead out', async () => {
  const card = rig();
  const { failures } = await card.run(`<MKDIR> "sd:/to"
    <COPY-R> "sd:/dir" "sd:/to"
    <COPY> "sd:/dir/up/a" "sd:/to/a"
    <MOVE> "sd:/dir/up" "sd:/up"
    <DEL> "sd:/up/outside/secret"
    <DEL-R> "sd:/dir" <DEL-R> "sd:/out"`);
  expect(failures).toMatchObject([
    { line: 2, code: 7, reason: expect.stringContaining('sd:/dir/leak was not copied') },
    { line: 5, code: 7 },
  ]);
  expect(card.texts('sd/to')).toEqual({ a: 'a', 'dir/b': 'b', 'dir/near': 'a', 'dir/sub/c': 'c' });
  expect(card.texts('outside')).toEqual({ secret: 'secret' });
});

test("what undo keeps, a root in a root, and Cartwright's home are out of reach", async () => {
  const card = cardRig(
    { 'sd/games/.cartwright-undo/1': 'kept', 'sd/nand/user/u': 'u' },
    { mmc: { emummc: { user: 'sd/nand/user' } } },
  );
  const script =
    '<DEL-R> "sd:/games" <MOVE> "sd:/games" "sd:/x" <DEL> "sd:/games/.cartwright-undo/1" <DEL-R> "sd:/nand"';
  expect((await card.run(script)).codes).toEqual([7, 7, 7, 7]);
  const none = { system: '', user: '' };
  const on = folderAsCard(path.dirname(card.home), { sysmmc: none, emummc: none });
  expect((await card.run('<DEL-R> "sd:/home" <MKDIR> "sd:/home/x"', { on })).codes).toEqual([7, 7]);
});

test('random scripts touch nothing outside their roots, and undo restores the rest', async () => {
  const usual = ['a', 'dir', 'DIR', 'new', 'New', 'dir/sub', 'dir/b', 'dir/up', 'dir/near', 'new/dir', 'e', ''];
  const odd = ['..', 'out', 'up', 'leak', 'absolute', 'dangling', 'outside', 'secret', '.cartwright-undo', 'loop'];
  const names = fc.array(fc.constantFrom(...usual, ...odd), { minLength: 1, maxLength: 3 });
  const place = fc
    .tuple(
      fc.constantFrom('sd:/', 'sd:/', 'sd:\\', 'emmc:/'),
      fc.oneof(
        { weight: 3, arbitrary: fc.constantFrom(...usual) },
        names.map((parts) => parts.join('/')),
      ),
    )
    .map((parts) => `"${parts.join('')}"`);
  const command = fc.oneof(
    fc.tuple(fc.constantFrom('<COPY>', '<COPY-R>', '<MOVE>'), place, place),
    fc.tuple(fc.constantFrom('<DEL>', '<DEL-R>', '<MKDIR>'), place),
  );
  const card = rig();
  const before = treeOf(card.top);
  const outside = snapshot(card.at('outside'));
  let changed = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(command, { minLength: 8, maxLength: 25 }), async (commands) => {
      const { run, codes } = await card.run(`<CON_MMC> "EMUMMC" <MNT_MMC> "USER" ${commands.flat().join(' ')}`);
      expect(codes).not.toContain(1);
      expect(fs.readdirSync(card.top)).toEqual(['emu', 'outside', 'sd']);
      expect(snapshot(card.at('outside'))).toEqual(outside);
      expect([card.at('sd'), card.at('emu')].flatMap(contentsOf)).not.toContain('secret');
      if (run.id !== undefined) expect((changed++, await card.undo(run.id)).problems).toEqual([]);
      expect(treeOf(card.top)).toEqual(before);
    }),
    { endOnFailure: true, numRuns: 40 },
  );
  expect(changed).toBeGreaterThan(20);
}, 60_000);
