import fs from 'node:fs';
import path from 'node:path';

import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { DriveLost } from '../../src-main/journal/index.ts';
import { Backups, backUpSaves, restoreSaves } from '../../src-main/mister/index.ts';
import { listFiles, rom, writeFiles } from '../support/collection.ts';
import { hasSshd, makeCard, startMister } from '../support/mister.ts';
import { sandbox } from '../support/sandbox.ts';

const ODD = `saves/GBA/Pokémon "it's" & $(touch x) \`y\`.sav`;
const ZELDA = 'saves/NES/Zelda.sav';
const STATE = 'savestates/NES/Zelda_1.ss';

function using(box, card, open) {
  const { services } = box;
  return {
    box,
    card,
    open,
    play: (files) => writeFiles(card, files),
    text: (save) => fs.readFileSync(path.join(card, save), 'utf8'),
    backUp: async (watch) => backUpSaves(services.home, await open(), watch),
    restore: async (request = {}, watch = {}) =>
      restoreSaves(services, await open(), request, services.fileWork(watch)),
    /** What each version of a save holds, oldest first. */
    async kept(save) {
      const backups = Backups.of(services.home, await open());
      return backups.get(save)?.versions.map((version) => fs.readFileSync(backups.fileOf(version), 'utf8'));
    },
  };
}

async function overSsh(files) {
  const mister = await startMister({ files });
  const box = sandbox({}, { home: mister.home });
  return { mister, ...using(box, mister.card, () => box.services.misters.open()) };
}

function onCard(files, box = sandbox()) {
  const card = makeCard(files);
  return using(box, card, () => box.services.misters.open(undefined, { card }));
}

