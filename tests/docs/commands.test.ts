// Runs each page's shell examples, in their order, among the files that they speak of.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';

import { stringify } from 'smol-toml';
import { expect, it, onTestFinished } from 'vitest';

import { Phones } from '../../src-main/server/index.ts';
import { crcOf, dat, rom, writeFiles, zip } from '../support/collection.ts';
import { hasSshd, makeCard, startMister } from '../support/mister.ts';
import { startPn532 } from '../support/pn532.ts';
import { program, releaseHost, tgzOf } from '../support/releases.ts';
import { CLI, sandbox } from '../support/sandbox.ts';
import { root } from '../support/shared.ts';
import { simulatedTag } from '../support/tags.ts';
import { tune, ymFile } from '../support/ym.ts';
import { blocksOf, PAGES } from './pages.ts';

/** These build, install or test Cartwright itself, as tests/setup and the installed package's test do. */
const SET_UP = /\bnpm (?!run demos)|\bapt(-get)? |\bdpkg/;
/** Until Ctrl-C. The phones' server gets a network of its own, as it listens on every address. */
const ENDLESS = [
  [/^(curl -N .*|cartwright board run .*--port \d+)/m, 'briefly $1'],
  [/^(cartwright serve --phones[^#]*)/m, 'briefly unshare -rn $1'],
];

const SOME = rom('some');
const SONIC = rom('sonic', 16384);
const CORES = ['_Console/SNES', '_Console/NES', '_Computer/Archie'];
const CARD = {
  ...Object.fromEntries(CORES.map((core) => [`${core}_20240101.rbf`, 'core'])),
  '_Arcade/Some Game.mra': 'mra',
  'games/NES/game.nes': 'nes',
  'games/ARCHIE/game.adf': 'adf',
  'saves/NES/Zelda.sav': 'one',
};

function makeWorld() {
  const snes = dat('Nintendo - Super Nintendo Entertainment System', { 'Some Game (USA).sfc': SOME });
  const box = sandbox({
    ...Object.fromEntries(['DATs', 'dats'].map((folder) => [`${folder}/snes.dat`, snes])),
    ...Object.fromEntries(
      ['ROMs', 'roms', 'downloads', 'Games', 'Documents'].map((folder) => [`${folder}/SNES/Some Game (USA).sfc`, SOME]),
    ),
    'roms/Genesis/Sonic (USA).md': SONIC,
    'roms/GBA/Another.zip': zip({ 'Another.gba': rom('another') }),
    [`Patches/Hack ${crcOf(SOME)}.ips`]: 'PATCH\0\0\0\0\x01!EOF',
    'tune.ym': ymFile(tune(100)),
    'bin/cartwright': `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`,
    'bin/notify-send': '#!/bin/sh\n',
  });
  for (const name of ['cartwright', 'notify-send']) fs.chmodSync(box.at('bin', name), 0o755);
  const env = {
    ...process.env,
    HOME: box.top,
    CARTWRIGHT_HOME: box.home,
    PATH: `${box.at('bin')}:${process.env.PATH}`,
    MBC_CORE_WAIT: '0',
    MBC_KEY_WAIT: '0',
    MBC_SEQUENCE_WAIT: '0',
    MBC_TARGET: 'Den',
    SSH_AUTH_SOCK: '',
  };
  const settle = (settings) => {
    fs.mkdirSync(box.home, { recursive: true });
    fs.appendFileSync(path.join(box.home, 'settings.toml'), `${stringify(settings)}\n`);
  };
  // No example may reach its real address, even if a page forgets to set up what stands for it.
  settle({ api: { port: 0 } });
  return {
    ...box,
    env,
    settle,
    standIns: {
      '/media/me/': `${box.top}/`,
      '/run/media/me/': `${box.top}/`,
      '/media/card/': `${box.top}/`,
      '--port 8080': '--port 0',
    },
  };
}

const withLibrary = (world) => (world.services.library.add(world.at('roms')), world.services.library.scan());
const withCard = (world, name) => fs.symlinkSync(makeCard(CARD), world.at(name));
const withDemo = (world, demo, ...names) =>
  names.forEach((name) => fs.copyFileSync(path.join(root, 'resources/board', demo, 'z80_soc.rom'), world.at(name)));
const withDen = (world) => (withLibrary(world), startMister({ home: world.home, files: CARD }));

async function withServer(world) {
  await withLibrary(world);
  world.settle({
    readers: { pcsc: false },
    emulators: { commands: [{ name: 'None', program: 'true', arguments: [] }], systems: { SNES: 'command:None' } },
  });
  const server = spawn(process.execPath, [CLI, 'serve'], { env: world.env });
  const exited = once(server, 'exit');
  onTestFinished(() => (server.kill(), exited));
  world.standIns['localhost:7497'] = /127\.0\.0\.1:\d+/.exec(String((await once(server.stdout, 'data'))[0]))[0];
}

/** What a page takes for granted. */
const BEFORE = {
  async addons(world) {
    const host = await releaseHost();
    onTestFinished(host.close);
    host.release('pocomane/MiSTer_Batch_Control', 'v1', {
      'mbc.tar.gz': await tgzOf({ 'hook/expose/__unnamed__': program(':') }),
    });
    world.settle({ addons: host.settings });
    withCard(world, 'MiSTer');
    await withDen(world);
  },
  api: withServer,
  board: (world) => world.write({ 'stripes.c': blocksOf('docs/board.md', 'c')[0] }),
  'board-card'(world) {
    withDemo(world, '7b', 'save.rom');
    // The last example makes the image that an earlier one reads.
    execFileSync('mkfs.fat', ['-C', world.at('old.img'), '32768']);
    world.standIns['--sd card.img'] = '--sd old.img';
  },
  'board-debugging': (world) => withDemo(world, '6', 'z80_soc.rom'),
  'board-network'(world) {
    const demo = fs.readFileSync(path.join(root, 'resources/board/10/z80_soc.rom'));
    demo.set([10, 0, 0, 5], demo.indexOf(Buffer.from([192, 168, 0, 2])));
    world.write({ 'mine.rom': demo });
  },
  'board-programs'(world) {
    world.write({ 'hello/main.c': blocksOf('docs/board-programs.md', 'c')[0] });
    world.standIns['npm run demos -- hello'] = `(cd "${root}" && npm run demos -- "$HOME/hello")`;
    for (const name of ['bin/cartwright.js', 'resources/board/kit']) world.standIns[` ${name}`] = ` "${root}/${name}"`;
  },
  'card-scripts'(world) {
    world.write({ 'backup.tegrascript': blocksOf('docs/card-scripts.md', '')[0], 'CARD/saves/a.sav': 'a' });
    world.standIns['cartwright script run'] = 'echo power | cartwright script run';
  },
  'finding-games': withLibrary,
  async mbc(world) {
    const mister = await withDen(world);
    writeFiles(mister.card, { 'Scripts/mbc': '#!/bin/sh\n' });
    fs.chmodSync(mister.at('media/fat/Scripts/mbc'), 0o755);
  },
  async mister(world) {
    const { port, keyFile, root: top, device } = await startMister();
    world.standIns['192.168.1.20'] = `${device.user}@127.0.0.1:${port} --key-file ${keyFile} --root ${top}`;
    withCard(world, 'MiSTer_Data');
  },
  'mister-play': withDen,
  async 'mister-saves'(world) {
    const mister = await withDen(world);
    await world.cliAsync(['mister', 'saves', 'backup']);
    writeFiles(mister.card, { 'saves/NES/Zelda.sav': 'two' });
    world.standIns['cartwright mister saves restore --all'] = `rm "${mister.card}/saves/NES/Zelda.sav"; $&`;
  },
  'mister-sync': (world) => (withCard(world, 'MiSTer_Data'), withDen(world)),
  patches(world) {
    execFileSync('xdelta3', ['-S', 'djw', '-s', 'ROMs/SNES/Some Game (USA).sfc', 'tune.ym', 'old.xdelta'], {
      cwd: world.top,
    });
  },
  phone(world) {
    world.settle({ readers: { pcsc: false } });
    const phones = new Phones(world.home);
    phones.pair(phones.offer().code, 'iPhone');
  },
  async tokens(world) {
    const rig = await startPn532();
    onTestFinished(rig.stop);
    rig.place(simulatedTag('NTAG215'));
    world.settle({ readers: { pcsc: false, connect: [{ driver: 'pn532', path: rig.path }] } });
  },
  async undo(world) {
    const cut = await world.plan('copy', { input: ['roms'], output: 'cut', dat: [] });
    world.write({ 'cut/Some Game (USA).sfc/in the way': '' });
    await world.services.applySort(cut);
    fs.rmSync(world.at('cut/Some Game (USA).sfc'), { recursive: true });
    await world.sort('copy', { input: ['ROMs'] });
  },
  zapscript: withServer,
};

for (const page of PAGES) {
  const lines = blocksOf(page, 'sh')
    .join('')
    .split('\n')
    .filter((line) => line && !SET_UP.test(line));
  if (lines.length === 0) continue;
  it.skipIf(!hasSshd)(`runs the commands of ${page}`, async () => {
    const world = makeWorld();
    await BEFORE[path.basename(page, '.md')]?.(world);
    let script = lines.join('\n');
    const standIns = Object.entries(world.standIns).sort(([a], [b]) => b.length - a.length);
    for (const [example, standIn] of standIns) script = script.replaceAll(example, standIn);
    for (const [endless, ended] of ENDLESS) script = script.replace(endless, ended);
    expect(script).not.toMatch(/localhost|192\.168|\/media\/me/);
    if (/mister addons/.test(script)) expect(world.services.settings.read().addons.api).toContain('127.0.0.1');
    const opening = `trap 'echo "Failed: $BASH_COMMAND" >&2' ERR; briefly() { timeout 3 "$@" || [ $? = 124 ]; }`;
    const options = { cwd: world.top, env: world.env };
    const failure = await new Promise((resolve) =>
      execFile('bash', ['-ec', `${opening}\n${script}`], options, (error, _, errors) => resolve(error && errors)),
    );
    expect(failure).toBeNull();
  });
}
