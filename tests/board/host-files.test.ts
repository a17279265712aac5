import fs from 'node:fs';

import { describe, expect, test } from 'vitest';

import { chooseByName } from '../../src-main/board/index.ts';
import { folderWith, machineWithSpyCore } from '../support/board-host.ts';

const CONFIG = 'SAME;;O1,Colour,Red,Green;T2,Go';

function pick({ machine }, ...texts) {
  for (const text of texts) {
    const input = chooseByName(machine, text);
    if (input) machine.input(input);
  }
}

describe('options', () => {
  test('are remembered by id, without triggers', () => {
    const store = folderWith()();
    pick(machineWithSpyCore(CONFIG, { store }), 'Go', 'Colour=Green', 'YPbPr=On');
    expect(machineWithSpyCore(CONFIG, { store }).signals).toMatchObject({ status: 2n, ypbpr: true });
    expect(machineWithSpyCore(CONFIG, { store, definition: { id: 'other' } }).signals).toMatchObject({
      status: 0n,
      ypbpr: false,
    });
    expect(machineWithSpyCore(`${CONFIG};v,2`, { store }).signals.status).toBe(0n);
  });

  test("take the core's changes at the end, but not a loaded state's", () => {
    const store = folderWith()();
    const { machine, framework } = machineWithSpyCore(CONFIG, { store });
    const state = machine.hostState();
    framework.setStatus(7n);
    machine.restoreHost(state);
    machine.close();
    expect(machineWithSpyCore(CONFIG, { store }).signals.status).toBe(2n);
  });

  test('of the first format are read, and give way to the ini file', () => {
    const options =
      '{"version":1,"status":"2","optionsVersion":0,"settings":{"scandoubler":"On","ypbpr":"On"},"files":{}}';
    const at = folderWith({ 'spy/options.json': options, 'card/MIST.INI': '[mist]\nscandoubler_disable=1' });
    const { signals } = machineWithSpyCore(CONFIG, { store: at(), card: at('card'), definition: { platform: 'mist' } });
    expect(signals).toMatchObject({ status: 2n, forcedScandoubler: false, ypbpr: true });
  });

  test.each(['{"version":1,"sta', 'null', '{"version":1,"status":"zz","settings":{},"files":{}}'])(
    'that are damaged (%s) are kept and reported',
    (text) => {
      const at = folderWith({ 'spy/options.json': text, 'spy/options.json.damaged': 'older' });
      const spy = machineWithSpyCore(CONFIG, { store: at() });
      expect(spy.machine.runFrame().info).toContain('is kept as options.json.damaged-2');
      pick(spy, 'Colour=Green');
      expect(fs.readFileSync(at('spy/options.json.damaged-2'), 'utf8')).toBe(text);
      expect(machineWithSpyCore(CONFIG, { store: at() }).signals.status).toBe(2n);
    },
  );

  test('of a newer release are left alone', () => {
    const at = folderWith({ 'spy/options.json': '{"version":2}' });
    const spy = machineWithSpyCore(CONFIG, { store: at() });
    pick(spy, 'Colour=Green');
    expect(spy.machine.warnings[0]).toContain('newer Cartwright');
    expect(fs.readFileSync(at('spy/options.json'), 'utf8')).toBe('{"version":2}');
  });
});

describe('downloads', () => {
  const first = ({ seen }) => seen.downloads.map(({ index, bytes }) => [index, String.fromCharCode(...bytes)]);

  test("start with the user's ROM, the card's, or the demo", () => {
    const at = folderWith({ 'own.bin': 'own', 'card/same.ROM': 'card', 'demos/spy/z80_soc.rom': 'demo' });
    const definition = { platform: 'mist', needsRom: true };
    const start = (setup) => first(machineWithSpyCore(CONFIG, { definition, demos: at('demos'), ...setup }));
    expect(start({ rom: at('own.bin'), card: at('card') })).toEqual([[0, 'own']]);
    expect(start({ card: at('card') })).toEqual([[0, 'card']]);
    expect(start({})).toEqual([[0, 'demo']]);
    expect(() => start({ demos: at() })).toThrow('"Spy" needs a ROM');
    expect(() => start({ card: at('lost') })).toThrow('no such card');
  });

  test("start with a MiSTer core's boot ROMs", () => {
    const card = folderWith({ 'games/SAME/boot.rom': 'a', 'games/SAME/boot2.rom': 'c' })();
    expect(first(machineWithSpyCore(CONFIG, { card })).flat()).toEqual([0, 'a', 128, 'c']);
  });

  test('by hand work on a MiST with no entry for it, and a refused one changes nothing', () => {
    const at = folderWith({ 'a.ihx': ':0100000041BE\n:00000001FF', 'big.rom': Buffer.alloc(65) });
    const spy = machineWithSpyCore('', { definition: { platform: 'mist' } });
    pick(spy, `Load ROM=${at('a.ihx')}`);
    expect(() => pick(spy, `Load ROM=${at('big.rom')}`)).toThrow('too large');
    expect([first(spy), spy.machine.romPath]).toEqual([[[0, 'A']], at('a.ihx')]);
  });

  test('have their index, extension and address, and FC comes back', () => {
    const at = folderWith({ 'game.gen': Buffer.of(5, 6) });
    const start = () => machineWithSpyCore('X;;FC2,BING??,Cart,30000000', { store: at('store') });
    pick(start(), `Cart=${at('game.gen')}`);
    const { seen, machine } = start();
    expect(seen.downloads).toEqual([{ index: 66, extension: '.GEN', bytes: [5, 6], address: 0x3000_0000 }]);
    expect([machine.ddr.page(0x3000)[1], machine.menu().items[0].detail]).toEqual([6, 'game.gen']);
    fs.rmSync(at('game.gen'));
    expect(start().machine.warnings).toEqual([expect.stringContaining('game.gen: no such file')]);
  });
});

