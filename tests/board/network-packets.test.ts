import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { EthernetChip } from '../../src-main/board/chips/ethernet.ts';
import { Adapter, BOARD_MAC, MAX_WAITING_FRAMES } from '../../src-main/board/network/adapter.ts';
import { BROADCAST, buildFrame, checksum, parseFrame } from '../../src-main/board/network/packets.ts';
import { parsePage, requestFor } from '../../src-main/board/network/page.ts';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const upTo = (max) => fc.integer({ min: 0, max });
const long = upTo(0xffff_ffff);
const data = fc.uint8Array({ maxLength: 400 }).map((bytes) => Buffer.from(bytes));
const route = { fromMac: upTo(BROADCAST), toMac: upTo(BROADCAST), from: long, to: long };
const arp = fc.record({ ...route, kind: fc.constant('arp'), isReply: fc.boolean() });
const datagram = fc.oneof(
  fc.record({ ...route, kind: fc.constant('echo'), isReply: fc.boolean(), id: long, data }),
  fc.record({
    ...route,
    kind: fc.constant('tcp'),
    fromPort: upTo(0xffff),
    toPort: upTo(0xffff),
    sequence: long,
    acknowledged: long,
    flags: upTo(63),
    window: upTo(0xffff),
    mss: fc.option(upTo(0xffff), { nil: undefined }),
    data,
  }),
);

describe('frames', () => {
  test('the checksum is that of the example in RFC 1071', () => {
    expect(checksum(hex('0001 f203 f4f5 f6f7'))).toBe(0xddf2 ^ 0xffff);
    expect(checksum(hex('0001 f2'))).toBe(0xf201 ^ 0xffff);
  });

  test('what is built is parsed back', async () => {
    await fc.assert(
      fc.property(fc.oneof(arp, datagram), (packet) => {
        expect(parseFrame(buildFrame(packet))).toEqual(packet);
      }),
    );
  });

  test('a datagram with a wrong bit, or cut short, is refused', async () => {
    await fc.assert(
      fc.property(datagram, fc.nat(), upTo(7), (packet, place, bit) => {
        const frame = Buffer.from(buildFrame(packet));
        const at = 14 + (place % frame.readUInt16BE(16));
        expect(parseFrame(frame.subarray(0, at))).toBeUndefined();
        frame[at] ^= 1 << bit;
        expect(parseFrame(frame)).toBeUndefined();
      }),
    );
  });

  test('no TCP header with a right checksum leads outside its segment', async () => {
    const bytes = fc.array(fc.oneof(upTo(4), upTo(255)), { minLength: 20, maxLength: 70 });
    await fc.assert(
      fc.property(bytes, upTo(15), (list, words) => {
        const segment = Buffer.from(list);
        segment[12] = words << 4;
        segment.writeUInt16BE(0, 16);
        segment.writeUInt16BE(checksum(segment, 6 + segment.length), 16);
        const ip = hex('4500 0000 0000 0000 4006 0000 0000 0000 0000 0000');
        ip.writeUInt16BE(20 + segment.length, 2);
        ip.writeUInt16BE(checksum(ip), 10);
        const packet = parseFrame(Buffer.concat([Buffer.alloc(12), hex('0800'), ip, segment]));
        if (words < 5 || words * 4 > segment.length) expect(packet).toBeUndefined();
        else if (packet || words === 5) expect(packet.data).toEqual(segment.subarray(words * 4));
      }),
      { numRuns: 500 },
    );
  });
});

describe('pages', () => {
  test('any body comes through whole, with either line end or no header', async () => {
    await fc.assert(
      fc.property(data, fc.constantFrom('\n', '\r\n'), (body, end) => {
        const page = parsePage(Buffer.concat([Buffer.from(`HTTP/1.0 404 No${end}X-A: b:c${end}${end}`), body]));
        expect(page).toEqual({ status: 404, headers: new Map([['x-a', 'b:c']]), body });
        expect(parsePage(body).body).toEqual(body);
      }),
    );
  });

  test('a path stays within the request line', async () => {
    await fc.assert(
      fc.property(fc.string({ unit: 'binary' }), (path) => {
        expect(requestFor(`/ \r\n${path}`, 'h').toString()).toMatch(/^GET \/[!-~]+ HTTP\/1.0\r\nHost: h\r\n\r\n$/);
      }),
    );
    expect(() => requestFor('index.html', 'h')).toThrow('Start it with a slash');
  });
});

function frameTo(mac, type, length = 60) {
  const frame = Buffer.from(Array.from({ length }, (_, at) => at * 7));
  frame.writeUIntBE(mac, 0, 6);
  frame.writeUInt16BE(type, 12);
  return frame;
}

describe("the I/O controller's filter", () => {
  test.each([
    ['IP for the board', frameTo(BOARD_MAC, 0x0800), true],
    ['an ARP broadcast', frameTo(BROADCAST, 0x0806), true],
    ['an IP broadcast', frameTo(BROADCAST, 0x0800), false],
    ['a multicast', frameTo(0x01005e0000fb, 0x0800), false],
    ['ARP for another', frameTo(BOARD_MAC + 1, 0x0806), false],
    ['more than the chip holds', frameTo(BOARD_MAC, 0x0800, 511), false],
  ])('%s', (_, frame, passes) => {
    const adapter = new Adapter(() => {});
    adapter.deliver(frame);
    expect(adapter.receive()).toBe(passes ? frame : undefined);
  });

  test('keeps only the newest frames', () => {
    const adapter = new Adapter(() => {});
    for (let length = 60; length < 160; length++) adapter.deliver(frameTo(BOARD_MAC, 0x0800, length));
    expect(adapter.receive().length).toBe(160 - MAX_WAITING_FRAMES);
  });
});

describe('the chip', () => {
  test('holds a frame until it is freed, and rewinds with the length', () => {
    const adapter = new Adapter(() => {});
    const chip = new EthernetChip(() => adapter);
    expect([0, 0x15, 0x10, 0x30].map((port) => chip.read(port))).toEqual([0x80, 2, adapter.mac[5], adapter.mac[5]]);
    for (const length of [510, 60]) adapter.deliver(frameTo(BOARD_MAC, 0x0800, length));
    for (const length of [510, 60]) {
      for (let pass = 0; pass < 2; pass++) {
        expect([chip.read(0), chip.read(1) * 256 + chip.read(2)]).toEqual([0x81, length]);
        expect(Buffer.from(Array.from({ length }, () => chip.read(3)))).toEqual(frameTo(BOARD_MAC, 0x0800, length));
      }
      chip.write(0, 2);
    }
    expect(chip.read(0)).toBe(0x80);
  });

  test('sends once an adapter is there', () => {
    const sent = [];
    const plugged = [];
    const chip = new EthernetChip(() => plugged[0]);
    chip.write(3, 99);
    chip.write(1, 0);
    chip.write(2, 3);
    for (const byte of [7, 8, 9]) chip.write(3, byte);
    chip.write(0, 1);
    expect(chip.read(0)).toBe(0x02);
    plugged.push(new Adapter((frame) => sent.push([...frame])));
    expect([chip.read(0), sent]).toEqual([0x80, [[7, 8, 9]]]);
  });
});
