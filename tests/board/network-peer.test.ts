import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BOARD_MAC } from '../../src-main/board/network/adapter.ts';
import { formatAddress, parseAddress } from '../../src-main/board/network/address.ts';
import { Connection } from '../../src-main/board/network/connection.ts';
import { Network } from '../../src-main/board/network/index.ts';
import { ACK, BROADCAST, buildFrame, FIN, parseFrame, RST, SYN } from '../../src-main/board/network/packets.ts';
import { MAX_WAITING, PEER_MAC } from '../../src-main/board/network/peer.ts';

const SEGMENT = { kind: 'tcp', fromPort: 80, toPort: 50_000, sequence: 0, acknowledged: 0, window: 1000, data: [] };

/** Plays the board's part by hand. `say` and `wait` return what the peer sent meanwhile. */
function cable(address = '192.168.0.2', network = new Network()) {
  const heard = () => {
    const frame = network.ethernet.receive();
    return frame ? [parseFrame(frame), ...heard()] : [];
  };
  const say = (message, to = '192.168.0.1') => {
    const route = { fromMac: BOARD_MAC, toMac: PEER_MAC, from: parseAddress(address), to: parseAddress(to) };
    network.ethernet.send(buildFrame({ ...route, ...message }));
    return heard();
  };
  const wait = (seconds) => {
    for (let step = 0; step < seconds * 4; step++) network.advance(0.25);
    return heard();
  };
  return { network, say, wait };
}

describe('the peer', () => {
  test('answers ARP and ping for itself alone, and refuses every connection', () => {
    const { say } = cable();
    const asks = [
      { kind: 'arp', isReply: false, toMac: BROADCAST },
      { kind: 'echo', isReply: false, id: 5, data: Buffer.from('hi') },
      { ...SEGMENT, flags: SYN, sequence: 41, toPort: 22 },
    ];
    expect(asks.flatMap((ask) => say(ask))).toMatchObject([
      { kind: 'arp', isReply: true, fromMac: PEER_MAC },
      { kind: 'echo', isReply: true, id: 5, data: Buffer.from('hi') },
      { flags: RST | ACK, acknowledged: 42, fromPort: 22 },
    ]);
    expect(asks.flatMap((ask) => say(ask, '192.0.2.7'))).toEqual([]);
    expect(say({ ...SEGMENT, flags: RST })).toEqual([]);
  });

  test("learns the board's address from ARP, unless it was given one", () => {
    for (const [given, to, from] of [
      [undefined, '10.1.2.3', '10.1.2.1'],
      ['172.16.0.1', '172.16.0.1', '172.16.0.2'],
    ]) {
      const { network, say, wait } = cable('10.1.2.3', new Network(given));
      say({ kind: 'arp', isReply: false, toMac: BROADCAST }, '10.1.2.3');
      network.ping();
      const [packet] = wait(0.25);
      expect([network.address, formatAddress(packet.to), formatAddress(packet.from)]).toEqual([to, to, from]);
    }
    for (const address of ['board', '127.0.0.1', '1.2.3']) expect(() => new Network(address)).toThrow(address);
  });

  test('gives up on a silent board, and refuses a queue that is too long', () => {
    const { network, wait } = cable();
    const pages = Array.from({ length: MAX_WAITING + 1 }, () => network.fetchPage('/'));
    const trip = network.ping();
    expect(pages.pop().error.message).toContain('waiting already');
    expect(wait(9).map(({ kind }) => kind)).toEqual(Array(9).fill('arp'));
    expect(trip).toEqual({});
    wait(2);
    for (const { error } of [...pages, trip]) expect(error.message).toMatch(/192\.168\.0\.2.*no ARP reply/);
  });

  test('fetches a page through any amount of noise', async () => {
    await fc.assert(
      fc.property(fc.array(fc.uint8Array({ maxLength: 600, size: 'max' }), { maxLength: 5 }), (noise) => {
        const { network, say, wait } = cable();
        const page = network.fetchPage('/');
        say({ kind: 'arp', isReply: true });
        const [syn] = wait(0.25);
        const reply = { ...SEGMENT, toPort: syn.fromPort, acknowledged: syn.sequence + 1 };
        say({ ...reply, flags: SYN | ACK });
        for (const frame of noise) network.ethernet.send(frame);
        say({ ...reply, flags: ACK | FIN, sequence: 1, data: Buffer.from('hello') });
        expect(Buffer.from(page.value.body).toString()).toBe('hello');
      }),
    );
  });
});

