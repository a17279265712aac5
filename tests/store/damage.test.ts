import fs from 'node:fs';
import path from 'node:path';

import { expect, it } from 'vitest';

import { isSound, openCache } from '../../src-main/store/index.ts';
import { rom } from '../support/collection.ts';
import { DAMAGE, corruptTable } from '../support/damage.ts';
import { sandbox } from '../support/sandbox.ts';

async function settled() {
  const box = sandbox({ 'in/NES/Alpha (USA).nes': rom('a') });
  box.services.library.add(box.at('in'));
  await box.services.library.scan();
  await box.services.close();
  return { ...box, inHome: (name) => path.join(box.home, name) };
}

it.for(Object.keys(DAMAGE))('an index with %s is made again, and such user data is left alone', async (kind) => {
  const { cli, inHome } = await settled();
  DAMAGE[kind](inHome('cache.db'), 'games');
  expect(cli('library search alpha')).toMatchObject({ status: 0, stdout: expect.stringContaining('Alpha') });

  DAMAGE[kind](inHome('user.db'), 'plays');
  const before = fs.readFileSync(inHome('user.db'));
  const { status, stderr } = cli('copy --input in --output out');
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/user\.db: .*left as it is: it (is damaged|was written)/),
  ]);
  expect(fs.readFileSync(inHome('user.db')).equals(before)).toBe(true);
});

it('a sort goes on past damaged checksums, and a connection that was open goes on too', async () => {
  const { home, inHome, sort, list } = await settled();
  corruptTable(inHome('cache.db'), 'checksums');
  const other = openCache(home);
  const games = other.prepare('SELECT count(*) FROM games').pluck();
  expect(games.get()).toBe(1);
  await sort('copy');
  expect([list().length, isSound(other), games.get()]).toEqual([1, true, 0]);
  other.close();
});

it('damaged settings are reported by a command that does not need them', () => {
  const { cli, home } = sandbox();
  fs.mkdirSync(home);
  fs.writeFileSync(path.join(home, 'settings.toml'), 'profile = "cut sho');
  expect(cli('history')).toMatchObject({ status: 0, stderr: expect.stringMatching(/settings\.toml: line 1/) });
});

it('settings that are read-only stay as they are, and a link to them stays a link', () => {
  const { services, home, at } = sandbox({ 'mine.toml': 'profile = "Old"\n' });
  const rename = (profile) => services.settings.change((settings) => ({ ...settings, profile }));
  fs.mkdirSync(home);
  fs.symlinkSync(at('mine.toml'), services.settings.path);
  rename('New');
  fs.chmodSync(at('mine.toml'), 0o444);
  expect(() => rename('Newer')).toThrow(/settings\.toml: it is read-only/);
  expect(fs.readFileSync(at('mine.toml'), 'utf8')).toContain('profile = "New"');
});
