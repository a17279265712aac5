// The MiST tutorial's own web server. CARTWRIGHT_MIST_TUTORIAL is its tutorials/soc folder.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { browse, connectTo, startLesson10 } from '../support/board-network.ts';
import { cellsOf, similarity, readPng } from '../support/photograph.ts';

const tutorial = process.env.CARTWRIGHT_MIST_TUTORIAL;
const fileOf = (name) => path.join(tutorial, 'lesson10', name);
const start = () => startLesson10({ rom: fileOf('boot_rom/z80_soc.rom') });

/** A file of the web site, from the arrays in the ROM's source, which put its name first. */
function served(name) {
  const source = fs.readFileSync(fileOf('boot_rom/uip/httpd-fsdata.c'), 'latin1').replace(/\/\*.*?\*\//g, '');
  const list = source.split(`data${name.replace(/\W/g, '_')}[] = {`)[1].split('}')[0];
  return Buffer.from(list.split(',').map(Number)).subarray(name.length + 1);
}

describe.skipIf(!tutorial)("the tutorial's lesson 10", () => {
  test('answers ping, and serves its files byte for byte', () => {
    const { network, finish } = start();
    expect(finish(network.ping())).toBeLessThan(1);
    for (const name of ['/index.html', '/style.css', '/fade.png']) {
      expect(finish(network.fetchPage(name))).toMatchObject({ status: 200, body: served(name) });
    }
    expect(finish(network.fetchPage('/none'))).toMatchObject({ status: 404, body: served('/404.html') });
    expect(finish(network.fetchPage('/files.shtml')).body.toString()).toMatch(/File statistics.*<\/html>/s);
  });

  test("serves a browser's parallel requests, after one that leaves a page with no end", async () => {
    const { network, during } = start();
    const port = await network.forward(0);
    const socket = await connectTo(port);
    socket.write('GET /stats.shtml HTTP/1.0\r\n\r\n');
    await during(new Promise((resolve) => socket.once('data', resolve)));
    socket.destroy();
    const names = ['/index.html', '/style.css', '/fade.png'].flatMap((name) => [name, name]);
    const pages = await during(Promise.all(names.map((name) => browse(port, name))));
    expect(pages).toEqual(names.map((name) => ({ status: 200, body: served(name) })));
  });

  test('shows what its capture shows', () => {
    const { machine, network } = start();
    // The adapter in the capture.
    network.ethernet.mac.set([0x00, 0x80, 0xc8, 0x39, 0xa0, 0xe7]);
    // The six lines above the counters.
    const capture = cellsOf(readPng(fileOf('lesson10.png')), { left: 24, top: 31, width: 247, height: 74 });
    const likenessAfter = (frames) => {
      while (machine.frames < frames) machine.runFrame();
      return similarity(capture, cellsOf(machine.runFrame().picture, { height: 192 }));
    };
    expect(likenessAfter(20)).toBeLessThan(0.7);
    expect(likenessAfter(100)).toBeGreaterThan(0.9);
  });
});
