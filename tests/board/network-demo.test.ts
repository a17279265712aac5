import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { MAX_SOCKETS } from '../../src-main/board/network/forward.ts';
import { Network } from '../../src-main/board/network/index.ts';
import { browse, connectTo, startLesson10 } from '../support/board-network.ts';

const hitsIn = (page) => Number(/id=hits>(\d+)/.exec(Buffer.from(page.body).toString())[1]);

describe("lesson 10's demo", () => {
  test('answers ping, and counts hits on its page and its screen', () => {
    const { machine, network, finish } = startLesson10();
    expect(finish(network.ping())).toBeLessThan(1);
    const counter = () => {
      for (let frame = 0; frame < 30; frame++) machine.runFrame();
      return machine
        .runFrame()
        .picture.pixels.slice(640 * 46 * 4, 640 * 66 * 4)
        .join();
    };
    const before = counter();
    expect(finish(network.fetchPage('/nothing')).status).toBe(404);
    expect(counter() === before).toBe(true);
    const page = finish(network.fetchPage('/'));
    expect([page.status, page.headers.get('content-type'), hitsIn(page)]).toEqual([200, 'text/html', 1]);
    expect(Buffer.from(page.body).toString()).toMatch(/^<!doctype html>.*<\/html>\n$/s);
    expect(counter() === before).toBe(false);
  });

  test('serves its page when one frame in five is lost each way', () => {
    const { network, finish } = startLesson10();
    const whole = finish(network.fetchPage('/style.css'));
    const { ethernet } = network;
    const send = ethernet.send;
    const receive = ethernet.receive.bind(ethernet);
    let sent = 0;
    let received = 0;
    ethernet.send = (frame) => ++sent % 5 === 3 || send(frame);
    ethernet.receive = () => {
      const frame = receive();
      return frame && ++received % 5 !== 2 ? frame : undefined;
    };
    for (let turn = 0; turn < 2; turn++) expect(finish(network.fetchPage('/style.css'))).toEqual(whole);
  });

  test('serves parallel requests past a socket that says nothing', async () => {
    const { network, during } = startLesson10();
    const port = await network.forward(0);
    await connectTo(port);
    const pages = await during(Promise.all(Array.from({ length: 8 }, () => browse(port, '/'))));
    expect(pages.map(hitsIn).sort()).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  });

  test.each([
    ['resets', (socket) => socket.resetAndDestroy()],
    ['closes', (socket) => socket.destroy()],
    ['stalls', () => {}],
  ])('goes on after a client that %s in the middle of its request', async (_, leave) => {
    const { machine, network, finish, during } = startLesson10();
    const port = await network.forward(0);
    finish(network.ping());
    const socket = await connectTo(port);
    socket.write('GET / HT');
    const { received } = machine.core.parts.ethernet;
    await during(
      expect
        .poll(() => Buffer.from(received).includes('GET / HT'), { interval: 1, timeout: 9000 })
        .toBe(true)
        .then(),
    );
    leave(socket);
    expect(hitsIn(await during(browse(port, '/')))).toBe(1);
  });

  test('answers a client that has shut its own side, and a request larger than the buffers', async () => {
    const { network, during } = startLesson10();
    const socket = await connectTo(await network.forward(0));
    socket.end(`GET / HTTP/1.0\r\nCookie: ${'x'.repeat(20_000)}\r\n\r\n`);
    expect(await during(text(socket))).toMatch(/^HTTP\/1.0 200 OK.*<\/html>\n$/s);
  });

  test('tells the browser why when the board is sought at the wrong address', async () => {
    const { network, during } = startLesson10({ address: '10.0.0.9' });
    const { status, body } = await during(browse(await network.forward(0), '/'));
    expect([status, body.toString()]).toEqual([502, expect.stringMatching(/10\.0\.0\.9.*no ARP reply/)]);
  });
});

describe('the forwarded port', () => {
  test('is refused when taken or impossible, limits its sockets, and is freed by close', async () => {
    const first = new Network();
    const second = new Network();
    const port = await first.forward(0);
    await expect(second.forward(port)).rejects.toThrow(`Port ${port} on 127.0.0.1 is in use`);
    await expect(second.forward(70_000)).rejects.toThrow('70000 is not a port');
    const sockets = [];
    while (sockets.length <= MAX_SOCKETS) sockets.push((await connectTo(port)).resume());
    await once(sockets.pop(), 'close');
    expect(sockets.filter((socket) => socket.destroyed)).toEqual([]);
    first.close();
    await Promise.all(sockets.map((socket) => once(socket, 'close')));
    expect(await second.forward(port)).toBe(port);
    second.close();
  });
});
