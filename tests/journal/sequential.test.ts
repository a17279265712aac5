import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';

import * as fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';

import { FileError } from '../../src-main/base/index.ts';
import { stampOf } from '../../src-main/files/index.ts';
import { DriveLost, Journal, localDrive, previewOf } from '../../src-main/journal/index.ts';
import { Services } from '../../src-main/services.ts';
import { openUserData } from '../../src-main/store/index.ts';
import { temporaryFolder, writeFiles } from '../support/collection.ts';
import { hasSshd, startMister } from '../support/mister.ts';
import { exfatAt } from '../support/mounts.ts';

const CHANGES = ['write', 'rename', 'unlink', 'makeFolder', 'removeFolder', 'link'];
const START = { 'a/x': 'one', 'a/y': 'two', 'b/c/x': 'three', x: 'four' };
const HEADING = { title: 'Test', command: 'test' };
const text = (words) => ({ content: { base64: btoa(words) }, size: words.length });
const sourceOf = (file) => {
  const stats = fs.statSync(file);
  return { content: { source: { path: file, size: stats.size, stamp: stampOf(stats) } }, size: stats.size };
};

function treeOf(folder, withHidden = true) {
  const entries = fs.readdirSync(folder, { withFileTypes: true });
  const shown = entries.filter(({ name }) => withHidden || !name.startsWith('.cartwright'));
  return Object.fromEntries(
    shown.map((entry) => {
      const file = path.join(folder, entry.name);
      if (entry.isSymbolicLink()) return [entry.name, `-> ${fs.readlinkSync(file)}`];
      return [entry.name, entry.isDirectory() ? treeOf(file, withHidden) : fs.readFileSync(file, 'latin1')];
    }),
  );
}

/** A card whose drive fails at its `fault.at`th change, before or after making it. A lost one stays lost. */
function bench(card?) {
  const folder = temporaryFolder();
  card ??= path.join(folder, 'card');
  const database = openUserData(path.join(folder, 'home'));
  database.pragma('synchronous = OFF');
  onTestFinished(() => {
    database.close();
    fs.rmSync(folder, { recursive: true });
  });
  const fault = { at: Infinity, kind: 'lost', isAfter: false, isDown: false };
  let giveUp = new AbortController();
  const drive = { ...localDrive() };
  for (const [name, real] of Object.entries(drive).filter(([name]) => !['address', 'read'].includes(name))) {
    drive[name] = async (...given) => {
      if (fault.isDown) throw new DriveLost('It has gone.');
      if (!CHANGES.includes(name) || fault.at-- !== 0) return real(...given);
      if (fault.kind === 'refused') throw new FileError(given[0], 'refused');
      if (fault.isAfter) await real(...given).catch(() => {});
      fault.isDown = true;
      giveUp.abort();
      throw new DriveLost('It has gone.');
    };
  }
  const journal = new Journal(folder, database, async () => drive);
  return {
    folder,
    card,
    drive,
    journal,
    at: (name) => path.join(card, name),
    seen: (name) => localDrive().lstat(path.join(card, name)),
    /** Sets the next fault, and gives tools that do not wait for a lost drive. */
    withFault(next = { at: Infinity }) {
      Object.assign(fault, next, { isDown: false });
      giveUp = new AbortController();
      return { signal: giveUp.signal };
    },
    apply: (operations, tools = {}, more = {}) =>
      journal.applyOn(drive, { ...HEADING, operations, roots: [card], ...more }, tools),
    reset() {
      fs.mkdirSync(card, { recursive: true });
      for (const name of fs.readdirSync(card)) fs.rmSync(path.join(card, name), { recursive: true });
      writeFiles(card, START);
      for (const name of Object.keys(START)) fs.utimesSync(path.join(card, name), 1e9, 1e9);
      return treeOf(card);
    },
  };
}

const NAMES = ['a', 'b', 'x', 'X', 'a/x', 'a/X', 'a/y', 'b/c', 'b/c/x', 'n/m/z'];
const kind = fc.constantFrom('write', 'copy', 'link', 'folder', 'rename', 'remove');
const wishes = (name) => fc.array(fc.tuple(kind, name, name), { minLength: 1, maxLength: 8 });
const faults = fc.record({ at: fc.nat(14), kind: fc.constantFrom('lost', 'refused'), isAfter: fc.boolean() });