describe('saves', () => {
  test('of NVRAM wait for the OSD, are tried again if they fail, and come back', () => {
    const at = folderWith();
    const { machine, framework, core } = machineWithSpyCore('X', { store: at() });
    framework.requestUpload(4);
    machine.runFrame();
    expect(fs.readdirSync(at())).toEqual([]);
    fs.mkdirSync(at('spy/4.nvm'), { recursive: true });
    machine.input({ kind: 'osd', isOpen: true });
    expect(machine.warnings[0]).toMatch(/^Not saved: .*4\.nvm/);
    fs.rmdirSync(at('spy/4.nvm'));
    core.nvram[0] = 9;
    machine.close();
    expect(machineWithSpyCore('X', { store: at() }).seen.downloads).toEqual([
      { index: 4, extension: '.NVM', bytes: [9, 2, 3] },
    ]);
  });

  test("by a MiST's R have its length", () => {
    const setup = { store: folderWith()(), definition: { platform: 'mist' } };
    pick(machineWithSpyCore('X;;R2,Save', setup), 'Save');
    expect(machineWithSpyCore('X', setup).seen.downloads).toMatchObject([{ index: 255, bytes: [1, 2] }]);
  });

  test('beside an FS file grow, and outlast loading it again', () => {
    const at = folderWith({ 'game.gb': 'x' });
    const spy = machineWithSpyCore('X;;FS1,GB', { store: at('store') });
    pick(spy, `Load=${at('game.gb')}`);
    expect(spy.seen.drives[0].size).toBe(0);
    spy.seen.drives[0].write(1, new Uint8Array(512).fill(7));
    pick(spy, `Load=${at('game.gb')}`);
    const block = new Uint8Array(512);
    expect([spy.seen.drives[0].read(1, block), block[511], spy.seen.drives[0].size]).toEqual([true, 7, 1024]);
    expect(fs.statSync(at('store/spy/saves/game.sav')).size).toBe(1024);
  });
});

describe('images', () => {
  test.each([false, true])('as the card are changed only if that is allowed: %s', (isCardWritable) => {
    const card = folderWith({ 'a.img': Buffer.alloc(2048) })('a.img');
    const { machine, seen } = machineWithSpyCore('X', { card, isCardWritable, definition: { drives: 1 } });
    expect(seen.drives[0].write(0, new Uint8Array(512).fill(1))).toBe(true);
    machine.close();
    expect(fs.readFileSync(card)[0]).toBe(Number(isCardWritable));
  });

  test.each([undefined, false])('from the menu are changed unless that is forbidden: %s', (isCardWritable) => {
    const image = folderWith({ 'a.vhd': Buffer.alloc(512) })('a.vhd');
    const spy = machineWithSpyCore('X;;S0,VHD', { isCardWritable, definition: { drives: 1 } });
    pick(spy, `Mount=${image}`);
    spy.seen.drives[0].write(0, new Uint8Array(512).fill(1));
    spy.machine.close();
    expect(fs.readFileSync(image)[0]).toBe(Number(isCardWritable ?? true));
  });

  test('mount, light the disk LED, come back, and eject', () => {
    const at = folderWith({ 'a.vhd': Buffer.alloc(2048, 3) });
    const start = () =>
      machineWithSpyCore('X;;SC1,VHD', { store: at('store'), definition: { drives: 2, blockSize: 1024 } });
    pick(start(), `Mount=${at('a.vhd')}`);
    const spy = start();
    expect(() => pick(spy, `Mount=${at('lost.vhd')}`)).toThrow('lost.vhd');
    expect([1, 2].map((block) => spy.seen.drives[1].read(block, new Uint8Array(1024)))).toEqual([true, false]);
    expect([spy.machine.runFrame().leds.disk, spy.machine.runFrame().leds.disk]).toEqual([true, false]);
    pick(spy, 'Eject drive 1');
    expect([spy.seen.drives[1], start().seen.drives[1]]).toEqual([undefined, undefined]);
  });
});
