import fs from 'node:fs';
import path from 'node:path';

import { afterEach, describe, expect, test, vi } from 'vitest';

import { startDebugger, frameChecksum } from '../support/board-debug.ts';

/** ld hl,0x8000; loop: inc a; ld (hl),a; jr loop */
const COUNTER = [0x21, 0x00, 0x80, 0x3c, 0x77, 0x18, 0xfc];
/** ld a,mark; ld (0x8000),a; ld (0x0005),a; halt */
const marking = (mark) => [0x3e, mark, 0x32, 0x00, 0x80, 0x32, 0x05, 0x00, 0x76];

test('steps show registers, disassembly and memory', () => {
  const { debug, registers } = startDebugger('5', { program: COUNTER });
  debug.stepInstruction();
  const { cycles } = registers();
  for (let step = 0; step < 2; step++) debug.stepInstruction();
  expect(registers()).toMatchObject({ pairs: { hl: 0x8000, pc: 5, af: 0x51 }, flags: '-Z-H---C', cycles: cycles + 11 });
  debug.stepInstruction();
  debug.stepInstruction();
  debug.stepInstruction();
  const { isPaused, processor } = debug.view(0x8000);
  expect(isPaused).toBe(true);
  expect(processor.disassembly[0]).toEqual({ address: 5, bytes: [0x18, 0xfc], text: 'jr 0x0003' });
  expect(processor.memory.bytes.slice(0, 2)).toEqual([1, 0]);
});

test('a pause runs nothing and is silent, and a frame step runs one frame', () => {
  const { debug, machine, run, registers } = startDebugger('8');
  run(3);
  debug.pause();
  const { cycles } = registers();
  expect(run(3).sound).toHaveLength(0);
  expect(registers().cycles).toBe(cycles);
  expect(debug.stepFrame().sound.length).toBeGreaterThan(1000);
  expect([machine.frames, debug.isPaused]).toEqual([4, true]);
});

test('a breakpoint stops before its instruction, each time round, from the very first', () => {
  const { debug, run, registers } = startDebugger('5', { program: COUNTER });
  for (const address of [0, 4]) debug.setBreakpoint(address);
  const stops = Array.from({ length: 3 }, () => {
    const { info } = run();
    debug.resume();
    return [info, registers().pairs.af >> 8];
  });
  expect(stops).toEqual([
    ['Stopped at 0x0000.', 0xff],
    ['Stopped at 0x0004.', 0],
    ['Stopped at 0x0004.', 1],
  ]);
  debug.setBreakpoint(4, false);
  run();
  expect(debug.view()).toMatchObject({ isPaused: false, frames: 1, breakpoints: [0] });
  expect(() => debug.setBreakpoint(0x10000)).toThrow('0 to 0xffff');
  expect(() => startDebugger('test').debug.stepInstruction()).toThrow('needs a processor');
});

test('a halted processor neither trips the breakpoint after its HALT nor takes thousands of steps', () => {
  const { debug, machine, run } = startDebugger('5', { program: [0x76] });
  debug.setBreakpoint(1);
  run(2);
  expect(debug.isPaused).toBe(false);
  debug.stepInstruction();
  expect(machine.frames).toBe(3);
});

test('a reset asked for between two instructions is not lost', () => {
  const { debug, registers } = startDebugger('5', { program: COUNTER });
  debug.stepInstruction();
  debug.input({ kind: 'reset' });
  debug.stepFrame();
  debug.stepFrame();
  expect(registers().pairs.pc).toBe(0);
});

test.each(['6', '7a', '8', '9', '10'])('lesson %s gives the same frames by single steps as at full speed', (id) => {
  const fast = startDebugger(id);
  const slow = startDebugger(id);
  slow.debug.setBreakpoint(0xfffe);
  expect(slow.sums(12)).toEqual(fast.sums(12));
  expect(slow.registers()).toEqual(fast.registers());
});

test("a dump reads the processor's view, SDRAM, and memory that the processor can only write", () => {
  const { debug, run } = startDebugger('5', { program: marking(0x5a) });
  run();
  expect(debug.dump()).toHaveLength(0x10000);
  expect([...debug.dump('cpu', 0, 9)]).toEqual(marking(0x5a));
  expect([debug.dump('sdram')[0], debug.dump('vga.memory')[5]]).toEqual([0x5a, 0x5a]);
  expect(() => debug.dump('vram')).toThrow(/no memory "vram".*vga\.memory/);
  expect(() => debug.dump('cpu', 0xffff, 2)).toThrow('has 65536 bytes');
  expect(() => debug.dump('ddr', 0, 2 ** 30)).toThrow('128 MB at most');
});

describe('when the ROM file changes', () => {
  afterEach(() => vi.useRealTimers());

  function watched(options) {
    vi.useFakeTimers();
    const board = startDebugger('5', { program: marking(1), ...options });
    board.debug.watchRom();
    const after = (time) => {
      vi.advanceTimersByTime(time);
      return [board.run().info, board.machine.core.probe.peek(0x8000)];
    };
    return { ...board, after };
  }

  test('it is loaded, also after a rename and after its folder was deleted', () => {
    const { rom, after } = watched();
    expect(after(1000)).toEqual([undefined, 1]);
    for (const mark of [2, 3]) {
      fs.writeFileSync(`${rom}.new`, Buffer.from(marking(mark)));
      fs.renameSync(`${rom}.new`, rom);
      expect(after(1000)).toEqual(['Loaded program.rom again.', mark]);
    }
    fs.rmSync(path.dirname(rom), { recursive: true });
    expect(after(1000)).toEqual([undefined, 3]);
    fs.mkdirSync(path.dirname(rom));
    fs.writeFileSync(rom, Buffer.from(marking(4)));
    expect(after(1000)[1]).toBe(4);
  });

  test('it is left alone while it grows', () => {
    const { rom, after } = watched();
    fs.writeFileSync(rom, '');
    for (const byte of marking(2)) {
      fs.appendFileSync(rom, Buffer.of(byte));
      expect(after(300)).toEqual([undefined, 1]);
    }
    expect(after(1000)[1]).toBe(2);
  });

  test.each([
    ['', 'it is empty'],
    [':020000003E02BE\n', 'no end record'],
    ['x'.repeat(100_000), 'too large'],
  ])('a bad one is told of once, and the old program goes on (%#)', (contents, cause) => {
    const { rom, after, run } = watched();
    const before = frameChecksum(run(2)).split(' ')[0];
    fs.writeFileSync(rom, contents);
    expect(after(1000)).toEqual([expect.stringMatching(`program.rom: .*${cause}.*The old program goes on`), 1]);
    expect(after(1000)).toEqual([undefined, 1]);
    expect(frameChecksum(run()).split(' ')[0]).toBe(before);
  });

  test('nothing happens in release mode, or once the debugger is closed', () => {
    const boards = [watched({ isRelease: true }), watched()];
    boards[1].debug.close();
    for (const { rom, after } of boards) {
      fs.writeFileSync(rom, Buffer.from([0, ...marking(2)]));
      expect(after(1000)).toEqual([undefined, 1]);
    }
  });
});
