import fs from 'node:fs';
import path from 'node:path';

import { describe, expect, it, vi } from 'vitest';

import {
  chooseLauncher,
  commandLauncher,
  findRetroArch,
  LaunchService,
  retroArchLaunchers,
  steamLauncher,
  unpackGame,
} from '../../src-main/launch/index.ts';
import { carrySaves } from '../../src-main/launch/external/retroarch-files.ts';
import { rom, zip } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';

const gameAt = (file, more = {}) => ({
  key: 'k',
  system: 'Gameboy',
  title: 'Game',
  name: 'Game (USA)',
  path: file,
  entry: '',
  ...more,
});
const nodeRunning = (script, ...args) => ({
  name: 'Node',
  program: process.execPath,
  arguments: ['-e', script, ...args],
});
const launcherOf = (command, home) => commandLauncher(command, (game) => unpackGame(game, home), vi.fn());

function serviceWith(launchers, choices = { systems: {}, games: {} }) {
  const log = { plays: [], sessions: [], problems: [] };
  const service = new LaunchService({
    launchers: async () => launchers,
    choices: () => choices,
    recordPlay: async (play) => log.plays.push(play),
    onSession: (session) => log.sessions.push(session?.title),
    onNotice: (message) => log.problems.push(message),
  });
  return { service, ...log };
}

describe('a custom command', () => {
  it('gets each argument as it is, whatever a name holds', async () => {
    const box = sandbox();
    const name = `$(touch hacked); "it's" {system} & more`;
    const command = nodeRunning(
      'fs.writeFileSync(process.argv[1], JSON.stringify(process.argv.slice(2)))',
      box.at('seen'),
      '{path}',
      'n={name}',
      '{system}',
    );
    await (
      await launcherOf(command).start(gameAt(box.at(`${name}.gb`), { name }))
    ).ended;
    expect(JSON.parse(box.files('.').seen)).toEqual([box.at(`${name}.gb`), `n=${name}`, 'Gameboy']);
  });

  it('gets a zipped game unpacked, and its save outlives that copy', async () => {
    const box = sandbox({ 'g.zip': zip({ '../../in zip.gb': rom('g') }) });
    const command = nodeRunning("fs.copyFileSync(process.argv[1], process.argv[1] + '.sav')", '{path}');
    await (
      await launcherOf(command, box.at('home')).start(gameAt(box.at('g.zip'), { entry: '../../in zip.gb' }))
    ).ended;
    expect(box.files('home')).toEqual({ 'unpacked/k/in zip.gb.sav': rom('g') });
  });

  it('keeps a zipped disk that the emulator has saved into, and plays on from it', async () => {
    const box = sandbox({ 'g.zip': zip({ 'disk.adf': 'disk' }) });
    const launcher = launcherOf(nodeRunning("fs.appendFileSync(process.argv[1], ' save')", '{path}'), box.at('home'));
    const game = gameAt(box.at('g.zip'), { entry: 'disk.adf' });
    for (let plays = 0; plays < 2; plays++) await (await launcher.start(game)).ended;
    expect(box.files('home')).toEqual({ 'unpacked/k/disk.adf': Buffer.from('disk save save') });
  });

  it('that is missing, or fails at once, is reported with its cause', async () => {
    await expect(
      launcherOf({ name: 'X', program: '/no/such/emulator', arguments: [] }).start(gameAt('g')),
    ).rejects.toThrow('/no/such/emulator: no such file');
    const { ended } = await launcherOf(nodeRunning("console.error('No BIOS'); process.exit(3)")).start(gameAt('g'));
    await expect(ended).rejects.toThrow(/ended at once \(exit code 3\)\. It said: No BIOS/);
  });

  it('is stopped with what it started, even if it ignores the request, and its time is recorded', async () => {
    const box = sandbox();
    const stubborn =
      "process.on('SIGTERM', () => {}); fs.writeFileSync(process.argv[1], `${process.pid}`); setInterval(() => {}, 1000)";
    const wrapper = nodeRunning(
      "child_process.spawn(process.execPath, ['-e', ...process.argv.slice(1)], { stdio: 'ignore' })",
      stubborn,
      box.at('pid'),
    );
    const { service, plays, sessions, problems } = serviceWith([launcherOf(wrapper)], {
      systems: { Gameboy: 'command:Node' },
      games: {},
    });
    await service.launch(gameAt('g'));
    await vi.waitFor(() => expect(Number(box.files('.').pid)).toBeGreaterThan(0), 20_000);
    await service.stop();
    const state = () =>
      fs.existsSync(`/proc/${box.files('.').pid}`)
        ? fs.readFileSync(`/proc/${box.files('.').pid}/stat`, 'utf8').split(' ')[2]
        : 'Z';
    await vi.waitFor(() => expect(state()).toBe('Z'), 20_000);
    expect([sessions, problems, service.session]).toEqual([['Game', undefined], [], undefined]);
    expect(plays.at(-1)).toEqual({
      key: 'k',
      started: plays[0].started,
      seconds: expect.toSatisfy((seconds) => seconds >= 5),
    });
  });
});