describe.skipIf(!hasSshd)('saves over SSH', () => {
  test('a conflict keeps both, and a restore can be undone', async () => {
    const { box, card, play, text, backUp, restore, kept } = await overSsh({ [ODD]: 'one', [STATE]: 'state' });
    expect((await backUp()).stored).toEqual([ODD, STATE].map((path) => ({ path, version: 1 })));
    expect(await backUp()).toMatchObject({ stored: [], unchanged: 2, problems: [] });

    // A MiSTer with no clock gives a changed save the same size and date.
    const { mtime } = fs.statSync(path.join(card, ODD));
    play({ [ODD]: 'two' });
    fs.utimesSync(path.join(card, ODD), mtime, mtime);
    const before = listFiles(card);
    const { conflicts, restored, unchanged, run } = await restore();
    expect([restored, unchanged, text(ODD)]).toEqual([[{ path: ODD, version: 1 }], 1, 'one']);
    expect(conflicts).toMatchObject([{ path: ODD, keptAs: 2 }]);
    expect(fs.readFileSync(conflicts[0].file, 'utf8')).toBe('two');

    expect(await box.undo(run.id)).toMatchObject({ state: 'undone', problems: [] });
    expect([text(ODD), listFiles(card), await kept(ODD)]).toEqual(['two', before, ['one', 'two']]);
  });

  test('nothing is restored under a running core', async () => {
    const { mister, play, text, backUp, restore } = await overSsh({ [ZELDA]: 'one' });
    mister.setCore('NES');
    expect(await backUp()).toMatchObject({ core: 'NES', stored: [{ path: ZELDA }] });
    play({ [ZELDA]: 'two' });
    await expect(restore()).rejects.toThrow('Den is running NES');
    expect(text(ZELDA)).toBe('two');
  });

  test('a save that is being written is stored only once it is whole', async () => {
    const { play, backUp, kept } = await overSsh({ [ZELDA]: 'half' });
    await backUp({ onProgress: (stage) => stage === 'writing' && play({ [ZELDA]: 'whole' }) });
    expect(await kept(ZELDA)).toEqual(['whole']);
  });

  test('a cut backup keeps what it has, and the next takes the rest', async () => {
    const files = Object.fromEntries([...'abcdefghijkl'].map((name) => [`saves/NES/${name}.sav`, name]));
    const { mister, backUp, kept } = await overSsh(files);
    const onProgress = (stage, { done }) => stage === 'writing' && done === 8 && mister.cut();
    await expect(backUp({ onProgress })).rejects.toThrow(DriveLost);
    const { stored, unchanged } = await backUp();
    expect([stored.length > 0, unchanged > 0, stored.length + unchanged]).toEqual([true, true, 12]);
    for (const [save, text] of Object.entries(files)) expect(await kept(save)).toEqual([text]);
  });

  test('a cut restore leaves the old save whole, and is finished later', async () => {
    const big = rom('state', 3e6);
    const { mister, box, card, play, text, backUp, restore, kept } = await overSsh({ [STATE]: big });
    await backUp();
    play({ [STATE]: 'newer' });
    const gaveUp = new AbortController();
    mister.cutAfter(1e6);
    // The user gives up while the MiSTer is away, which spares this test the tries to reach it.
    const watcher = setInterval(() => mister.link.bytesLeft === Infinity && gaveUp.abort(), 1);
    mister.link.isOff = true;
    const { run, restored, problems } = await restore({}, { signal: gaveUp.signal }).finally(() =>
      clearInterval(watcher),
    );
    expect([run.state, restored, problems.length, text(STATE)]).toEqual(['stopped', [], 1, 'newer']);
    mister.link.isOff = false;
    expect(await box.resume(run.id)).toMatchObject({ state: 'done' });
    expect(fs.readFileSync(path.join(card, STATE)).equals(big)).toBe(true);
    expect([fs.readdirSync(path.join(card, 'savestates/NES')), (await kept(STATE))[1]]).toEqual([
      ['Zelda_1.ss'],
      'newer',
    ]);
  });

  test.skipIf(process.platform !== 'linux')('what cannot be backed up is named, and the rest is taken', async () => {
    const { card, backUp } = await overSsh({ [ZELDA]: 'one' });
    fs.symlinkSync('../../menu.rbf', path.join(card, 'saves/NES/link.sav'));
    fs.writeFileSync(Buffer.from(`${card}/saves/NES/café.sav`, 'latin1'), 'old');
    const { stored, problems } = await backUp();
    expect(stored).toEqual([{ path: ZELDA, version: 1 }]);
    expect(problems.map(({ reason }) => reason).join()).toMatch(/not UTF-8.*links are not followed/);
  });

  test('the command line backs up, lists and restores', async () => {
    const { mister, box, play, text } = await overSsh({ [ODD]: 'one', [STATE]: 'state' });
    const saves = (...words) => box.cliAsync(['mister', 'saves', ...words]);
    expect(JSON.parse((await saves('backup', '--json')).stdout).stored).toHaveLength(2);
    play({ [ODD]: 'two' });
    expect(await saves('restore', 'pokémon')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/1 save restored.*\nRun 1/),
      stderr: expect.stringContaining('Both are kept: that one is version 2'),
    });
    expect(text(ODD)).toBe('one');
    expect(JSON.parse((await saves('restore', ODD, '--number', '2', '--json')).stdout).conflicts).toEqual([]);
    expect(text(ODD)).toBe('two');
    mister.link.isOff = true;
    expect((await saves('list', 'pok')).stdout).toMatch(/^saves\/GBA\/Pok.*\n {4}1 .*\n {2}\* 2 .*conflict\n$/);
    const spare = makeCard();
    expect((await saves('restore', '--all', '--from', 'DEN', '--card', spare)).stdout).toContain('2 saves restored');
    expect(fs.readFileSync(path.join(spare, ODD), 'utf8')).toBe('two');
    expect(await saves('restore')).toMatchObject({ status: 1, stderr: expect.stringContaining('--all') });
  });
});

