import { describe, expect, test } from 'vitest';

import { cardRig } from './helpers.ts';

describe("the language's three examples", () => {
  const first = `<COPY> "sd:/file1" "sd:/file2"
    $ERROR$ {
      <PRINT> ""
      <PRINT> "The copy failed!"
      <ERRPRINT>
    }
    <PAUSE>`;
  const second = `<COPY> "sd:/file1" "sd:/file2"
    $ERROR$
    // the "else", which a true flag jumps over
    <PRINT> "" <PRINT> "Copy succeeded!"
    // the "if"
    { <PRINT> "" <PRINT> "Copy failed!" }
    <COPY> "sd:/file3" "sd:/file4"
    $NOERROR$
    <PRINT> "" <PRINT> "Copy failed!"
    { <PRINT> "" <PRINT> "Copy succeeded!" }
    <PAUSE>`;
  const third = `<PRINT> "Press a button" <PRINT> "" <PAUSE>
    $BTN_POWER$ { <PRINT> "You pressed the power button!" }
    $BTN_VOL+$ { <PRINT> "You pressed the vol+ button!" }
    $BTN_VOL-$ { <PRINT> "You pressed the vol- button!" }
    <PAUSE>`;

  test('a block runs only on an error, which printing does not clear', async () => {
    const card = cardRig();
    expect((await card.run(first)).lines).toEqual(['', 'The copy failed!', 'Errorcode: 4 (there is no sd:/file1)']);
    expect(card.services.journal.runs()).toEqual([]);
    card.write({ 'sd/file1': 'one' });
    expect((await card.run(first)).lines).toEqual([]);
    expect(card.texts()).toEqual({ file1: 'one', file2: 'one' });
  });

  test.each([
    [{}, 'failed', 'failed'],
    [{ 'sd/file1': '1' }, 'succeeded', 'failed'],
    [{ 'sd/file3': '3' }, 'failed', 'succeeded'],
    [{ 'sd/file1': '1', 'sd/file3': '3' }, 'succeeded', 'succeeded'],
  ])('what lies between a flag and its block is the else: %j', async (files, one, two) => {
    expect((await cardRig(files).run(second)).lines).toEqual(['', `Copy ${one}!`, '', `Copy ${two}!`]);
  });

  test.each(['power', 'vol+', 'vol-'])('%s takes its own block', async (button) => {
    const { lines } = await cardRig().run(third, { press: [button, 'power'] });
    expect(lines).toEqual(['Press a button', '', `You pressed the ${button} button!`]);
  });
});

test('blocks nest, colours last, escapes are disarmed and EXIT ends it', async () => {
  const { printed } = await cardRig().run(`<VERSION> "131" <WAIT> "0"
    $ERROR$ { $NOERROR$ { <PRINT> "no" } <PRINT> "no" }
    $NOERROR$ { <COLOR> "VIOLET" $ERROR$ { <PRINT> "no" } <PRINT> "a\x1b[2J\x9b" }
    <PRINT> "b" <EXIT> <PRINT> "no"`);
  expect(printed).toEqual(['a\uFFFD[2J\uFFFD', 'b'].map((text) => ({ text, colour: 'violet' })));
});

test('every file command works in any case, and one undo takes all back', async () => {
  const card = cardRig({
    'sd/Foo/a': 'a',
    'sd/Foo/deep/b': 'b',
    'sd/bar/foo/A': 'old',
    'sd/junk/c': 'c',
    "sd/é & $(x)'": 'd',
  });
  const before = card.snapshot();
  const { failures, run } =
    await card.run(`<COPY-R> "SD:/foo" "sd:/BAR/" <MKDIR> "sd:/New" <MOVE> "sd:/FOO" "sd:\\new\\moved"
    <COPY> "/É & $(x)'" "sd:/new/moved/A" <DEL> "sd:/é & $(x)'" <DEL-R> "sd:/JUNK" <MOVE> "sd:/new" "sd:/NEW"
    <MKDIR> "sd:/junk" <DEL> "sd:/junk"`);
  expect(failures).toEqual([]);
  expect(card.texts()).toEqual({
    'NEW/moved/a': 'd',
    'NEW/moved/deep/b': 'b',
    'bar/foo/A': 'a',
    'bar/foo/deep/b': 'b',
  });
  expect(card.services.journal.runs()).toMatchObject([{ id: run.id, title: 'Script test', state: 'done' }]);
  await card.undo(run.id);
  expect(card.snapshot()).toEqual(before);
});

