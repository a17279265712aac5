import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';

import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { WebSocketServer } from 'ws';

import { keysOf } from '../../src-main/mister/index.ts';
import { rom, writeFiles, zip } from '../support/collection.ts';
import { hasSshd, startMister } from '../support/mister.ts';
import { runtime } from '../support/runtime.ts';

const GAME = `Zoë's $(id) & Co (USA).sfc`;
const CORES = ['_Console/SNES', '_Console/NeoGeo', '_Console/Atari7800', '_Computer/ao486', '_Computer/Minimig'];
const NOTES_ITS_WORDS = `#!/bin/sh\nprintf '%s|' "$@" >> "$0.ran"`;
const soon = (check) => vi.waitFor(check, { timeout: 8000 });

async function den(files = {}, library = { [`roms/SNES/${GAME}`]: rom('zoe') }) {
  const here = await runtime(library);
  const cores = Object.fromEntries(CORES.map((core) => [`${core}_20240101.rbf`, 'core']));
  const mister = await startMister({ home: here.box.home, files: { ...cores, ...files } });
  const text = (file) => fs.readFileSync(mister.at(file), 'utf8');
  const install = (file) => (
    writeFiles(mister.root, { [file]: NOTES_ITS_WORDS }),
    fs.chmodSync(mister.at(file), 0o755)
  );
  const loads = (file) => soon(() => expect(mister.commands.at(-1)).toBe(`load_core ${mister.at(file)}`));
  const mglOf = async (script) => (await here.run(script), text('tmp/cartwright.mgl'));
  const ran = (file, words) => soon(() => expect(text(`${file}.ran`)).toBe(words));
  /** Only the test's own server can stand for Zaparoo. */
  async function device(port) {
    const opened = await here.runtime.misters.open();
    async function connect() {
      if (!port) throw new Error('refused');
      return net.connect(port, '127.0.0.1');
    }
    return { ...opened, live: { run: (words) => opened.live.run(words), connect } };
  }
  return { ...here, mister, text, install, loads, mglOf, ran, device };
}

