import fs from 'node:fs';
import path from 'node:path';

import { expect, it } from 'vitest';

import { roms } from '../library/games.ts';
import { writeFiles } from '../support/collection.ts';
import { webServer } from '../support/servers.ts';
import { api } from './api.ts';
import { rpc } from './socket.ts';

const TIME = expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/);
const GAMES = roms('roms/snes/Moon Patrol (USA).sfc', 'roms/nes/Star Soldier (Japan).nes');

it('launches and stops a game, and tells every client', async () => {
  const { call, heard, open, box } = await api(GAMES);
  const other = await open();
  expect([await call('media.active'), await call('tokens')]).toEqual([null, { active: [] }]);
  expect(await call('run', '@SNES/Moon Patrol')).toBeNull();
  const game = {
    systemId: 'SNES',
    systemName: expect.stringContaining('Super Nintendo'),
    mediaName: 'Moon Patrol',
    mediaPath: box.at('roms/snes/Moon Patrol (USA).sfc'),
  };
  await expect.poll(() => other.heard('media.started'), { timeout: 30_000 }).toEqual([game]);
  const token = { type: '', uid: '', text: '@SNES/Moon Patrol', data: '', scanTime: TIME };
  expect([heard('tokens.added'), await call('tokens')]).toEqual([[token], { active: [], last: token }]);
  const active = {
    ...game,
    mediaId: expect.any(Number),
    relativePath: path.join('snes', 'Moon Patrol (USA).sfc'),
    launcherId: 'play',
    started: TIME,
    zapScript: '@SNES/Moon Patrol',
    launcherControls: ['reset'],
  };
  expect(await call('media')).toEqual({
    database: { exists: true, indexing: false, optimizing: false, totalMedia: 2 },
    active: [active],
  });
  expect(await call('media.active', { slot: 'background' })).toBeNull();
  expect((await call('media.history')).entries[0]).not.toHaveProperty('endedAt');

  expect(await call('stop')).toBeNull();
  expect(heard('media.stopped')).toEqual([{ ...game, launcherId: 'play', elapsed: expect.any(Number) }]);
  expect((await call('run', { text: '@SNES/Nothing', wait: true })).problem).toContain('Nothing');
  expect((await call('tokens.history')).entries).toMatchObject([
    { text: '@SNES/Nothing', success: false },
    { text: '@SNES/Moon Patrol', success: true, type: '', uid: '', data: '', time: TIME },
  ]);
  await expect(call('run', { type: 'nfc' })).rejects.toThrow('needs a text');
});

it('keeps mappings, which tokens then follow', async () => {
  const { call } = await api(GAMES);
  const mapping = {
    label: 'Blue',
    enabled: true,
    type: 'uid',
    match: 'exact',
    pattern: '04:AB',
    override: '**echo:one',
  };
  expect(await call('mappings.new', mapping)).toEqual({});
  expect(await call('mappings')).toEqual({ mappings: [{ ...mapping, id: '1', added: TIME }] });
  expect(await call('mappings.update', { id: 1, override: '**echo:two', label: null })).toBeNull();
  expect((await call('run', { uid: '04ab', wait: true })).log).toEqual(['two']);
  await expect(call('mappings.new', { ...mapping, match: 'regex', pattern: '(' })).rejects.toThrow('not saved');
  expect([await call('mappings.reload'), await call('mappings.delete', { id: '1' })]).toEqual([null, null]);
  await expect(call('mappings.delete', { id: 1 })).rejects.toThrow('no mapping 1');
});

it('chooses among the launchers, and changes no other setting', async () => {
  const { call, box, log, runtime } = await api(GAMES);
  expect((await call('launchers')).launchers).toContainEqual(expect.objectContaining({ id: 'other', systemId: 'NES' }));
  expect(await call('launchers.refresh')).toBeNull();
  const shown = await call('settings');
  await call('settings.update', { ...shown, systemDefaults: [{ system: 'snes', launcher: 'OTHER' }] });
  expect(await call('settings')).toEqual({ ...shown, systemDefaults: [{ system: 'SNES', launcher: 'other' }] });
  await call('run', { text: '@SNES/Moon Patrol', wait: true });
  expect(log).toContain('other snes/Moon Patrol (USA).sfc');

  const before = fs.readFileSync(runtime.settings.path, 'utf8');
  for (const change of [
    { api: { lan: true, key: 'k' }, systemDefaults: [] },
    { emulators: { commands: [{ name: 'a', program: 'true' }] } },
    { errorReporting: true },
    { systemDefaults: [{ system: 'SNES', launcher: 'command:true' }] },
    { systemDefaults: [{ system: 'SNES', beforeExit: '**stop' }] },
  ])
    await expect(call('settings.update', change)).rejects.toThrow(/cannot change|no launcher|runs no script/);
  expect(fs.readFileSync(runtime.settings.path, 'utf8')).toBe(before);

  expect(await call('settings.reload')).toBeNull();
  writeFiles(box.home, { 'settings.toml': '[broken' });
  await expect(call('settings.reload')).rejects.toThrow('settings.toml');
  await expect(call('settings.update', { systemDefaults: [] })).rejects.toThrow('settings.toml');
});

