import fs from 'node:fs';

import { describe, expect, test } from 'vitest';

import { FileError } from '../../src-main/base/index.ts';
import { DriveLost } from '../../src-main/journal/index.ts';
import { snapshot } from '../support/collection.ts';
import { hasSshd } from '../support/mister.ts';
import { linkTo, tgzOf } from '../support/releases.ts';
import { setUp, textsIn, TOOL } from './addons-helpers.ts';

/** Version 1 is installed, with a file of the user's. Version 2 adds one hook and drops another. */
async function updating(options) {
  const scene = await setUp(options);
  await scene.publish('v1', { 'hook/action/old.sh': 'true' });
  await scene.change('install', { names: ['tool'] });
  scene.write({ 'misc/tool/mine.ini': 'mine' });
  await scene.publish('v2', { 'hook/action/more.sh': 'true' });
  const running = () => scene.run('Scripts/tool_start.sh').stdout.split(' ')[0];
  return { ...scene, running, state: () => snapshot(scene.at('')), before: snapshot(scene.at('')) };
}

/** Calls `fault` in place of the drive's `nth` call of `method`. */
function atCall(method, nth, fault) {
  let count = 0;
  return (real) => ({
    async [method](path, ...rest) {
      const go = () => real[method](path, ...rest);
      return ++count === nth ? fault(go, path) : go();
    },
  });
}

describe('a failed update leaves the old version working', () => {
  test('when the download is cut, altered, or leads out of its folder', async () => {
    const { host, publish, change, state, before } = await updating();
    const refused = async (cause) => {
      expect(await change('update')).toMatchObject([{ outcome: 'failed', problem: expect.stringMatching(cause) }]);
      expect(state()).toEqual(before);
    };
    const bytes = host.routes.get('/objects/2');
    host.routes.set('/objects/2', Buffer.alloc(bytes.length));
    await refused('checksum');
    host.routes.set('/objects/2', (response) =>
      response.writeHead(200, { 'content-length': bytes.length }).write(bytes.subarray(0, 9), () => response.destroy()),
    );
    await refused('v2/tool.tar.gz: ');
    for (const entries of [{ '../../MiSTer': 'x' }, { '/media/fat/MiSTer': 'x' }, { up: linkTo('../..') }]) {
      await publish('v3', entries);
      await refused('leads outside');
    }
  });

  test.each(['write', 'rename'])('whichever %s fails', async (method) => {
    const { change, state, before, running, box } = await updating();
    let nth = 0;
    let failures = 0;
    for (let isReached = true; isReached;) {
      isReached = false;
      const full = (_, path) => ((isReached = true), Promise.reject(new FileError(path, 'the disk is full')));
      const [result] = await change('update', { faults: atCall(method, ++nth, full) });
      // What is set aside has a second place to go, so not every failure ends the update.
      if (result.outcome === 'updated') await box.undo(result.run);
      else expect((failures++, result.problem)).toContain('full. Nothing was changed');
      if (method === 'write') expect(result.problem ?? '').not.toContain('.part');
      expect(state()).toEqual(before);
    }
    expect(failures).toBeGreaterThanOrEqual(7);
    expect(running()).toBe('v1');
    expect(box.services.journal.runs().filter(({ state }) => state !== 'undone')).toHaveLength(1);
    expect(fs.readdirSync(`${box.home}/addon-downloads`)).toEqual([]);
  });

  test.each([2, 9])('when it is cancelled at rename %i', async (nth) => {
    const { change, state, before } = await updating();
    const cancel = new AbortController();
    const faults = atCall('rename', nth, (go) => (cancel.abort(), go()));
    expect(await change('update', { faults, signal: cancel.signal })).toMatchObject([
      { problem: 'It was stopped. Nothing was changed.' },
    ]);
    expect(state()).toEqual(before);
  });

  test('when the card is pulled in the middle of the swap, once it is back', async () => {
    const { change, at, read, running, names } = await updating();
    const card = at('').replace(/\/$/, '');
    const faults = (real) => ({
      async rename(from, to) {
        if (to !== '/media/fat/misc/tool') return real.rename(from, to);
        fs.renameSync(card, `${card}-away`);
        throw new DriveLost('The card has been taken out.');
      },
    });
    const [cut] = await change('update', { faults });
    expect(cut.problem).toContain(`Run ${cut.run} is unfinished`);
    fs.renameSync(`${card}-away`, card);
    expect(await change('update')).toMatchObject([
      { outcome: 'updated', previous: 'v1', notes: [expect.stringContaining('was undone first')] },
    ]);
    expect([running(), read('misc/tool/mine.ini'), names('misc')]).toEqual(['v2', 'mine', ['tool']]);
  });
});

describe.skipIf(!hasSshd)('a connection that is cut during an update', () => {
  test('is made again, for the add-ons after it too', async () => {
    const packages = [TOOL, { owner: 'ann', repo: 'next' }];
    const { change, running, read, mister, host } = await updating({ isLive: true, packages });
    host.release('ann/next', 'v1', { 'next.tar.gz': await tgzOf({ a: 'A' }) });
    const faults = atCall('write', 3, (go) => (mister.cutAfter(1), go()));
    expect(await change('install', { faults })).toMatchObject([{ outcome: 'updated' }, { outcome: 'installed' }]);
    expect([running(), read('misc/tool/mine.ini'), mister.link.connections]).toEqual(['v2', 'mine', 2]);
  });

  test('for good leaves the old version working, and the run can be finished and undone', async () => {
    const { change, running, read, mister, box, list, state, before } = await updating({ isLive: true });
    const faults = atCall('write', 3, (go) => ((mister.link.isOff = true), mister.cutAfter(1), go()));
    const [result] = await change('update', { faults });
    expect(result).toMatchObject({ outcome: 'failed', problem: expect.stringContaining('resume') });
    mister.link.isOff = false;
    expect([running(), await list()]).toMatchObject(['v1', [{ installed: 'v1' }]]);
    expect(await box.resume(result.run)).toMatchObject({ state: 'done' });
    expect([running(), read('misc/tool/mine.ini')]).toEqual(['v2', 'mine']);
    expect(await box.undo(result.run)).toMatchObject({ state: 'undone', problems: [] });
    expect(state()).toEqual(before);
  });
});

test('an undo leaves in sight the files that were made or changed since', async () => {
  const { change, box, write, running, at, names, list } = await updating();
  const [{ run }] = await change('update');
  write({ 'misc/tool/mine.ini': 'newer', 'misc/tool/scores': '100' });
  const { state, problems } = await box.undo(run);
  const aside = names('misc').find((name) => name.startsWith('tool.aside-'));
  expect([state, running()]).toEqual(['partly-undone', 'v1']);
  expect(problems).toMatchObject([{ path: `/media/fat/misc/${aside}/mine.ini` }]);
  expect(textsIn(at(`misc/${aside}`))).toEqual({ 'mine.ini': 'newer', scores: '100' });
  expect(await list()).toMatchObject([{ name: 'tool', installed: 'v1' }]);
});