async function operationOf({ at, seen }, [kind, one, other], number) {
  const file = at(one);
  const replaces = await seen(one);
  const from = await seen(other);
  if (kind === 'write') return { kind, path: file, ...text(`new ${number}`), replaces };
  if (kind === 'link') return { kind, path: file, target: 'nowhere', replaces };
  if (kind === 'folder') return { kind, path: file };
  if (kind === 'remove') return replaces && { kind, path: file, seen: replaces };
  if (kind === 'rename') return from && { kind, path: file, from: at(other), seen: from };
  return from && { kind: 'write', path: file, content: { copyOf: at(other) }, size: from.size, replaces };
}

async function undoesAnything(nextBox, names, numRuns, { spell = (tree) => tree, patience = 0 } = {}) {
  const property = fc.asyncProperty(wishes(fc.constantFrom(...names)), faults, faults, async (choices, forth, back) => {
    const box = nextBox();
    const before = box.reset();
    const { id } = await box.journal.openRun(
      box.drive,
      { ...HEADING, roots: [box.card] },
      box.withFault(forth),
      async (run) => {
        for (const [number, choice] of choices.entries()) {
          const operation = await operationOf(box, choice, number);
          if (operation) await run.do(operation).catch((error) => expect(error.name).toMatch(/UserError|Cancelled/));
        }
      },
    );
    let state =
      id === undefined ? 'undone' : (await box.journal.undo(id, box.withFault({ ...back, kind: 'lost' }))).state;
    if (state === 'undo-interrupted') ({ state } = await box.journal.undo(id, box.withFault()));
    if (state === 'partly-undone' && patience) {
      await setTimeout(patience);
      ({ state } = await box.journal.undo(id, box.withFault()));
    }
    expect(state).toBe('undone');
    // A drive that refuses to tidy up may be left with an empty hidden folder.
    expect(spell(treeOf(box.card, forth.kind === 'lost'))).toEqual(before);
  });
  await fc.assert(property, { numRuns: numRuns * (fc.readConfigureGlobal().numRuns / 100) });
}

describe('an ordered run', () => {
  it('is undone whole, wherever it and its undo are cut short', () => {
    const box = bench();
    return undoesAnything(() => box, [...NAMES, 'A'], 120);
  });

  it('is undone whole on exFAT, where two spellings are one file', async (context) => {
    const folder = temporaryFolder();
    exfatAt(context, path.join(folder, 'card'));
    // The kernel remembers each spelling for a second, so undo may need a second try, and each case has its own folder.
    // Folders keep one spelling,
    // as exfat-fuse aborts if a file has taken the name of a folder that is remembered by another.
    let cases = 0;
    await undoesAnything(() => bench(path.join(folder, 'card', String(cases++))), NAMES, 25, {
      spell: (tree) => JSON.parse(JSON.stringify(tree).toLowerCase()),
      patience: 1100,
    });
  });

  it('is finished by resume, wherever it is cut short', async () => {
    const box = bench();
    const plan = async () => [
      { kind: 'write', path: box.at('n/m/z'), ...text('new') },
      { kind: 'write', path: box.at('x'), ...text('newer'), replaces: await box.seen('x') },
      { kind: 'rename', path: box.at('A'), from: box.at('a'), seen: await box.seen('a') },
      { kind: 'remove', path: box.at('b'), seen: await box.seen('b') },
    ];
    for (let at = 0; at < 12; at++) {
      for (const isAfter of [false, true]) {
        box.reset();
        const { id, state } = await box.apply(await plan(), box.withFault({ at, isAfter }));
        expect(state).toBe('stopped');
        expect(await box.journal.resume(id, box.withFault())).toMatchObject({ state: 'done', problems: [] });
        expect(treeOf(box.card, false)).toEqual({ A: { x: 'one', y: 'two' }, n: { m: { z: 'new' } }, x: 'newer' });
      }
    }
  });

  it('names no file of a group, and makes no folder, unless all of it arrives', async () => {
    const box = bench();
    const before = box.reset();
    const { state, problems } = await box.apply([
      { kind: 'write', path: box.at('PSX/g.bin'), ...text('track'), group: 'g' },
      { kind: 'write', path: box.at('PSX/g.cue'), content: { copyOf: box.at('gone') }, size: 1, group: 'g' },
    ]);
    expect([state, problems[0].path]).toEqual(['failed', box.at('gone')]);
    expect(treeOf(box.card)).toEqual(before);
  });

  it('takes back everything when it is all or nothing, and never overwrites what it did not see', async () => {
    const box = bench();
    const before = box.reset();
    const operations = [
      { kind: 'remove', path: box.at('a'), seen: await box.seen('a') },
      { kind: 'write', path: box.at('x'), ...text('new') },
    ];
    const outcome = await box.apply(operations, {}, { isAllOrNothing: true });
    expect([outcome.id, outcome.state, outcome.problems[0].path]).toEqual([undefined, 'failed', box.at('x')]);
    expect(treeOf(box.card)).toEqual(before);
  });

  it('leaves at undo what has changed, is the last copy, or has had its old self emptied', async () => {
    const box = bench();
    box.reset();
    writeFiles(box.folder, { rom: 'rom' });
    const { id } = await box.apply([
      { kind: 'write', path: box.at('changed'), ...text('aaa') },
      { kind: 'write', path: box.at('last'), ...sourceOf(path.join(box.folder, 'rom')) },
      { kind: 'write', path: box.at('x'), ...text('new'), replaces: await box.seen('x') },
    ]);
    fs.writeFileSync(box.at('changed'), 'bbb');
    fs.writeFileSync(path.join(box.folder, 'rom'), 'another');
    expect(await box.journal.empty(id, {})).toBe(4);
    const { state, problems } = await box.journal.undo(id, {});
    expect([state, problems.length]).toEqual(['partly-undone', 3]);
    expect(treeOf(box.card)).toEqual({
      a: { x: 'one', y: 'two' },
      b: { c: { x: 'three' } },
      changed: 'bbb',
      last: 'rom',
      x: 'new',
    });
  });

  it('is previewed as too large for the card', async () => {
    const box = bench();
    const operations = [{ kind: 'write', path: box.at('huge'), content: { base64: '' }, size: 1e15 }];
    const { obstacles } = await previewOf(box.drive, { ...HEADING, operations, roots: [box.card] });
    expect(obstacles).toEqual([{ path: box.card, reason: expect.stringMatching(/^1000 TB are needed, and only/) }]);
  });
});