describe.skipIf(!hasSshd)('playing on a MiSTer', () => {
  it('is never unasked, sends a missing game only with consent, and follows the core', async () => {
    const { run, answers, mister, mglOf, loads, runtime } = await den();
    expect(await run("@SNES/Zoë's $(id) & Co")).toEqual([`play SNES/${GAME}`]);
    const token = '**launch.random:SNES?launcher=mister';
    await expect(run(token)).rejects.toThrow();
    expect(mister.commands).toEqual([]);
    expect(runtime.launches.session.launcherId).toBe('play');

    answers.push('once');
    expect(await mglOf(token)).toContain('path="/media/fat/games/SNES/Zoë&apos;s $(id) &amp; Co (USA).sfc"');
    expect(fs.existsSync(mister.at(`media/fat/games/SNES/${GAME}`))).toBe(true);
    await loads('tmp/cartwright.mgl');
    mister.setCore('SNES');
    await runtime.launches.controls().ready();
    expect(await mglOf(`${token}&set_name=Mine&set_name_same_dir=1`)).toContain('<setname same_dir="1">Mine<');
    expect(mister.commands.join()).not.toContain('menu.rbf');
    mister.setCore('MENU');
    await soon(() => expect(runtime.launches.session).toBeUndefined());
  });

  it('starts what only the MiSTer has, and goes back to the menu', async () => {
    const { run, mglOf, loads, text, runtime } = await den({
      '_Arcade/Pong & Co.mra': 'mra',
      'games/SNES/All.zip': zip({ 'A/b.sfc': 'b' }),
      'games/NES/a.nes': 'a',
      'games/NeoGeo/mslug2/prom': 'p',
      'games/AO486/Doom/hd.vhd': 'hd',
      'games/AO486/Doom/cd.iso': 'cd',
      'games/Amiga/listings/games.txt': 'One\r\nSteel Sky (OCS)[en]\r\n',
    });
    await run('_Arcade/Pong & Co.mra');
    await loads('media/fat/_Arcade/Pong & Co.mra');
    await runtime.stop();
    await loads('media/fat/menu.rbf');
    expect(await mglOf('SNES/All.zip/A/b.sfc')).toContain('"/media/fat/games/SNES/All.zip/A/b.sfc"');
    expect(await mglOf('NeoGeo/mslug2')).toContain('type="f" index="1" path="/media/fat/games/NeoGeo/mslug2"');
    expect(await mglOf('AO486/Doom/hd.vhd')).toMatch(/index="2".*hd\.vhd.*index="4".*cd\.iso.*<reset/s);
    expect(await mglOf('Amiga/listings/games.txt/Steel Sky (OCS)[en]')).toContain('<setname>Amiga<');
    expect(text('media/fat/games/Amiga/shared/ags_boot')).toBe('Steel Sky (OCS)[en]\n');
    expect(await mglOf('**launch.system:Atari2600?launcher=mister')).toMatch(/Atari7800.*<setname>Atari2600/s);
    expect(await mglOf('**mister.mgl:<rbf>_Console/SNES</rbf>')).toMatch(/^<mistergamedescription><rbf>/);
    await expect(run('/media/fat/games/NES/a.nes')).rejects.toThrow(/does not have the core _Console\/NES/);
  });

  it('runs a script only once allowed, with its words apart, and rehearses without connecting', async () => {
    const { run, install, ran, answers, runtime, mister } = await den();
    install('media/fat/Scripts/a.sh');
    const token = '**mister.script:a.sh "b c" $(id);d?hidden=yes';
    expect((await runtime.tokens.dryRun(`${token}||**mister.ini:1||_Arcade/x.mra`)).steps).toHaveLength(3);
    expect(mister.link.connections).toBe(0);
    await expect(run(token)).rejects.toThrow(/not allowed to run mister:a\.sh/);
    await expect(run('**mister.script:../a.sh')).rejects.toThrow(/Scripts folder/);
    await expect(run('**mister.script:b.sh')).rejects.toThrow(/not on Den/);
    answers.push('once');
    await run(token);
    await ran('media/fat/Scripts/a.sh', 'b c|$(id);d|');
  });

  it('sends keys through Zaparoo, else through mbc, else says so', async () => {
    const { device, install, ran } = await den();
    await expect(keysOf(await device())).rejects.toThrow(/Zaparoo or mbc, and Den has neither/);
    install('media/fat/Scripts/mbc');
    const mbc = await keysOf(await device());
    await Promise.all([mbc.key(42, true), mbc.key(30, true), mbc.key(30, false), mbc.close()]);
    await ran('media/fat/Scripts/mbc', 'raw_seq|{2A{1E}1E}2A|');

    const server = new WebSocketServer({ host: '127.0.0.1', port: 0, path: '/api/v0.1' });
    const heard = [];
    onTestFinished(() => server.close());
    server.on('connection', (socket) =>
      socket.on('message', (data) => {
        const { id, method, params } = JSON.parse(data);
        heard.push([method, params]);
        socket.send(JSON.stringify({ id, ...(heard.length > 2 ? { error: { message: 'busy' } } : { result: null }) }));
      }),
    );
    await once(server, 'listening');
    const zaparoo = await keysOf(await device(server.address().port));
    await Promise.all([zaparoo.key(88, true), zaparoo.button('east', false)]);
    expect(heard).toEqual([
      ['input.keyboard', { keys: '{press:f12}' }],
      ['input.gamepad', { buttons: '{release:a}' }],
    ]);
    await expect(zaparoo.key(1, true)).rejects.toThrow(/refused: busy/);
    await zaparoo.close();
  });

  it("makes shortcuts beside the user's own", async () => {
    const own = { '_@Favorites/Moon.mgl': 'mine', 'games/SNES/Moon (USA).sfc': rom('moon') };
    const { box, runtime, mister, text } = await den(own, {
      'roms/SNES/Moon (USA).sfc': rom('moon'),
      'roms/SNES/Sun (USA).sfc': rom('sun'),
    });
    const mark = (to) => Promise.all(box.library.browsing.tiles().map(({ id }) => box.library.setFavourite(id, to)));
    const make = (folder) => runtime.onMister.makeShortcuts({ folder });
    await mark(true);
    expect(await make()).toMatchObject({ written: 1, skipped: [{ title: 'Sun' }] });
    expect(text('media/fat/_@Favorites/Moon (SNES).mgl')).toContain('/media/fat/games/SNES/Moon (USA).sfc');
    expect(await make()).toMatchObject({ written: 0, unchanged: 1 });
    await expect(make('../_x')).rejects.toThrow(/start with _/);
    await mark(false);
    expect(await make()).toMatchObject({ removed: 1 });
    expect(fs.readdirSync(mister.at('media/fat/_@Favorites'))).toEqual(['Moon.mgl']);
    expect(text('media/fat/_@Favorites/Moon.mgl')).toBe('mine');
  });
});