describe('saves on a card', () => {
  test('an unclear request changes nothing', async () => {
    const { backUp, restore } = onCard({ [ZELDA]: 'one', [STATE]: 'state' });
    await expect(restore()).rejects.toThrow('no backups yet');
    await backUp();
    await expect(restore({ save: 'zelda' })).rejects.toThrow('fits 2 saves');
    await expect(restore({ save: 'Metroid' })).rejects.toThrow('No backup is named');
    await expect(restore({ save: 'zelda.sav', version: 7 })).rejects.toThrow('no version 7');
    await expect(restore({ version: 1 })).rejects.toThrow('Name the save');
    await expect(restore({ from: '../x' })).rejects.toThrow('has no backups named');
  });

  test("a new card is filled from a dead one's backups", async () => {
    const old = onCard({ [ZELDA]: 'one', [ODD]: '' });
    const from = path.basename((await old.backUp()).folder);
    const { restore, text, kept } = onCard({}, old.box);
    expect(await restore({ from })).toMatchObject({ conflicts: [], problems: [] });
    expect([text(ZELDA), text(ODD), await kept(ZELDA)]).toEqual(['one', '', ['one']]);
  });

  test('a damaged backup is never restored, and is mended from the card', async () => {
    const { play, text, backUp, restore, kept } = onCard({ [ZELDA]: 'one' });
    const { folder } = await backUp();
    fs.writeFileSync(
      path.join(
        folder,
        listFiles(folder).find((name) => name.endsWith('.sav')),
      ),
      'rot',
    );
    play({ [ZELDA]: 'two' });
    expect([(await restore()).problems[0].reason, text(ZELDA)]).toEqual([expect.stringContaining('damaged'), 'two']);
    play({ [ZELDA]: 'one' });
    await backUp();
    expect(await kept(ZELDA)).toEqual(['one', 'two']);
  });

  test('a list that is damaged, newer, or leads out of the saves is refused and left alone', async () => {
    const { backUp } = onCard({ [ZELDA]: 'one' });
    const file = path.join((await backUp()).folder, 'index.json');
    const good = fs.readFileSync(file, 'utf8');
    for (const [bad, why] of [
      [good.slice(0, 40), 'damaged'],
      ['null', 'damaged'],
      [good.replace('"path": "saves/', '"path": "saves/../'), 'damaged'],
      [good.replace('"format": 1', '"format": 2'), 'newer Cartwright'],
    ]) {
      fs.writeFileSync(file, bad);
      await expect(backUp()).rejects.toThrow(new RegExp(`index.json.*${why}`));
      expect(fs.readFileSync(file, 'utf8')).toBe(bad);
    }
    fs.writeFileSync(file, `\uFEFF${good.replaceAll('\n', '\r\n')}`, 'utf16le');
    expect((await backUp()).unchanged).toBe(1);
  });

  test('no order of playing, backing up, restoring and undoing makes Cartwright lose a save', async () => {
    const box = sandbox();
    const step = fc.tuple(fc.constantFrom('play', 'play', 'backUp', 'restore', 'undo'), fc.nat(3));
    const property = fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 10 }), async (steps) => {
      const { play, text, backUp, restore, kept } = onCard({ [ODD]: 'first' }, box);
      await backUp();
      const runs = [];
      const seen = new Set(['first']);
      for (const [action, number] of steps) {
        const before = text(ODD);
        const versions = await kept(ODD);
        if (action === 'play') play({ [ODD]: `play ${number}` });
        else if (action === 'backUp') await backUp();
        else if (action === 'restore') {
          const at = number % versions.length;
          const { run } = await restore({ save: ODD, version: at + 1 });
          if (run) runs.push(run.id);
          expect(text(ODD)).toBe(versions[at]);
        } else if (runs.length > 0) await box.undo(runs.pop());
        if (action === 'backUp' || (action !== 'play' && text(ODD) !== before) || action === 'restore')
          seen.add(before);
        expect((await kept(ODD)).toSorted()).toEqual([...seen].sort());
      }
    });
    await fc.assert(property, { seed: 8, numRuns: 20 });
  });
});
