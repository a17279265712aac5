import fs from 'node:fs';

import { expect, test } from 'vitest';

import { readFiles, snapshot } from '../support/collection.ts';
import { hasSshd, startMister } from '../support/mister.ts';
import { sandbox } from '../support/sandbox.ts';
import { cardRig, treeOf } from './helpers.ts';

async function onMister(files) {
  const mister = await startMister({ files });
  const rig = cardRig({}, { home: mister.home });
  const on = { drive: (await rig.services.misters.open('den')).drive, sd: '/media/fat' };
  return { mister, undo: rig.undo, run: (text, options) => rig.run(text, { ...options, on }) };
}

test.skipIf(!hasSshd)('a script runs on a MiSTer, stays on its card, and is undone', async () => {
  const mister = await startMister({ files: { "saves/é & $(x)'.sav": 'save' } });
  const script = `<MKDIR> "sd:/backup" <COPY-R> "sd:/SAVES" "sd:/backup" <DEL-R> "sd:/saves"
    <DEL> "sd:/../../tmp/CORENAME" <ERRPRINT>`;
  const box = sandbox({ s: script }, { home: mister.home });
  const before = snapshot(mister.card);
  const ran = await box.cliAsync(['script', 'run', 's', '--device', 'Den']);
  expect(ran).toMatchObject({ status: 0, stdout: expect.stringContaining('Errorcode: 7') });
  expect(Object.keys(readFiles(mister.card)).filter((name) => /^(backup|saves)/.test(name))).toEqual([
    "backup/saves/é & $(x)'.sav",
  ]);
  expect(await box.cliAsync(['undo'])).toMatchObject({ status: 0 });
  expect(snapshot(mister.card)).toEqual(before);
});

test.skipIf(!hasSshd)("no link leads off a MiSTer's card, and one that stays on it is followed", async () => {
  const { mister, run, undo } = await onMister({ 'dir/a': 'a' });
  const links = { out: '../../tmp', absolute: mister.at('tmp/CORENAME'), 'dir/leak': '../../../tmp', near: 'dir' };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, `${mister.card}/${name}`);
  const before = treeOf(mister.at('media'));
  const outcome = await run(`<DEL> "sd:/out/CORENAME" <COPY> "sd:/absolute" "sd:/x" <COPY> "sd:/dir/a" "sd:/absolute"
    <MOVE> "sd:/dir/a" "sd:/out/a" <MKDIR> "sd:/near/leak/new" <MKDIR> "sd:/to" <COPY-R> "sd:/dir" "sd:/to"
    <COPY> "sd:/near/a" "sd:/b" <MOVE> "sd:/out" "sd:/moved" <DEL-R> "sd:/moved" <DEL-R> "sd:/dir"`);
  expect(outcome.codes).toEqual([7, 7, 7, 7, 7, 7]);
  expect(treeOf(mister.at('tmp'))).toEqual([['CORENAME', 'MENU']]);
  expect(treeOf(`${mister.card}/to`)).toEqual([['dir', [['a', 'a']]]]);
  expect(fs.readFileSync(`${mister.card}/b`, 'utf8')).toBe('a');
  expect(await undo(outcome.run.id)).toMatchObject({ state: 'undone', problems: [] });
  expect(treeOf(mister.at('media'))).toEqual(before);
});

test.skipIf(!hasSshd).each([
  ['after other changes', '<MOVE> "sd:/a" "sd:/b"'],
  ['in the first change', ''],
])('a connection cut %s stops the script, and nothing is left after an undo', async (_, first) => {
  const { mister, run, undo } = await onMister({ a: 'a', big: Buffer.alloc(1 << 20, 7), old: 'old' });
  const before = snapshot(mister.card);
  const outcome = await run(`${first} <PAUSE> <COPY> "sd:/big" "sd:/old" $ERROR$ { <DEL> "sd:/big" } <PRINT> "on"`, {
    onPause: () => mister.cutAfter(400_000),
  });
  expect(outcome).toMatchObject({ ending: 'stopped', problem: expect.stringContaining('Den'), lines: [] });
  expect(fs.readFileSync(`${mister.card}/old`, 'utf8')).toBe('old');
  expect(await undo(outcome.run.id)).toMatchObject({ state: 'undone', problems: [] });
  expect(snapshot(mister.card)).toEqual(before);
});