test.each([
  ['<COPY> "sd:/a" "sd:/none/b"', 5],
  ['<COPY> "sd:/a" "sd:/A"', 7],
  ['<COPY> "sd:/a" "sd:/dir"', 7],
  ['<COPY> "sd:/dir" "sd:/b"', 4],
  ['<COPY> "sd:/a" "sd:/b?"', 6],
  ['<COPY-R> "sd:/dir" "sd:/none"', 5],
  ['<MOVE> "sd:/a" "sd:/DIR"', 8],
  ['<DEL> "sd:/dir"', 7],
  ['<DEL> "sd:/none"', 4],
  ['<DEL-R> "sd:/a"', 7],
  ['<DEL-R> ""', 6],
  ['<MKDIR> "sd:/DIR"', 8],
  ['<MKDIR> "sd:/x/y"', 5],
  ['<MKDIR> "emmc:/x"', 12],
  ['<CON_MMC> "EMUMMC"', 12],
  ['<MNT_MMC> "SAFE"', 19],
])('%s gives %i, and leaves no run', async (text, code) => {
  const card = cardRig({ 'sd/a': 'a', 'sd/dir/b': 'b' });
  const before = card.snapshot();
  expect((await card.run(text)).codes).toEqual([code]);
  expect([card.snapshot(), card.services.journal.runs()]).toEqual([before, []]);
});

test('the MMC commands mount the folders that were set', async () => {
  const mmc = { sysmmc: { system: 'sys' }, emummc: { user: 'emu' } };
  const card = cardRig({ 'sys/save/1': 'sys', 'emu/x': 'x' }, { mmc });
  const before = card.snapshot();
  const asking = '$EMUMMC$ { <PRINT> "has" } $NOEMUMMC$ { <PRINT> "lacks" }';
  const { lines, codes, run } = await card.run(`${asking}
    <CON_MMC> "SYSMMC" <MNT_MMC> "SYSTEM" <COPY-R> "emmc:/save" "sd:/"
    <CON_MMC> "EMUMMC" <DEL-R> "emmc:/save" <MNT_MMC> "SYSTEM" <MNT_MMC> "USER" <MOVE> "sd:/save" "emmc:/moved"`);
  expect([lines, codes]).toEqual([['has'], [12, 12]]);
  expect([card.texts(), card.texts('emu')]).toEqual([{}, { 'moved/1': 'sys', x: 'x' }]);
  await card.undo(run.id);
  expect(card.snapshot()).toEqual(before);
  expect((await cardRig({}, { mmc }).run(asking)).lines).toEqual(['lacks']);
});

test('a cancelled script stops where it is, and can be undone', async () => {
  const card = cardRig({ 'sd/a': 'a', 'sd/b': 'b' });
  const before = card.snapshot();
  const cancel = new AbortController();
  const { ending, run } = await card.run('<DEL> "sd:/a" <PAUSE> <DEL> "sd:/b"', {
    signal: cancel.signal,
    onPause: () => cancel.abort(),
  });
  expect([ending, card.texts()]).toEqual(['cancelled', { b: 'b' }]);
  expect(card.services.journal.runs()).toMatchObject([{ state: 'stopped', drive: { kind: 'local' }, isOpen: true }]);
  await card.undo(run.id);
  expect(card.snapshot()).toEqual(before);
});
