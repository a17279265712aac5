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
/** Commands that run until Ctrl-C. The phones' server gets a network of its own, as it listens on every address. */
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

function makeSandbox() {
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
  const addSettings = (settings) => {
    fs.mkdirSync(box.home, { recursive: true });
    fs.appendFileSync(path.join(box.home, 'settings.toml'), `${stringify(settings)}\n`);
  };
  // No example may reach its real address, even if a page forgets to set up what stands for it.
  addSettings({ api: { port: 0 } });
  return {
    ...box,
    env,
    addSettings,
    replacements: {
      '/media/me/': `${box.top}/`,
      '/run/media/me/': `${box.top}/`,
      '/media/card/': `${box.top}/`,
      '--port 8080': '--port 0',
    },
  };
}

function withLibrary(box) {
  box.services.library.add(box.at('roms'));
  return box.services.library.scan();
}
const withCard = (box, name) => fs.symlinkSync(makeCard(CARD), box.at(name));
const withDemo = (box, demo, ...names) =>
  names.forEach((name) => fs.copyFileSync(path.join(root, 'resources/board', demo, 'z80_soc.rom'), box.at(name)));
async function withMister(box) {
  await withLibrary(box);
  return startMister({ home: box.home, files: CARD });
}

async function withServer(box) {
  await withLibrary(box);
  box.addSettings({
    readers: { pcsc: false },
    emulators: { commands: [{ name: 'None', program: 'true', arguments: [] }], systems: { SNES: 'command:None' } },
  });
  const server = spawn(process.execPath, [CLI, 'serve'], { env: box.env });
  const exited = once(server, 'exit');
  onTestFinished(() => (server.kill(), exited));
  box.replacements['localhost:7497'] = /127\.0\.0\.1:\d+/.exec(String((await once(server.stdout, 'data'))[0]))[0];
}

/** Sets up what the examples of each page expect to find. */
const BEFORE = {
  async addons(box) {
    const host = await releaseHost();
    onTestFinished(host.close);
    host.release('pocomane/MiSTer_Batch_Control', 'v1', {
      'mbc.tar.gz': await tgzOf({ 'hook/expose/__unnamed__': program(':') }),
    });
    box.addSettings({ addons: host.settings });
    withCard(box, 'MiSTer');
    await withMister(box);
  },
  api: withServer,
  board: (box) => box.write({ 'stripes.c': blocksOf('docs/board.md', 'c')[0] }),
  'board-card'(box) {
    withDemo(box, '7b', 'save.rom');
    // The last example makes the image that an earlier one reads.
    execFileSync('mkfs.fat', ['-C', box.at('old.img'), '32768']);
    box.replacements['--sd card.img'] = '--sd old.img';
  },
  'board-debugging': (box) => withDemo(box, '6', 'z80_soc.rom'),
  'board-network'(box) {
    const demo = fs.readFileSync(path.join(root, 'resources/board/10/z80_soc.rom'));
    demo.set([10, 0, 0, 5], demo.indexOf(Buffer.from([192, 168, 0, 2])));
    box.write({ 'mine.rom': demo });
  },
  'board-programs'(box) {
    box.write({ 'hello/main.c': blocksOf('docs/board-programs.md', 'c')[0] });
    box.replacements['npm run demos -- hello'] = `(cd "${root}" && npm run demos -- "$HOME/hello")`;
    for (const name of ['bin/cartwright.js', 'resources/board/kit'])
      box.replacements[` ${name}`] = ` "${root}/${name}"`;
  },
  'card-scripts'(box) {
    box.write({ 'backup.tegrascript': blocksOf('docs/card-scripts.md', '')[0], 'CARD/saves/a.sav': 'a' });
    box.replacements['cartwright script run'] = 'echo power | cartwright script run';
  },
  'finding-games': withLibrary,
  async mbc(box) {
    const mister = await withMister(box);
    writeFiles(mister.card, { 'Scripts/mbc': '#!/bin/sh\n' });
    fs.chmodSync(mister.at('media/fat/Scripts/mbc'), 0o755);
  },
  async mister(box) {
    const { port, keyFile, root: top, device } = await startMister();
    box.replacements['192.168.1.20'] = `${device.user}@127.0.0.1:${port} --key-file ${keyFile} --root ${top}`;
    withCard(box, 'MiSTer_Data');
  },
  'mister-play': withMister,
  async 'mister-saves'(box) {
    const mister = await withMister(box);
    await box.cliAsync(['mister', 'saves', 'backup']);
    writeFiles(mister.card, { 'saves/NES/Zelda.sav': 'two' });
    box.replacements['cartwright mister saves restore --all'] = `rm "${mister.card}/saves/NES/Zelda.sav"; $&`;
  },
  'mister-sync': (box) => (withCard(box, 'MiSTer_Data'), withMister(box)),
  patches(box) {
    execFileSync('xdelta3', ['-S', 'djw', '-s', 'ROMs/SNES/Some Game (USA).sfc', 'tune.ym', 'old.xdelta'], {
      cwd: box.top,
    });
  },
  phone(box) {
    box.addSettings({ readers: { pcsc: false } });
    const phones = new Phones(box.home);
    phones.pair(phones.offer().code, 'iPhone');
  },
  async tokens(box) {
    const rig = await startPn532();
    onTestFinished(rig.stop);
    rig.place(simulatedTag('NTAG215'));
    box.addSettings({ readers: { pcsc: false, connect: [{ driver: 'pn532', path: rig.path }] } });
  },
  async undo(box) {
    const cut = await box.plan('copy', { input: ['roms'], output: 'cut', dat: [] });
    box.write({ 'cut/Some Game (USA).sfc/in the way': '' });
    await box.services.applySort(cut);
    fs.rmSync(box.at('cut/Some Game (USA).sfc'), { recursive: true });
    await box.sort('copy', { input: ['ROMs'] });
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
    const box = makeSandbox();
    await BEFORE[path.basename(page, '.md')]?.(box);
    let script = lines.join('\n');
    const replacements = Object.entries(box.replacements).sort(([a], [b]) => b.length - a.length);
    for (const [example, standIn] of replacements) script = script.replaceAll(example, standIn);
    for (const [endless, ended] of ENDLESS) script = script.replace(endless, ended);
    expect(script).not.toMatch(/localhost|192\.168|\/media\/me/);
    if (/mister addons/.test(script)) expect(box.services.settings.read().addons.api).toContain('127.0.0.1');
    const opening = `trap 'echo "Failed: $BASH_COMMAND" >&2' ERR; briefly() { timeout 3 "$@" || [ $? = 124 ]; }`;
    const options = { cwd: box.top, env: box.env };
    const failure = await new Promise((resolve) =>
      execFile('bash', ['-ec', `${opening}\n${script}`], options, (error, _, errors) => resolve(error && errors)),
    );
    expect(failure).toBeNull();
  });
}