describe.skipIf(!hasSshd)('over SSH', () => {
  async function sending() {
    const mister = await startMister();
    const services = new Services(mister.home);
    onTestFinished(() => services.close());
    const bytes = Buffer.from(Uint32Array.from({ length: 2 << 20 }, (_, at) => at * 2654435761).buffer);
    const file = path.join(mister.home, 'game');
    fs.writeFileSync(file, bytes);
    const goal = `/media/fat/games/PSX/Pokémon's "A&B" $(x).chd`;
    const plan = { ...HEADING, operations: [{ kind: 'write', path: goal, ...sourceOf(file) }], roots: ['/media/fat'] };
    const send = async (tools = {}) => services.journal.applyOn((await services.misters.open()).drive, plan, tools);
    return {
      mister,
      services,
      send,
      arrived: () => fs.readFileSync(mister.at(goal)).equals(bytes),
      size: bytes.length,
    };
  }

  it('goes on by itself after a cut, from the bytes that had arrived', async () => {
    const { mister, services, send, arrived, size } = await sending();
    const before = treeOf(mister.card);
    mister.cutAfter(size * 0.8);
    const { id, state } = await send();
    expect([state, arrived(), mister.link.connections]).toEqual(['done', true, 2]);
    expect(mister.link.received).toBeLessThan(size * 1.3);
    await services.journal.undo(id, {});
    expect(treeOf(mister.card)).toEqual(before);
  });

  it('shows no game and no folder while the MiSTer is away, and mends a part that went bad meanwhile', async () => {
    const { mister, services, send, arrived, size } = await sending();
    const before = treeOf(mister.card);
    await services.misters.open();
    mister.link.isOff = true;
    mister.cutAfter(size / 2);
    expect(await send()).toMatchObject({ state: 'stopped', isLost: true });
    expect(treeOf(mister.card, false)).toEqual(before);
    const part = fs.readdirSync(mister.card).find((name) => name.endsWith('.part'));
    fs.writeFileSync(path.join(mister.card, part), 'wrong', { flag: 'r+' });
    mister.link.isOff = false;
    expect([(await send()).state, arrived()]).toEqual(['done', true]);
    expect(fs.readdirSync(mister.card).filter((name) => name.startsWith('.'))).toEqual([]);
  });
});
