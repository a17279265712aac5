import fs from 'node:fs';
import path from 'node:path';

import { describe, expect, it, onTestFinished } from 'vitest';

import { DriveLost, Journal, localDrive } from '../../src-main/journal/index.ts';
import { openUserData } from '../../src-main/store/index.ts';
import { temporaryFolder } from '../support/collection.ts';

const ALL = ['a', 'b', 'c', 'd'];

function setUp() {
  const folder = temporaryFolder();
  const card = path.join(folder, 'card');
  fs.mkdirSync(card);
  const database = openUserData(path.join(folder, 'home'));
  onTestFinished(() => {
    database.close();
  });
  const journal = new Journal(folder, database);
  const at = (name) => path.join(card, 'games', name);
  const write = (name, text = name) => ({
    kind: 'write',
    path: at(name),
    content: { base64: btoa(text) },
    size: text.length,
  });

  /** Applies operations on a drive that is lost once `cutAt` has been sent, before that file has its name. */
  function apply(operations, cutAt?) {
    const stop = new AbortController();
    const drive = localDrive();
    const cutting = {
      ...drive,
      async md5(file) {
        if (fs.readFileSync(file, 'utf8') !== cutAt) return drive.md5(file);
        stop.abort();
        throw new DriveLost('It has gone.');
      },
    };
    return journal.applyOn(cutting, { title: 'Send', command: '', operations, roots: [card] }, { signal: stop.signal });
  }
  return {
    journal,
    database,
    at,
    write,
    apply,
    send: (names, cutAt?) =>
      apply(
        [...names].map((name) => write(name)),
        cutAt,
      ),
    run: (id) => journal.runs().find((run) => run.id === id),
    onCard: () =>
      fs
        .readdirSync(card, { recursive: true })
        .map((file) => path.basename(file))
        .sort(),
  };
}

describe('a cut run on a drive', () => {
  it('is done, and cannot be finished, once a later run has done the rest', async () => {
    const { journal, send, run, onCard } = setUp();
    await send(ALL, 'b');
    expect(run(1).state).toBe('stopped');
    await send('bcd');
    expect(run(1)).toMatchObject({ state: 'done', tally: { planned: 4, written: 1, skipped: 3, failed: 0 } });
    expect(journal.filesOf(1).files.map(({ state }) => state)).toEqual(['done', 'skipped', 'skipped', 'skipped']);
    await expect(journal.resume(1, {})).rejects.toThrow('it is done');
    expect(onCard()).toEqual([...ALL, 'games']);
  });

  it('finishes only what a later run has not done', async () => {
    const { journal, send, run, onCard } = setUp();
    await send(ALL, 'b');
    await send('c');
    expect(run(1)).toMatchObject({ state: 'stopped', tally: { skipped: 1 } });
    expect(await journal.resume(1, {})).toMatchObject({
      state: 'done',
      tally: { written: 3, skipped: 1 },
      problems: [],
    });
    await journal.undo(1, {});
    expect(onCard()).toEqual(['c', 'games']);
  });

  it('completes a later run that was cut too, by being finished', async () => {
    const { journal, send, run } = setUp();
    await send(ALL, 'b');
    await send('bcd', 'c');
    expect(await journal.resume(1, {})).toMatchObject({ state: 'done', tally: { written: 3, skipped: 1 } });
    expect(run(2)).toMatchObject({ state: 'done', tally: { written: 1, skipped: 2 } });
  });

  it('can be finished again when the later run is undone', async () => {
    const { journal, send, run, onCard } = setUp();
    await send(ALL, 'b');
    await send('bcd');
    await journal.undo(2, {});
    expect(onCard()).toEqual(['a', 'games']);
    expect(run(1).state).toBe('stopped');
    expect(run(1).tally.skipped).toBeUndefined();
    expect(await journal.resume(1, {})).toMatchObject({ state: 'done', tally: { written: 4 } });
  });

  it.each([
    [1, 2],
    [2, 1],
  ])('leaves nothing when run %i is undone and then run %i', async (first, second) => {
    const { journal, send, run, onCard } = setUp();
    await send(ALL, 'b');
    await send('bcd');
    for (const id of [first, second])
      expect(await journal.undo(id, {})).toMatchObject({ state: 'undone', problems: [] });
    expect([run(1).state, run(2).state]).toEqual(['undone', 'undone']);
    expect(onCard()).toEqual([]);
  });

  it('loses its half-sent file when the later run sends that by way of another folder', async () => {
    const { send, run, onCard } = setUp();
    await send('ab', 'a');
    await send('ba');
    expect(run(1)).toMatchObject({ state: 'done', tally: { written: 0, skipped: 2 } });
    expect(onCard()).toEqual(['a', 'b', 'games']);
  });

  it('sends a file after all if the copy of the later run has gone', async () => {
    const { journal, send, at, onCard } = setUp();
    await send(ALL, 'b');
    await send('c');
    fs.rmSync(at('c'));
    expect(await journal.resume(1, {})).toMatchObject({ state: 'done', tally: { written: 4 } });
    expect(onCard()).toEqual([...ALL, 'games']);
  });

  it('does not take a different file of the same name for its own', async () => {
    const { journal, send, apply, write, at } = setUp();
    await send('ab', 'b');
    await apply([write('b', 'another game')]);
    expect(await journal.resume(1, {})).toMatchObject({ state: 'failed', tally: { failed: 1 } });
    expect(journal.filesOf(1, { limit: 1 })).toEqual({
      total: 2,
      files: [{ action: 'write', path: at('b'), state: 'failed', problem: 'something else already has this name' }],
    });
  });

  it('skips renames, removals and links too, even if it was not told when they were done', async () => {
    const { journal, database, send, apply, write, at } = setUp();
    await send('xy');
    const seen = (name) => localDrive().lstat(at(name));
    const rest = [
      { kind: 'rename', from: at('x'), path: at('z'), seen: await seen('x') },
      { kind: 'remove', path: at('y'), seen: await seen('y') },
      { kind: 'link', path: at('l'), target: 'z' },
    ];
    await apply([write('a'), ...rest], 'a');
    // Only unfinished runs are told.
    database.exec(`UPDATE runs SET state = 'done' WHERE id = 2`);
    await apply(rest);
    database.exec(`UPDATE runs SET state = 'stopped' WHERE id = 2`);
    expect(await journal.resume(2, {})).toMatchObject({ state: 'done', tally: { written: 1, skipped: 3 } });
    expect(journal.filesOf(2, { offset: 1 }).files.map(({ action, from }) => [action, from])).toEqual([
      ['rename', at('x')],
      ['remove', undefined],
      ['link', 'z'],
    ]);
  });
});
