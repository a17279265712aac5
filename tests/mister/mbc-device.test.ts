import { once } from 'node:events';
import fs from 'node:fs';

import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';

import { deviceTarget, Misters } from '../../src-main/mister/index.ts';
import { writeFiles } from '../support/collection.ts';
import { mbc, mbcStream, startMbc } from '../support/mbc.ts';
import { hasSshd, startMister } from '../support/mister.ts';

const GAME = "/media/fat/games/NES/é & $(x) 's.nes";
const CORE = '/media/fat/_Console/NES_20240101.rbf';
const DEN = { MBC_TARGET: 'Den' };
const NOTES_ITS_RUN = 'echo "$@" $MBC_KEY_WAIT $MBC_SEQUENCE_WAIT >> "$0.ran"';

async function den(files = {}, options = {}) {
  const usual = { [CORE.slice(11)]: 'core', '_Console/NES_20230101.rbf': 'core', [GAME.slice(11)]: 'game' };
  const mister = await startMister({ files: { ...usual, ...files }, ...options });
  const text = (file) => fs.readFileSync(mister.at(file), 'utf8');
  function install(script) {
    writeFiles(mister.card, { 'Scripts/mbc': `#!/bin/sh\n${script}\n` });
    fs.chmodSync(mister.at('media/fat/Scripts/mbc'), 0o755);
  }
  const stream = (lines, variables) => mbcStream(mister.home, lines, { ...DEN, ...variables });
  const loads = () => mister.commands.map((line) => line.replace(`load_core ${mister.root}`, ''));
  return { mister, text, install, stream, loads, ran: () => text('media/fat/Scripts/mbc.ran') };
}