it('answers a picker', async () => {
  const { call, heard } = await api();
  const items = ['One', 'Two'].map((name) => ({ name, zapscript: `**echo:${name}` }));
  const running = call('run', { text: `**ui.picker:${JSON.stringify({ name: 'Pick', items })}`, wait: true });
  await expect.poll(() => heard('ui.changed').length, { timeout: 30_000 }).toBe(1);
  const state = await call('ui');
  expect(state).toEqual(heard('ui.changed')[0]);
  const [{ id, choices, ...event }] = state.events;
  expect(event).toMatchObject({ kind: 'picker', dismissible: true, createdAt: TIME });
  expect(choices.map(({ label }) => label)).toEqual(['One', 'Two']);
  await expect(call('ui.respond', { id, action: 'select', choiceId: 'length' })).rejects.toThrow('choiceId');
  await call('ui.respond', { id, action: 'select', choiceId: choices[1].id });
  expect((await running).log).toEqual(['Two']);
  const resolved = [{ id, outcome: 'selected', choiceId: choices[1].id }];
  expect(heard('ui.changed')[1]).toEqual({ revision: state.revision + 1, events: [], resolved });
  await expect(call('ui.respond', { id, action: 'dismiss' })).rejects.toThrow('No picker');
});

it('neither shows nor answers a question of permission', async () => {
  const { call, heard, runtime } = await api();
  const web = await webServer();
  const running = call('run', { text: `**http.get:${web.url}`, unsafe: true, wait: true });
  await expect.poll(() => runtime.prompts.current?.kind, { timeout: 30_000 }).toBe('permission');
  expect([(await call('ui')).events, heard('ui.changed')]).toEqual([[], []]);
  const { id } = runtime.prompts.current;
  for (const action of ['confirm', 'select', 'dismiss'])
    await expect(call('ui.respond', { id: String(id), action, choiceId: 'always' })).rejects.toThrow('No picker');
  runtime.prompts.answer(id, undefined);
  expect((await running).problem).toContain('not allowed');
  expect(web.requests).toEqual([]);
});

it('presses keys and buttons, and lets go of what a client held when it leaves', async () => {
  const { call, post, open, runtime, log } = await api(GAMES);
  await expect(call('input.gamepad', { buttons: 'A' })).rejects.toThrow('No game is running');
  await call('run', { text: '@NES/Star Soldier', wait: true });
  const changes = [];
  runtime.launches.controls().key = async (code, isDown) => void changes.push(`${isDown ? '+' : '-'}${code}`);

  await Promise.all([call('input.keyboard', { keys: 'a {f9}' }), call('input.keyboard', { keys: ' ' })]);
  expect(changes.splice(0).join(' ')).toBe('+KeyA -KeyA +Space -Space +F9 -F9 +Space -Space');
  const holder = await open();
  await holder.call('input.keyboard', { keys: '{press:up}' });
  await call('input.keyboard', { keys: '{release:up}' });
  expect(changes).toEqual(['+ArrowUp']);
  holder.socket.close();
  await expect.poll(() => changes).toEqual(['+ArrowUp', '-ArrowUp']);
  expect((await post(rpc('input.keyboard', { keys: '{_up}' }))).text).toContain('need a WebSocket');
  await expect(call('input.keyboard', { keys: 'a||**stop' })).rejects.toThrow('"||"');

  await call('input.gamepad', { buttons: '{start}' });
  expect(await call('media.control', { action: 'reset' })).toEqual({});
  expect(log.filter((line) => line !== 'ready').slice(-2)).toEqual(['press start1', 'reset']);
});

it('indexes when asked, and can be told to stop', async () => {
  const { call, heard, box } = await api(GAMES);
  const states = () => heard('media.indexing').map(({ indexing, totalMedia }) => [indexing, totalMedia]);
  expect((await call('media.generate.cancel')).message).toContain('No media indexing');
  await expect(call('media.generate', { systems: ['SNEZ'] })).rejects.toThrow('"SNES"');
  const [, { message }] = await Promise.all([call('media.generate'), call('media.generate.cancel')]);
  expect(message).toContain('cancelled');
  await expect.poll(() => states().length, { timeout: 30_000 }).toBe(2);

  expect((await call('systems')).systems.find(({ id }) => id === 'NES').mediaCount).toBe(1);
  box.write(roms('roms/nes/New.nes'));
  expect(await call('media.generate', null)).toBeNull();
  await expect.poll(() => states().length, { timeout: 30_000 }).toBe(4);
  expect(states().slice(2)).toEqual([
    [true, undefined],
    [false, 3],
  ]);
  expect((await call('systems')).systems.find(({ id }) => id === 'NES').mediaCount).toBe(2);
  expect((await call('media.generate.resume')).message).toBe('Media indexing is not paused');
});