/** A connection whose board has answered, with both sides' numbers about to wrap. `hear` counts from 0. */
function open(request, greeting = {}) {
  const OURS = 0xffff_fffd;
  const THEIRS = 0xffff_fffb;
  const sent = [];
  const client = {
    hasEnded: false,
    isGone: false,
    room: 1000,
    unsent: Buffer.from(request),
    got: '',
    take(most) {
      const bytes = this.unsent.subarray(0, most);
      this.unsent = this.unsent.subarray(most);
      return bytes;
    },
    give: (bytes) => (client.got += bytes),
    end: () => (client.got += '<end>'),
    fail: (reason) => (client.got += `<${reason}>`),
  };
  const connection = new Connection(client, 50_000, OURS - 1, ({ sequence, acknowledged, data, ...rest }) =>
    sent.push({ ...rest, at: (sequence - OURS) | 0, ack: (acknowledged - THEIRS) | 0, text: Buffer.from(data) + '' }),
  );
  const hear = ({ at = 0, ack = 0, text = '', ...rest }) => {
    const numbers = { sequence: (THEIRS + at) >>> 0, acknowledged: (OURS + ack) >>> 0 };
    connection.receive({ ...SEGMENT, flags: ACK, ...numbers, data: Buffer.from(text), ...rest });
    return sent.splice(0);
  };
  const wait = (seconds, areOthersWaiting = false) => {
    for (let step = 0; step < seconds * 4 && !connection.isClosed; step++) connection.advance(0.25, areOthersWaiting);
    return sent.splice(0);
  };
  const first = hear({ flags: SYN | ACK, at: -1, ...greeting });
  return { connection, client, hear, wait, first };
}

describe('a connection', () => {
  test("keeps to the board's MSS and window, and to the chip's buffer", () => {
    const { first, hear, wait } = open('abcdefghijkl', { mss: 4 });
    expect(first).toMatchObject([{ flags: SYN, mss: 456 }, { flags: ACK }, { at: 0, text: 'abcd' }]);
    expect(hear({ ack: 4, window: 2 })).toMatchObject([{ at: 4, text: 'ef' }]);
    expect(hear({ ack: 6, window: 0 })).toEqual([]);
    expect(wait(1)).toMatchObject([{ at: 6, text: 'g' }]);
    expect(hear({ ack: 7 })).toMatchObject([{ at: 7, text: 'hijk' }]);
    expect(open('x'.repeat(999), { mss: 1460 }).first.at(-1).text).toHaveLength(456);
  });

  test('sends again what is not acknowledged, ever more slowly, and then gives up', () => {
    const { client, hear, wait } = open('abcd');
    expect(hear({ ack: 1 })).toEqual([]);
    expect([1, 1, 1, 3, 1].map((seconds) => wait(seconds).map(({ text }) => text))).toEqual([
      ['bcd'],
      [],
      ['bcd'],
      [],
      ['bcd'],
    ]);
    expect(wait(4).at(-1).flags).toBe(RST);
    expect(client.got).toContain('no answer came');
  });

  test('gives each byte once and in order, however segments repeat, overlap or go missing', async () => {
    const text = 'the quick brown fox jumps';
    await fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(text.length), fc.integer({ min: 1, max: 9 }))), (pieces) => {
        const { connection, client, hear } = open('');
        for (const [at, length] of pieces) {
          const answers = hear({ at, text: text.slice(at, at + length) });
          for (const { ack } of answers) expect(client.got).toBe(text.slice(0, ack));
        }
        expect(hear({ text, flags: ACK | FIN })).toMatchObject([{ flags: FIN | ACK, ack: text.length + 1 }]);
        hear({ at: text.length + 1, ack: 1 });
        expect([client.got, connection.isClosed]).toEqual([`${text}<end>`, true]);
      }),
    );
  });

  test('closes its window for a slow client, and says when it is open again', () => {
    const { client, hear, wait } = open('');
    client.room = 0;
    expect(hear({ text: 'abc', flags: ACK | FIN })).toMatchObject([{ ack: 0, window: 0 }]);
    expect([wait(1), client.got]).toEqual([[], '']);
    client.room = 500;
    expect(wait(1)).toMatchObject([{ ack: 0, window: 500 }]);
  });

  test("holds back a client's FIN until the board is quiet", () => {
    const { client, hear, wait } = open('a');
    client.hasEnded = true;
    expect([hear({ ack: 1 }), wait(1.75)]).toEqual([[], []]);
    expect(wait(0.25)).toMatchObject([{ flags: FIN | ACK, at: 1 }]);
  });

  test('reports a refusal and a reset, and resets the board when the client leaves', () => {
    expect(open('', { flags: RST | ACK }).client.got).toBe('<nothing listens on port 80>');
    const reset = open('');
    reset.hear({ flags: RST, at: 1 << 20 });
    expect(reset.connection.isClosed).toBe(false);
    reset.hear({ flags: RST });
    expect(reset.client.got).toBe('<the program reset the connection>');
    const left = open('');
    left.client.isGone = true;
    expect(left.wait(1)).toMatchObject([{ flags: RST, at: 0 }]);
  });

  test('makes way for others when it stands still or never ends', () => {
    const still = open('');
    expect(still.wait(6)).toEqual([]);
    expect(still.wait(0.25, true)).toMatchObject([{ flags: RST }]);
    const endless = open('');
    let at = 0;
    for (; at < 100 && !endless.connection.isClosed; at++) {
      endless.hear({ at, text: '.' });
      endless.wait(1, true);
    }
    expect(at).toBe(61);
  });
});