describe.skipIf(!hasSshd)('mbc on a MiSTer', { timeout: 30_000 }, () => {
  test('lists cores, and each game once', async () => {
    const { stream } = await den({
      '_Computer/Archie_20240101.rbf': 'core',
      '_Arcade/Pong.mra': 'mra',
      'games/NES/Deep/b.nes': 'b',
      'games/NES/._a.nes': 'a',
      'games/NES/notes.txt': 'n',
      'games/MegaDrive/a.md': 'a',
      'games/MegaDrive/b.GEN': 'b',
      'games/AO486/c.img': 'c',
      'games/Vectrex/d.ovr': 'd',
      'games/Mine/e.xyz': 'e',
    });
    const custom = { MBC_CUSTOM_FOLDER: 'Mine', MBC_CUSTOM_ROM_EXT: 'xyz' };
    const { text, code } = await stream(['list_content', 'list_rom_for AO486.B', 'list_core'], custom);
    expect(text.split('\n').slice(0, 8)).toEqual([
      'AO486 /media/fat/games/AO486/c.img',
      'ARCADE /media/fat/_Arcade/Pong.mra',
      'CUSTOM /media/fat/games/Mine/e.xyz',
      'GENESIS /media/fat/games/MegaDrive/b.GEN',
      'MEGADRIVE /media/fat/games/MegaDrive/a.md',
      `NES ${GAME}`,
      'VECTREX.OVR /media/fat/games/Vectrex/d.ovr',
      'AO486.B /media/fat/games/AO486/c.img',
    ]);
    for (const line of [`NES ${CORE}`, `CUSTOM ${CORE}`, 'ARCHIE.F0 /media/fat/_Computer/Archie_20240101.rbf'])
      expect(text).toContain(`\n${line}\n`);
    expect(text).toContain('\n#SNES can not be found with prefix _Console/SNES\n');
    expect(code).toBe(0);
  });

  test('lists the folder that the MiSTer would use', async () => {
    const { mister, stream } = await den({ 'games/Genesis/old.md': 'a', 'SMS/b.gg': 'b', 'games/SMS/hidden.sms': 'c' });
    writeFiles(mister.root, { 'media/usb1/games/NES/usb.nes': 'd', 'media/usb1/Mine/e.nes': 'e' });
    expect((await stream(['list_content'], { MBC_CUSTOM_FOLDER: 'Mine' })).text.trim().split('\n')).toEqual([
      'CUSTOM /media/usb1/Mine/e.nes',
      'MEGADRIVE /media/fat/games/Genesis/old.md',
      'NES /media/usb1/games/NES/usb.nes',
      'SMS.GG /media/fat/SMS/b.gg',
    ]);
  });

  test('loads with the usual core, a named one, and CUSTOM', async () => {
    const { mister, text, stream, loads } = await den({ '_Arcade/Pong.mra': 'mra', '_Other/Mine.rbf': 'core' });
    async function mglOf(words, variables) {
      expect(await mbc(mister.home, [...words, '--target', 'Den'], variables)).toMatchObject({ code: 0, errors: '' });
      return text('tmp/cartwright.mgl').replace(/\s+/g, ' ');
    }
    expect(await mglOf(['load_rom', 'NES', GAME])).toContain(
      '<rbf>_Console/NES</rbf> <file delay="2" type="f" index="1" path="/media/fat/games/NES/é &amp; $(x) &apos;s.nes"/>',
    );
    expect(await mglOf(['load_all', '/media/fat/_Console/NES_20230101.rbf', GAME])).toMatch(/NES_20230101<.*index="1"/);
    expect(await mglOf(['load_all_as', 'SNES', '/media/fat/_Other/Mine.rbf', GAME])).toMatch(
      /_Other\/Mine<.*index="0"/,
    );
    const custom = { CORE: '/media/fat/_Console/NES_', FOLDER: 'NES', ROM_EXT: 'nes', DELAY: '2', MODE: 'f0' };
    const variables = Object.fromEntries(Object.entries(custom).map(([name, value]) => [`MBC_CUSTOM_${name}`, value]));
    expect(await mglOf(['load_rom', 'CUSTOM', GAME], variables)).toContain(
      'NES</rbf> <file delay="2" type="f" index="0"',
    );

    const pong = '/media/fat/_Arcade/Pong.mra';
    const good = [
      `load_rom ARCADE ${pong}`,
      `load_rom CUSTOM ${pong}`,
      `load_core ${CORE}`,
      'load_core_as NES _Console/NES',
    ];
    const bad = ['load_rom NES games/NES/none.nes', `load_rom SNES ${GAME}`, `load_rom ARCHIE.F0 ${GAME}`];
    const { errors } = await stream([...good, ...bad], { MBC_CUSTOM_CORE: '!direct' });
    expect(errors).toMatch(/^Line 5: .*not on Den.*\nLine 6: .*not have the core.*\nLine 7: .*no MGL slot.*\n$/);
    await expect.poll(loads).toEqual([...Array(4).fill('/tmp/cartwright.mgl'), pong, pong, CORE, CORE]);
  });

  test("sends a whole sequence to one run of the device's mbc, and says when there is nothing to send it to", async () => {
    const { install, stream, ran } = await den();
    expect((await stream(['raw_seq EEMDDO', 'wait_input 0'])).errors).toMatch(/Den has neither.*\n.*Only mbc can hear/);
    install(`${NOTES_ITS_RUN}\necho "77 - waiting for some change in the mount table"`);
    const sequences = ['EEMDDO', ':01:01:58:6C:6C:1C', 'EEMDD!mO!m', '{2Aa!s}2A:FF'];
    const waits = { MBC_KEY_WAIT: '7', MBC_SEQUENCE_WAIT: '90' };
    const lines = sequences.map((one) => `raw_seq ${one}`);
    expect(await stream(lines, waits)).toMatchObject({ code: 0, text: '' });
    expect(ran()).toBe(lines.map((line) => `${line} 7 90\n`).join(''));
    install('printf "80 - error - No such device - /dev/uinput"');
    expect((await stream(['raw_seq E'])).errors).toContain('mbc failed on Den: No such device - /dev/uinput');
  });

  test('sends keys through Zaparoo where there is no mbc', async () => {
    const standIn = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    const heard = [];
    onTestFinished(() => standIn.close());
    await once(standIn, 'listening');
    const { mister } = await den({}, { standIn });
    writeFiles(mister.root, { 'proc/mounts': 'before' });
    standIn.on('connection', (socket) =>
      socket.on('message', (data) => {
        const { id, params } = JSON.parse(data);
        heard.push(params.keys);
        if (params.keys === '{release:enter}')
          setTimeout(() => (heard.push('mounted'), writeFiles(mister.root, { 'proc/mounts': 'after' })), 300);
        socket.send(JSON.stringify({ id, result: null }));
      }),
    );
    const misters = new Misters(mister.home);
    onTestFinished(() => misters.close());
    const device = await misters.open();
    const live = { run: (words) => device.live.run(words), connect: () => device.live.connect(standIn.address().port) };
    const press = (sequence) => deviceTarget({ ...device, live }).press(sequence, { key: 0, sequence: 0 });

    await expect(press('E:FF')).rejects.toThrow('No key was sent: Zaparoo has no key with the code FF');
    await press('{2A:1E}2A!mO!m{1D');
    expect(heard.join(' ')).toBe(
      '{press:lshift} {press:a} {release:a} {release:lshift} {press:enter} {release:enter} mounted {press:lctrl} {release:lctrl}',
    );
  });

  test("passes on what the device's mbc hears as it comes, and ends it when cancelled", async () => {
    const { mister, install, text } = await den();
    // sed holds its lines back as mbc does, unless it has a terminal.
    install('echo $$ > "$0.pid"\n{ echo "$@"; [ $1 = wait_input ] || sleep 20; } | sed "s/^/heard /"');
    expect((await mbc(mister.home, ['wait_input', '-1'], DEN)).text).toBe('heard wait_input -1\n');
    const run = startMbc(mister.home, ['catch_input', '500'], DEN);
    await expect.poll(() => run.text, { timeout: 10_000 }).toBe('heard catch_input 500\n');
    run.child.kill('SIGINT');
    expect((await run.ended).errors).toContain('Cancelled');
    await expect.poll(() => fs.existsSync(`/proc/${text('media/fat/Scripts/mbc.pid').trim()}/cwd`)).toBe(false);
  });

  test("leads the core's menu to a link with MBC_CUSTOM_SEQUENCE, and leaves nothing behind", async () => {
    const { mister, install, stream, loads, ran } = await den({ 'Other/a.nes': 'game' });
    const line = 'load_rom CUSTOM /media/fat/Other/a.nes';
    const custom = { MBC_CUSTOM_SEQUENCE: 'EEMO', MBC_CUSTOM_ROM_PATH: 'NES' };
    expect((await stream([line], custom)).errors).toContain('Den has neither');
    expect(loads()).toEqual([]);

    install(`${NOTES_ITS_RUN}\ncd "\${0%/*}/.." && find games -type l -print -exec cat {} ';' >> "$0.ran"`);
    fs.mkdirSync(mister.at('media/fat/games/NES/ !MBC'));
    fs.symlinkSync('gone', mister.at('media/fat/games/NES/ !MBC/stale.nes'));
    expect((await stream([line], custom)).errors).toBe('');
    fs.rmdirSync(mister.at('media/fat/games/NES/ !MBC'));
    expect((await stream([line], { ...custom, MBC_CUSTOM_LINK: '/media/fat/games/NES/ !MBC/~~~/nes' })).errors).toBe(
      '',
    );
    expect(ran()).toBe(
      'raw_seq EEMOHDOFO 0 0\ngames/NES/ !MBC/a.nes\ngameraw_seq EEMO 0 0\ngames/NES/ !MBC/~~~/nes\ngame',
    );
    expect((await stream([line], { ...custom, MBC_CUSTOM_LINK: GAME })).errors).toContain('this is in the way');
    expect(fs.readdirSync(mister.at('media/fat/games/NES'))).toEqual([GAME.split('/').at(-1)]);
    expect(loads()).toEqual([CORE, CORE]);
  });
});
