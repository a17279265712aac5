import fs from 'node:fs';

import * as fc from 'fast-check';
import { expect, test } from 'vitest';

import { deviceFrom, withDevice, withoutDevice } from '../../src-main/mister/index.ts';
import { merged } from '../../src-main/settings/merge.ts';
import { makeCard } from '../support/mister.ts';
import { sandbox } from '../support/sandbox.ts';

const adding = (name) => (settings) => ({
  ...settings,
  mister: withDevice(settings.mister, deviceFrom({ id: name, name, card: '/card' }, settings.mister)),
});
const namesIn = ({ mister }) => mister.devices.map(({ name }) => name).sort();

test('a save keeps what another has changed since the settings were read', () => {
  const { settings } = sandbox().services;
  for (const name of ['old', 'gone']) settings.change(adding(name));
  const before = settings.read();
  settings.change(adding('theirs'));
  settings.change((now) => ({ ...now, future: { key: 1 }, mister: withoutDevice(now.mister, 'gone') }));
  const result = settings.save(before, { ...adding('ours')(before), welcomed: true });
  expect(result).toEqual(settings.read());
  expect([namesIn(result), result.welcomed, result.future.key]).toEqual([['old', 'ours', 'theirs'], true, 1]);
  expect(settings.save(result, { ...result, welcomed: false })).toBeUndefined();
});

test('a file that has become unreadable is kept, and all that the app holds is saved', () => {
  const { services, home } = sandbox();
  services.settings.change(adding('old'));
  const before = services.settings.read();
  fs.writeFileSync(services.settings.path, '[oops');
  expect(() => services.settings.change(adding('new'))).toThrow('settings.toml');
  services.settings.save(before, { ...before, welcomed: true });
  expect(namesIn(services.settings.read())).toEqual(['old']);
  expect(fs.readFileSync(`${home}/${fs.globSync('*unreadable*', { cwd: home })[0]}`, 'utf8')).toBe('[oops');
});

test('each key ends as the saver left it if they changed it, and else as it is in the file', async () => {
  const keys = ['a', 'b', 'c'];
  const table = fc.dictionary(
    fc.constantFrom(...keys),
    fc.oneof(fc.nat(2), fc.array(fc.nat(1), { minLength: 1, maxLength: 2 })),
  );
  const property = fc.property(table, table, table, (before, after, current) => {
    const { inner } = merged({ inner: before }, { inner: after }, { inner: current });
    for (const key of keys)
      expect(inner[key]).toEqual(
        JSON.stringify(before[key]) === JSON.stringify(after[key]) ? current[key] : after[key],
      );
  });
  await fc.assert(property, { seed: 8, numRuns: 500 });
});

test('command lines and a saving app at once lose nothing', async () => {
  const box = sandbox();
  const { settings } = box.services;
  const names = ['a', 'b', 'c'];
  const card = makeCard();
  let held = settings.read();
  const saver = setInterval(() => settings.save(held, (held = { ...held, profile: `${Number(held.profile) + 1}` })), 2);
  const ended = await Promise.all(names.map((name) => box.cliAsync(['mister', 'add', name, '--card', card])));
  clearInterval(saver);
  expect(ended.map(({ status }) => status)).toEqual([0, 0, 0]);
  expect([namesIn(settings.read()), settings.read().profile]).toEqual([names, held.profile]);
});