describe('Steam', () => {
  it('has its shortcuts in the library when they are in a folder of its name', () => {
    const box = sandbox({
      'roms/steam/A.url': 'URL=steam://rungameid/620',
      'roms/steam/B.desktop': 'Exec=steam steam://rungameid/70',
      'roms/snes/Site.url': 'URL=https://example.com',
    });
    expect(JSON.parse(box.cli('library add roms --json').stdout)).toMatchObject([
      { system: 'PC', title: 'A' },
      { system: 'PC', title: 'B' },
    ]);
  });

  it("gets only a game's address from a shortcut, never its command", async () => {
    const box = sandbox({
      'a.desktop': '[Desktop Entry]\nExec=rm -rf x; steam steam://rungameid/620\n',
      'b.url': 'URL=steam://uninstall/620',
    });
    const open = vi.fn();
    const { service, sessions } = serviceWith([steamLauncher(open)]);
    await service.launch(gameAt(box.at('a.desktop')));
    await service.launch(gameAt('steam://run/70', { title: 'Other' }));
    await expect(service.launch(gameAt(box.at('b.url')))).rejects.toThrow(
      /b\.url: this shortcut has no steam:\/\/ address of a game/,
    );
    expect([open.mock.calls.flat(), sessions]).toEqual([
      ['steam://rungameid/620', 'steam://run/70'],
      ['Game', undefined, 'Other', undefined],
    ]);
  });
});

it("finds RetroArch's cores by its settings, and their consoles by their descriptions", () => {
  const box = sandbox({
    'bin/retroarch': '',
    'mine/odd_libretro.so': '',
    'config/retroarch/info/odd_libretro.info':
      'corename = "Odd"\r\ndatabase = "Sega - Game Gear|Nintendo - Game Boy"\r\n',
  });
  box.write({ 'config/retroarch/retroarch.cfg': `libretro_directory = "${box.at('mine')}"\n` });
  const env = { PATH: ['relative', box.at('bin')].join(path.delimiter), XDG_CONFIG_HOME: box.at('config') };
  const found = findRetroArch('', env);
  expect([found.program, found.cores[0]]).toEqual([
    box.at('bin/retroarch'),
    { id: 'odd', name: 'Odd', file: box.at('mine/odd_libretro.so'), systems: ['GameGear', 'Gameboy'] },
  ]);
  expect(findRetroArch(box.at('absent'), env)).toBeUndefined();

  const all = [launcherOf(nodeRunning('')), ...retroArchLaunchers(found, false).slice(0, 1)];
  const chosen = (game, choices) => chooseLauncher(all, game, { systems: {}, games: {}, ...choices }).id;
  expect(chosen(gameAt('g'))).toBe('retroarch:odd');
  expect(chosen(gameAt('g'), { systems: { Gameboy: 'retroarch:odd' }, games: { k: 'command:Node' } })).toBe(
    'command:Node',
  );
  expect(() => chosen(gameAt('g', { system: 'Saturn' }))).toThrow(/Nothing here plays Saturn games/);
  expect(() => chosen(gameAt('g'), { games: { k: 'retroarch:gone' } })).toThrow(/no longer there/);
});

it("copies RetroArch's saves and states to a game's new name, and replaces none", async () => {
  const box = sandbox({
    'old/dump.rtc': 'clock',
    'saves/dump.srm': 'save',
    'saves/dump 2.srm': 'another game',
    'states/old/Odd/dump.state1': 'one',
    'states/old/Odd/dump.state2': 'two',
    'states/new/Odd/Fox.state2': 'newer',
  });
  const before = box.files('.');
  const game = gameAt(box.at('new/Pack.zip'), {
    entry: 'Fox.gb',
    lastPlayedAs: { path: box.at('old/dump.gb'), entry: '' },
  });
  await carrySaves(game, 'Odd', [box.at('saves'), box.at('states')]);
  expect(box.files('.')).toEqual({
    ...before,
    'new/Fox.rtc': Buffer.from('clock'),
    'saves/Fox.srm': Buffer.from('save'),
    'states/new/Odd/Fox.state1': Buffer.from('one'),
  });
});
