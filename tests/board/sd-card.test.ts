import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { BitBangPort } from '../../src-main/board/chips/bit-bang-port.ts';
import { BlockIo } from '../../src-main/board/chips/block-io.ts';
import { SdCard } from '../../src-main/board/chips/sd-card.ts';
import { SpiMaster } from '../../src-main/board/chips/spi-master.ts';
import { lessonWith, MIB } from '../support/cards.ts';
import { rom } from '../support/collection.ts';

const sector = (number) => [...rom(`sector ${number}`, 512)];
const BAD_SECTOR = 13;

function disk(size = 16 * MIB, isReadOnly = false) {
  const written = new Map();
  return {
    size,
    isReadOnly,
    written,
    read: (block, into) => block !== BAD_SECTOR && (into.set(written.get(block) ?? sector(block)), true),
    write: (block, from) => !isReadOnly && !!written.set(block, [...from]),
  };
}

const PORTS = {
  'the SPI master'(card) {
    const spi = new SpiMaster(card);
    return { select: (isOn) => spi.write(1, isOn ? 0 : 1), swap: (byte) => (spi.write(0, byte), spi.read()) };
  },
  'the bit-banged port'(card) {
    const port = new BitBangPort(card);
    let cs = 1;
    return {
      select: (isOn) => port.write((cs = isOn ? 0 : 1) | 4),
      swap(byte) {
        let got = 0;
        for (let bit = 7; bit >= 0; bit--) {
          const levels = cs | (((byte >> bit) & 1) << 2);
          got = (got << 1) | (port.read() >> 3);
          for (const clock of [0, 2, 0]) port.write(levels | clock);
        }
        return got;
      },
    };
  },
};

function driver(connect, device) {
  const card = new SdCard();
  card.insert(device);
  const { select, swap } = connect(card);
  const take = (count) => Array.from({ length: count }, () => swap(0xff));
  const command = (number, argument = 0, length = 1) => {
    select(false);
    select(true);
    for (const byte of [0xff, 0x40 | number, ...[24, 16, 8, 0].map((by) => (argument >>> by) & 0xff), 1]) swap(byte);
    expect(take(4)).toEqual([0xff, 0xff, 0xff, 0xff]);
    return take(length);
  };
  const data = (number, argument, length) => {
    expect(command(number, argument, 3)).toEqual([0, 0xff, 0xfe]);
    return take(length + 2).slice(0, length);
  };
  const write = (argument, bytes) => {
    expect(command(24, argument)).toEqual([0]);
    for (const byte of [0xff, 0xfe, ...bytes, 0, 0]) swap(byte);
    return take(3);
  };
  return { card, select, swap, take, command, data, write };
}

function started(connect, device) {
  const host = driver(connect, device);
  host.command(0);
  return host;
}

describe.each(Object.entries(PORTS))('an SD card behind %s', (_, connect) => {
  test('starts, and refuses what it does not know', () => {
    const { command } = driver(connect, disk());
    expect(command(17)).toEqual([4]);
    expect(command(0)).toEqual([1]);
    expect(command(8, 0x1aa, 6)).toEqual([1, 0, 0, 1, 0xaa, 0xff]);
    expect([41, 55, 41, 1, 18].flatMap((number) => command(number))).toEqual([4, 1, 0, 0, 4]);
    expect([512, 256].flatMap((length) => command(16, length))).toEqual([0, 0x40]);
  });

  test.each([
    ['bytes', 2048 * MIB, 0, 512],
    ['blocks', 2049 * MIB, 0x40, 1],
  ])('counts in %s, up to its last sector', (_, size, ocr, unit) => {
    const device = disk(size);
    const { command, data, write } = started(connect, device);
    const last = size / 512 - 1;
    expect(command(58, 0, 5)).toEqual([0, ocr, 0, 0, 0]);
    expect(data(17, last * unit, 512)).toEqual(sector(last));
    expect(write(last * unit, sector(1))).toEqual([5, 0, 0xff]);
    expect([...device.written]).toEqual([[last, sector(1)]]);
    expect(data(17, last * unit, 512)).toEqual(sector(1));
    expect([17, 24].flatMap((number) => command(number, (last + 1) * unit))).toEqual([0x40, 0x40]);
  });

  test('reports a failed read and a refused write, and goes on', () => {
    const { command, data, write } = started(connect, disk(MIB, true));
    expect(command(17, BAD_SECTOR * 512, 4)).toEqual([0, 0xff, 1, 0xff]);
    expect(write(0, sector(1))[0]).toBe(0x0d);
    expect(data(17, 0, 512)).toEqual(sector(0));
  });

  test('is silent when it is out, and must be started again when it is back', () => {
    const { card, command } = started(connect, disk());
    card.insert(undefined);
    expect(command(0)).toEqual([0xff]);
    card.insert(disk());
    expect(command(17)).toEqual([4]);
  });

  test('ignores the bus while it is not selected', () => {
    const { select, swap, command } = driver(connect, disk());
    select(false);
    for (const byte of [0x40, 0, 0, 0, 0, 0x95]) swap(byte);
    expect(command(58)).toEqual([4]);
  });
});

