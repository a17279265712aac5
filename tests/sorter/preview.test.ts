import fs from 'node:fs';

import { describe, expect, it } from 'vitest';

import { planLines, savingLines, summaryLines } from '../../src-main/cli/sort-text.ts';
import { previewOf } from '../../src-main/sorter/index.ts';
import { dat, rom, zip } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';

const GAMES = { 'A (USA).gb': rom('a', 65536), 'B (USA).gb': rom('b', 65536) };

describe('the totals', () => {
  const files = {
    'dats/gb.dat': dat('Nintendo - Game Boy', GAMES),
    'in/a.gb': GAMES['A (USA).gb'],
    'in/b.zip': zip({ 'b.gb': GAMES['B (USA).gb'] }),
  };

  it('count what is replaced and removed', async () => {
    const box = sandbox({ ...files, 'out/B (USA).gb': rom('wrong'), 'out/stray.gb': rom('stray') });
    const preview = previewOf(await box.plan('move extract clean', { overwrite: true }));
    expect(preview.totals).toMatchObject({ games: 2, toWrite: 2, toReplace: 1, toClear: 1, toClean: 1 });
    expect(summaryLines(preview, true)).toContain(
      'Plan: 2 files to write (131 kB), 1 to replace, 1 input to remove, 1 to clean.',
    );
  });

  it.each([
    ['copy extract', 131072, false],
    ['copy zip', 131072, true],
    ['move extract', 65536, true],
  ])('give the free space before and after %s', async (verbs, needed, mayLeaveMore) => {
    const preview = previewOf(await sandbox(files).plan(verbs));
    expect(preview.space.free).toBeGreaterThan(needed);
    expect(preview.space).toMatchObject({ freeAfter: preview.space.free - needed, mayLeaveMore });
    expect(summaryLines(preview, true).at(-1)).toMatch(mayLeaveMore ? /now, at least [\d.]+ .B after/ : /now, \d/);
  });
});

it('counts no save, picture or note as a game, even with no DAT', async () => {
  const box = sandbox({ 'in/A.gb': rom('a'), 'in/A.sav': rom('s'), 'in/B.png': rom('p'), 'in/readme.txt': 'Hello' });
  const preview = previewOf(await box.plan('move'));
  expect(preview.totals).toMatchObject({ games: 1, companions: 1 });
  expect(planLines(preview)).toContainEqual(expect.stringMatching(/^move .*A\.sav {2}\(goes with its game\)$/));
});

it('lists each console with its games, whether or not it is wanted', async () => {
  const box = sandbox({
    'dats/gb.dat': dat('Nintendo - Game Boy', GAMES),
    'dats/gg.dat': dat('Sega - Game Gear', { 'C (USA).gg': rom('c') }),
    'dats/snes.dat': dat('Nintendo - Super Nintendo Entertainment System', { 'D (USA).sfc': rom('d') }),
    'in/a': GAMES['A (USA).gb'],
    'in/b': GAMES['B (USA).gb'],
    'in/c': rom('c'),
  });
  const { systems, totals } = previewOf(await box.plan('copy', { filterSystem: ['GameGear'] }));
  expect(systems.map(({ name, games }) => `${name}: ${games}`)).toEqual(['Game Boy: 2', 'Game Gear: 1']);
  expect(totals.games).toBe(1);
});

describe('the room that CHDs save', () => {
  const disc = (name) => ({
    [`${name}.cue`]: Buffer.from(`FILE "${name}.bin" BINARY\r\n  TRACK 01 MODE2/2352\r\n    INDEX 01 00:00:00\r\n`),
    [`${name}.bin`]: rom(name, 2352 * 40).map((byte) => byte & 3),
  });
  const DISC = disc('G (USA)');
  const ORIGINAL_BYTES = DISC['G (USA).cue'].length + DISC['G (USA).bin'].length;
  const LOOSE = { 'in/G (USA).cue': DISC['G (USA).cue'], 'in/G (USA).bin': DISC['G (USA).bin'] };

  async function convert(verbs, inputs, beforeApplying = () => {}) {
    const box = sandbox({ 'dats/psx.dat': dat('Sony - PlayStation', { 'G (USA)': DISC }), ...inputs });
    const plan = await box.plan(verbs, { convertToChd: true });
    beforeApplying(box);
    const outcome = await box.services.applySort(plan);
    return { ...outcome, box, lines: savingLines(outcome) };
  }

  it('is kept for undo after a move', async () => {
    const { box, tally, chdSaving, lines } = await convert('move', LOOSE);
    const chdBytes = fs.statSync(box.at('out/G (USA).chd')).size;
    expect(chdSaving).toEqual({ discs: 1, originalBytes: ORIGINAL_BYTES, chdBytes, bytesInInput: 0 });
    expect(tally.keptBytes).toBe(ORIGINAL_BYTES);
    expect(lines).toEqual([expect.stringMatching(/kB saved\.$/), expect.stringContaining('history empty 1')]);
  });

  it('is still in the input after a copy', async () => {
    const { chdSaving, lines } = await convert('copy', LOOSE);
    expect(chdSaving.bytesInInput).toBe(ORIGINAL_BYTES);
    expect(lines[1]).toContain('still in the input');
  });

  it("is measured against an archive's size, not that of its contents", async () => {
    const archive = zip(DISC);
    expect((await convert('copy', { 'in/g.zip': archive })).chdSaving.originalBytes).toBe(archive.length);
  });

  it('is not claimed for a disc that failed', async () => {
    const { lines } = await convert('copy', LOOSE, (box) => fs.rmSync(box.at('in/G (USA).bin')));
    expect(lines).toEqual([]);
  });
});
