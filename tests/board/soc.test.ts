import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { Z80 } from '../../src-main/board/chips/z80/index.ts';
import { socLesson } from '../../src-main/board/lessons/soc.ts';
import { EI, HALT, increment, jump, powerOn, store } from '../support/board-soc.ts';

const FRAME_CYCLES = (800 * 449 * 4_000_000) / 25_175_000;

/** Sleeps in mode 1, and counts interrupts at 8000. */
const COUNTING = [0xed, 0x56, EI, HALT, ...jump(3), ...Array(0x38 - 7).fill(0), ...increment(0x8000), EI, 0xc9];

describe('memory', () => {
  it.each([
    ['3', { rom: 0x3e, ram: 0x5a, inSdram: -1 }],
    ['4', { rom: 0x3e, ram: 0, inSdram: 0x0001 }],
    ['5', { rom: 0x3e, ram: 0, inSdram: 0x0001 }],
    ['6', { rom: 0, ram: 0, inSdram: 0x8001 }],
  ])('repeats and lies where lesson %s has it', (id, expected) => {
    const { run, peek, sdram } = powerOn(id, [...store(0x8001, 0x5a), HALT]);
    run();
    expect(peek(0x8001)).toBe(0x5a);
    expect({ rom: peek(0x7000), ram: peek(0xf001), inSdram: sdram.lastIndexOf(0x5a) }).toEqual(expected);
  });

  it('sends writes below 8000 to video memory, twice over, and leaves the ROM alone', () => {
    const { run, peek, dot } = powerOn('6', [...store(0, 0xe0), ...store(0x7e7f, 0x1c), ...store(0x3e80, 3), HALT]);
    run();
    expect([peek(0), dot(0, 0), dot(639, 398), dot(4, 0)]).toEqual([0x3e, [227, 0, 0], [0, 227, 0], [0, 0, 0]]);
  });

  it('lets OUT reach memory only where IORQ is not decoded', () => {
    const after = (id) => {
      const { run, peek } = powerOn(id, [0x3e, 0x80, 0xd3, 0x05, HALT]);
      run();
      return peek(0x8005);
    };
    expect([after('6'), after('9')]).toEqual([0x80, 0]);
  });

  it('counts accesses to SDRAM, in the picture and in the blank', () => {
    const counts = (id) => {
      const { run, core } = powerOn(id, [...increment(0x8000), ...jump(0)]);
      run(2);
      return [core.sdramAccesses!.blank[0]!, core.sdramAccesses!.active[0]!];
    };
    // A round takes 31 T-states, with 7 reads of the ROM and 2 accesses to RAM.
    const rounds = [49, 400].map((lines) => (FRAME_CYCLES * lines) / 449 / 31);
    expect(counts('3')).toEqual([0, 0]);
    expect(counts('4')).toEqual(rounds.map((count) => expect.closeTo(2 * count, -1)));
    expect(counts('6')).toEqual(rounds.map((count) => expect.closeTo(9 * count, -1)));
  });
});

describe('time', () => {
  it('keeps 4 MHz against the pixel clock', () => {
    const { run, core } = powerOn('6', COUNTING);
    run(3000);
    expect(Math.abs(core.probe!.cpu.cycles - 3000 * FRAME_CYCLES)).toBeLessThan(5);
  });

  it.each([
    ['5', 0],
    ['6', 20],
    ['9', 0],
  ])('gives lesson %s %i interrupts in 20 frames', (id, count) => {
    const { run, peek } = powerOn(id, COUNTING);
    run(20);
    expect(peek(0x8000)).toBe(count);
  });

  it('interrupts at the start of vsync, and holds INT until it is taken', () => {
    const { probe } = powerOn('6', [HALT]).core;
    while (!probe!.cpu.isInterrupting) probe!.step();
    expect(probe!.cpu.cycles).toBeCloseTo(((12 * 800 + 656) * 4) / 25.175 + 4, -1);
    while (!probe!.step());
    expect(probe!.cpu.isInterrupting).toBe(true);
  });

  it('divides the clock for an interrupt of its own rate', () => {
    const { run, peek } = powerOn(
      socLesson({ id: 'x', title: '', wire: () => ({ interrupt: { hertz: 50 } }) }),
      COUNTING,
    );
    run(Math.round((4 * 4_000_000) / FRAME_CYCLES));
    expect(peek(0x8000)).toBe(200);
  });

  it('sleeps through HALT exactly as it would step through it', () => {
    const halted = () => new Z80({ read: () => HALT, write() {}, input: () => 0, output() {}, acknowledge: () => 0 });
    for (const end of [4, 5, 8, 511, 1002]) {
      const sleeping = halted();
      const stepping = halted();
      sleeping.r = stepping.r = 0xf0;
      sleeping.runUntil(end);
      while (stepping.cycles < end) stepping.step();
      expect({ ...sleeping, bus: 0 }).toEqual({ ...stepping, bus: 0 });
    }
  });

  it('comes to the same state and picture by frames as by single steps', async () => {
    const program = fc.uint8Array({ minLength: 200, maxLength: 200 });
    await fc.assert(
      fc.property(fc.constantFrom('3', '6', '9'), program, (id, rom) => {
        const running = powerOn(id, rom);
        const stepping = powerOn(id, rom);
        running.run(2);
        for (let left = 2; left > 0;) if (stepping.core.probe!.step()) left--;
        expect({ ...stepping.core.probe!.cpu, bus: 0 }).toEqual({ ...running.core.probe!.cpu, bus: 0 });
        expect(stepping.core.sdramAccesses).toEqual(running.core.sdramAccesses);
        const [stepped, ran] = [stepping, running].map(({ core }) => Buffer.from(core.video.pixels.buffer));
        expect(stepped!.equals(ran!)).toBe(true);
      }),
      { numRuns: 15 },
    );
  });
});

