import fs from 'node:fs';

import { afterEach, beforeEach, expect, it, vi } from 'vitest';

import { Inboxes } from '../../src-main/inbox/index.ts';
import { SettingsFile, sortSettingsOf } from '../../src-main/settings/index.ts';
import { writeFiles } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const SETTINGS = { folder: '/out', template: '', options: { verbs: ['copy'], input: ['/in'], dat: ['/dats'] } };
const agreed = (changes = {}) => ({ name: 'Card', watch: true, ...SETTINGS, agreed: SETTINGS, ...changes });
const sorted = (parts = {}) => ({
  kind: 'sorted',
  held: 0,
  report: { profile: 'Card', sorted: [], skipped: [], removed: [], failed: [], ...parts },
});
const lines = (count) => Array.from({ length: count }, (_, at) => ({ path: `/out/${at}`, detail: 'no room' }));

/** Inboxes whose sorter answers as the test says. */
function started(profile = agreed()) {
  const world = { result: sorted(), wait: undefined, queue: undefined, sorts: [], notices: [] };
  let drop;
  const inboxes = new Inboxes({
    watch: async (sets, onSettled) => void (drop = () => Object.keys(sets).forEach(onSettled)),
    waitsFor: async () => world.wait,
    async sort(_, mayStart) {
      await world.queue;
      if (!mayStart()) return undefined;
      world.sorts.push(Date.now());
      if (world.result instanceof Error) throw world.result;
      return world.result;
    },
    onStates: (states) => (world.state = states.Card),
    onNotice: ({ text }) => world.notices.push(text),
  });
  world.follow = (one) => inboxes.follow({ profiles: [one] });
  world.drop = async () => {
    drop?.();
    await vi.advanceTimersByTimeAsync(0);
  };
  world.follow(profile);
  return world;
}

it.each([
  [{ folder: '/ou' }, 'you have changed the destination'],
  [{ folder: '' }, 'it needs a destination'],
  [{ template: '{mis' }, 'you have changed the layout'],
  [{ options: { ...SETTINGS.options, input: ['/in', '/home'] } }, 'you have changed the ROM folders'],
  [{ options: { ...SETTINGS.options, verbs: ['move'] } }, 'you have changed what is done to the files'],
  [{ options: { ...SETTINGS.options, overwrite: true } }, 'you have changed the options'],
  [{ options: { ...SETTINGS.options, dat: [] } }, 'it needs a DAT'],
  [{ agreed: undefined }, 'you have not agreed to its settings yet'],
])('pauses for %j, even with a run in the queue, until the profile is as agreed', async (changes, reason) => {
  const world = started();
  const queue = Promise.withResolvers();
  world.queue = queue.promise;
  await world.drop();
  world.follow(agreed(changes));
  queue.resolve();
  await world.drop();
  expect([world.state, world.sorts]).toEqual([{ kind: 'paused', reason }, []]);
  world.follow(agreed({ ...changes, folder: '/o' }));
  expect(world.notices).toEqual([expect.stringContaining('is paused')]);
  world.follow(agreed());
  await world.drop();
  expect([world.state.kind, world.sorts.length]).toEqual(['watching', 1]);
});

it('says what was sorted, skipped and removed, and nothing when nothing happened', async () => {
  const world = started();
  for (const parts of [{}, { skipped: lines(1) }, { sorted: lines(1), skipped: lines(2), removed: lines(3) }]) {
    world.result = sorted(parts);
    await world.drop();
  }
  expect(world.notices).toEqual([
    'Card: 1 file skipped.',
    'Card: 1 new file sorted. 2 files skipped. 3 files removed.',
  ]);
});

it.each([
  ['a failed write', sorted({ failed: lines(1) })],
  ['an error', new Error('/in: no such folder')],
])('tries again after %s, ever more slowly and with one notice', async (_, result) => {
  const world = started();
  world.result = result;
  await world.drop();
  await vi.advanceTimersByTimeAsync(2_000_000);
  const pauses = world.sorts.slice(1).map((time, at) => (time - world.sorts[at]) / 1000);
  expect(pauses).toEqual([5, 10, 20, 40, 80, 160, 320, 600, 600]);
  expect([world.state.kind, world.notices.length]).toEqual(['retrying', 1]);
  world.result = sorted({ sorted: lines(1) });
  await vi.advanceTimersByTimeAsync(2_000_000);
  expect([world.state.kind, world.sorts.length, world.notices[1]]).toEqual([
    'watching',
    11,
    'Card: 1 new file sorted.',
  ]);
});

it.each([
  [{ kind: 'no-destination', folder: '/out' }, 1],
  [{ kind: 'interrupted-run', run: 3 }, 0],
])('sorts by itself once the wait for %j is over', async (wait, notices) => {
  const world = started();
  world.wait = wait;
  await world.drop();
  await vi.advanceTimersByTimeAsync(60_000);
  expect([world.state, world.sorts, world.notices.length]).toEqual([wait, [], notices]);
  world.wait = undefined;
  await vi.advanceTimersByTimeAsync(60_000);
  expect([world.state.kind, world.sorts.length]).toEqual(['watching', 1]);
});

it("takes the first release's watch = true for agreement, but not to what is changed or renamed afterwards", () => {
  const { home } = sandbox();
  const text = `[[profiles]]\nname = "Old"\nfolder = "/out"\nwatch = true\n[profiles.options]\ninput = "/in"\ndat = ["/dats"]\n`;
  writeFiles(home, { 'settings.toml': text });
  const file = new SettingsFile(home);
  const before = file.read();
  expect(before.profiles[0].agreed).toEqual(sortSettingsOf(before.profiles[0]));
  expect(fs.readFileSync(file.path, 'utf8')).toBe(text);

  const after = structuredClone(before);
  Object.assign(after.profiles[0], { name: 'Card' }).options.input = ['/in'];
  file.save(before, after);
  expect(started(file.read().profiles[0]).state.kind).toBe('watching');
  file.change((settings) => ({ ...settings, profiles: [{ ...settings.profiles[0], folder: '/ou' }] }));
  expect(started(file.read().profiles[0]).state.kind).toBe('paused');
});
