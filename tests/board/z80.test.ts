import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import zlib from 'node:zlib';

import { describe, expect, it } from 'vitest';

import { Z80 } from '../../src-main/board/chips/z80/index.ts';
import { hasShared, shared } from '../support/shared.ts';

const BYTES = [...'bcdehlfa'];
const WORDS = ['pc', 'sp', 'i', 'r', 'wz', 'q', 'im'];
const SWITCHES = { iff1: 'iff1', iff2: 'iff2', ei: 'isAfterEi', p: 'isAfterSpecialLoad' };
/** The places of each half, high first. */
const PAIRS = { ix: ['registers', 8, 9], iy: ['registers', 10, 11], bc_: ['alternates', 0, 1], de_: ['alternates', 2, 3], hl_: ['alternates', 4, 5], af_: ['alternates', 7, 6] }; // prettier-ignore

function outcomeOf({ initial, ports = [] }) {
  const ram = new Map(initial.ram);
  const used = [];
  const cpu = new Z80({
    read: (address) => ram.get(address),
    write: (address, value) => ram.set(address, value),
    input: (port) => (used.push([port, ports[0][1], 'r']), ports[0][1]),
    output: (port, value) => used.push([port, value, 'w']),
  });
  BYTES.forEach((name, at) => (cpu.registers[at] = initial[name]));
  for (const name of WORDS) cpu[name] = initial[name];
  for (const [name, ours] of Object.entries(SWITCHES)) cpu[ours] = !!initial[name];
  for (const [name, [bank, high, low]] of Object.entries(PAIRS)) {
    cpu[bank][high] = initial[name] >> 8;
    cpu[bank][low] = initial[name];
  }
  cpu.step();
  const final = Object.fromEntries([
    ...BYTES.map((name, at) => [name, cpu.registers[at]]),
    ...WORDS.map((name) => [name, cpu[name]]),
    ...Object.entries(SWITCHES).map(([name, ours]) => [name, Number(cpu[ours])]),
    ...Object.entries(PAIRS).map(([name, [bank, high, low]]) => [name, (cpu[bank][high] << 8) | cpu[bank][low]]),
    ['ram', [...ram].sort(([a], [b]) => a - b)],
  ]);
  return { final, cycles: cpu.cycles, ports: used };
}

it.skipIf(!hasShared)('agrees with every one-instruction test: registers, flags, memory, ports and T-states', () => {
  const lines = zlib
    .gunzipSync(fs.readFileSync(path.join(shared, 'z80/single-step.jsonl.gz')))
    .toString()
    .trim()
    .split('\n');
  expect(lines).toHaveLength(40_100);
  for (const line of lines) {
    const test = JSON.parse(line);
    const ours = outcomeOf(test);
    const theirs = { final: test.final, cycles: test.cycles, ports: test.ports ?? [] };
    // `expect` is too slow for them all.
    if (!isDeepStrictEqual(ours, theirs)) expect(ours, test.name).toStrictEqual(theirs);
  }
});

describe('interrupts', () => {
  const EI = 0xfb;
  const HALT = 0x76;
  const NOP = 0x00;

  function machine(program, acknowledge = 0xff) {
    const memory = new Uint8Array(0x10000);
    memory.set(program);
    const bus = { read: (address) => memory[address], write: (address, value) => (memory[address] = value) };
    const cpu = new Z80({ ...bus, acknowledge: () => acknowledge });
    /** Gives the T-states of the last. */
    const steps = (count) => {
      for (; count > 1; count--) cpu.step();
      const before = cpu.cycles;
      cpu.step();
      return cpu.cycles - before;
    };
    return { cpu, memory, steps, stacked: () => memory[cpu.sp] | (memory[cpu.sp + 1] << 8) };
  }

  it.for([
    [0, 0x46, 0xd7, 0x10, 13],
    [1, 0x56, 0xd7, 0x38, 13],
    [2, 0x5e, 0x21, 0x1234, 19],
  ])('in mode %i end a HALT, and return after it', ([, setMode, byte, handler, cycles]) => {
    const { cpu, memory, steps, stacked } = machine([0xed, setMode, EI, HALT], byte);
    cpu.i = 0x40;
    memory.set([0x34, 0x12], 0x4021);
    expect([steps(9), cpu.pc, cpu.isHalted]).toEqual([4, 4, true]);
    cpu.isInterrupting = true;
    expect([steps(1), cpu.pc, stacked(), cpu.iff1, cpu.iff2, cpu.isHalted]).toEqual([
      cycles,
      handler,
      4,
      false,
      false,
      false,
    ]);
  });

  it('wait for the instruction after EI, and never split prefixes', () => {
    const { cpu, steps, stacked } = machine([NOP, EI, EI, 0xdd, 0xdd, 0xfd, 0x21, 0x34, 0x12]);
    cpu.isInterrupting = true;
    steps(7);
    expect([cpu.pc, stacked(), cpu.pair(10), cpu.pair(8)]).toEqual([0x38, 9, 0x1234, 0xffff]);
  });

  it('clear the parity flag that LD A,I has just set', () => {
    const { cpu, steps } = machine([EI, 0xed, 0x57]);
    steps(2);
    expect(cpu.registers[6] & 4).toBe(4);
    cpu.isInterrupting = true;
    steps(1);
    expect(cpu.registers[6] & 4).toBe(0);
  });

  it('that cannot be masked come once, and RETN lets the others in again', () => {
    const { cpu, memory, steps } = machine([EI, NOP]);
    memory.set([0xed, 0x45], 0x66);
    steps(2);
    cpu.triggerNmi();
    expect([steps(1), cpu.pc, cpu.iff1, cpu.iff2]).toEqual([11, 0x66, false, true]);
    steps(1);
    expect([cpu.pc, cpu.iff1]).toEqual([2, true]);
  });

  it('are off after a reset, even in the middle of endless prefixes', () => {
    const { cpu, memory, steps } = machine(Array(0x10000).fill(0xdd));
    cpu.iff1 = true;
    steps(5);
    memory.set([0x21, 0x34, 0x12]);
    cpu.reset();
    cpu.isInterrupting = true;
    steps(1);
    expect([cpu.pc, cpu.pair(4)]).toEqual([3, 0x1234]);
  });
});