test('both ports get the same answers to any bytes', async () => {
  const commands = fc.constantFrom(0, 1, 8, 9, 10, 17, 24, 55, 58).map((number) => [0x40 | number, 0, 0, 2, 0, 1]);
  const pause = fc.constantFrom(8, 530).map((length) => Array(length).fill(0xfe));
  await fc.assert(
    fc.property(fc.array(fc.oneof(commands, pause, fc.array(fc.nat(255)))), (pieces) => {
      const [a, b] = Object.values(PORTS).map((connect) => pieces.flat().map(started(connect, disk()).swap));
      expect(a).toEqual(b);
    }),
  );
});

describe('the registers', () => {
  const registerOf = (number, device) => Buffer.from(started(PORTS['the SPI master'], device).data(number, 0, 16));
  const numberOf = (bytes) => BigInt(`0x${bytes.toString('hex')}`);

  test.each([1, 16, 1024, 2048, 2049, 65_536])('give the size of a card of %i MiB', (size) => {
    const csd = numberOf(registerOf(9, disk(size * MIB)));
    const bits = (high, low) => Number(BigInt.asUintN(high - low + 1, csd >> BigInt(low)));
    expect(bits(127, 126)).toBe(size > 2048 ? 1 : 0);
    const old = (bits(73, 62) + 1) * 2 ** (bits(49, 47) + 2 + bits(83, 80));
    expect(size > 2048 ? (bits(69, 48) + 1) * 2 ** 19 : old).toBe(size * MIB);
  });

  test.each([9, 10])('of command %i divide by the CRC-7 polynomial', (number) => {
    let rest = numberOf(registerOf(number, disk())) >> 1n;
    expect(rest).not.toBe(0n);
    for (let bit = 126n; bit >= 7n; bit--) if ((rest >> bit) & 1n) rest ^= 0x89n << (bit - 7n);
    expect(rest).toBe(0n);
  });
});

describe('block I/O', () => {
  const ask = (blocks, bytes) => [...bytes, 1].forEach((value, address) => blocks.write(address, value));
  const take = (blocks, length = 512) => Array.from({ length }, () => blocks.read(5));

  test('reads a sector round and round, and a bad one as zeros', () => {
    const blocks = new BlockIo();
    blocks.insert(disk(2 ** 41));
    ask(blocks, [0x81, 2, 3, 4]);
    expect([0, 4, 7].map((address) => blocks.read(address))).toEqual([0xff, 0, 0xff]);
    expect(take(blocks, 513)).toEqual([...sector(0x81020304), sector(0x81020304)[0]]);
    ask(blocks, [0, 0, 0, BAD_SECTOR]);
    expect(take(blocks)).toEqual(Array(512).fill(0));
  });

  test('stays busy until there is a card', () => {
    const blocks = new BlockIo();
    ask(blocks, [0, 0, 0, 7]);
    expect(blocks.read(4)).toBe(1);
    blocks.insert(disk());
    expect([blocks.read(4), take(blocks)]).toEqual([0, sector(7)]);
  });
});

describe('a program reads the first byte of sector 1, and lights the disk LED for a frame', () => {
  const out = (port, value) => [0x3e, value, 0xd3, port]; // LD A,value; OUT (port),A
  const keep = (port) => [0xdb, port, 0x32, 0x00, 0x80, 0x76]; // IN A,(port); LD (0x8000),A; HALT
  const idle = (count) => Array(count).fill(0xff);
  const toToken = [0x40, 0, 0, 0, 0, 0x95, ...idle(5), 0x51, 0, 0, 2, 0, 1, ...idle(7)];
  const clocked = (bit) => [0, 2, 0].flatMap((clock) => out(0, (bit << 2) | clock));
  const bang = (byte) => [7, 6, 5, 4, 3, 2, 1, 0].flatMap((bit) => clocked((byte >> bit) & 1));
  // IN A,(0); AND 8; ADD A,0xf8; RL B: shifts DO into B.
  const bitIn = [0xdb, 0, 0xe6, 8, 0xc6, 0xf8, 0xcb, 0x10, ...clocked(1)];

  test.each([
    ['7a', [...out(0, 5), ...toToken.flatMap(bang), ...Array(8).fill(bitIn).flat(), 0x78, ...keep(0).slice(2)]],
    ['7b', [...out(1, 0), ...[...toToken, 0xff].flatMap((byte) => out(0, byte)), ...keep(0)]],
    ['7c', [...out(3, 1), ...out(4, 1), ...keep(5)]],
  ])('in lesson %s', (id, program) => {
    const { core } = lessonWith(id, program, disk());
    const lights = [1, 2].map(() => (core.run(), core.pins.ledDisk));
    expect([core.probe.peek(0x8000), lights]).toEqual([sector(1)[0], [1, 0]]);
  });
});