describe('reset', () => {
  const BOOTING = [...increment(0x8000), HALT];

  it.each([{ reset: true }, { status: 1n }, { status: 4n }, { buttons: 2 }])(
    'is held by %o, and spares RAM',
    (cause) => {
      const { run, peek, signals } = powerOn('5', BOOTING);
      const before = { ...signals };
      run();
      Object.assign(signals, cause);
      run(3);
      expect(peek(0x8000)).toBe(1);
      Object.assign(signals, before);
      run();
      expect(peek(0x8000)).toBe(2);
    },
  );

  it('follows a download, for 255 T-states', () => {
    const { run, peek, download, core } = powerOn('6', BOOTING);
    run();
    const before = core.probe!.cpu.cycles;
    download([...increment(0x8001), HALT]);
    core.probe!.step();
    expect(core.probe!.cpu.cycles - before).toBe(255 + 10);
    run();
    expect([peek(0x8000), peek(0x8001)]).toEqual([1, 1]);
  });
});

it('decodes only the address lines that a chip is wired to', () => {
  const written: number[][] = [];
  const ports = [{ address: 0x10, mask: 0xfc, read: (at) => 0x40 + at, write: (...access) => written.push(access) }];
  const reading = (port, to) => [0xdb, port, 0x32, to, 0x80];
  const program = [0x3e, 9, 0xd3, 0x13, 0xd3, 0x14, ...reading(0x12, 0), ...reading(0x14, 1), HALT];
  const { run, peek } = powerOn(socLesson({ id: 'x', title: '', wire: () => ({ ports }) }), program);
  run();
  expect([written, peek(0x8000), peek(0x8001)]).toEqual([[[3, 9]], 0x42, 0]);
});

it('shows in debug_view what the debug bus picks', () => {
  const viewOf = (rom, debugBus) => {
    const { run, core } = powerOn('6', rom, { debugBus });
    run(3);
    return core.pins.debugView;
  };
  expect([viewOf(COUNTING, 1), viewOf(jump(0), 1)]).toEqual([0, 100]);
  expect([0, 3, 4, 6, 0x40].map((debugBus) => viewOf(COUNTING, debugBus))).toEqual([0, 4, 0xff, 0x15, 3]);
});

describe("lesson 9's ports", () => {
  /** Reads a port into A, again and again. */
  function reading(port) {
    const board = powerOn('9', [0xdb, port, ...jump(0)]);
    const { probe } = board.core;
    const read = () => {
      probe!.step();
      probe!.step();
      return probe!.cpu.registers[7];
    };
    return { ...board, read };
  }

  it('show Space, S and C while they are down, and a tap for a frame', () => {
    const { core, run, read } = reading(0x21);
    for (const word of [0x229, 0x221, 0x21c, 0x21b, 0x01b]) core.key!(word);
    expect(read()).toBe(7);
    run();
    expect(read()).toBe(5);
    core.key!(0x029);
    expect(read()).toBe(4);
  });

  it('give a quarter of the movement once, and keep the remainder', () => {
    const { core, read } = reading(0x30);
    core.mouse!(0x000b08, 0);
    expect([read(), read()]).toEqual([2, 0]);
    core.mouse!(0x000108, 0);
    expect(read()).toBe(1);
    const down = reading(0x31);
    down.core.mouse!(0xf80028, 0);
    expect([down.read(), down.read()]).toEqual([0xfe, 0]);
  });

  it('show the left and right buttons', () => {
    const { core, run, read } = reading(0x32);
    core.mouse!(0x0f, 0);
    core.mouse!(0x0a, 0);
    expect(read()).toBe(3);
    run();
    expect(read()).toBe(2);
  });
});
