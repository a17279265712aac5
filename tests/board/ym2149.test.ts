import { describe, expect, test } from 'vitest';

import { MAX_SAMPLES, SigmaDelta } from '../../src-main/board/chips/sigma-delta.ts';
import { Ym2149 } from '../../src-main/board/chips/ym2149.ts';
import { amplitudeAt, centsOff } from '../support/ym.ts';

const CLOCK = 4_000_000;
/** A frame that is no whole number of samples or of the chip's ticks. */
const FRAME = 57_073;

function chipWith(registers = {}) {
  const output = new SigmaDelta(CLOCK);
  const chip = new Ym2149(output, 2);
  let now = 0;
  const write = (more, cycle = now) => {
    for (const [register, value] of Object.entries(more)) {
      chip.select(Number(register));
      chip.write(cycle, value);
    }
  };
  const play = (seconds) => {
    const samples = [];
    const buffer = new Int16Array(MAX_SAMPLES);
    for (const end = now + seconds * CLOCK; now < end;) {
      chip.runTo((now = Math.min(end, now + FRAME)));
      samples.push(...buffer.subarray(0, output.take(now, new Uint16Array(buffer.buffer))));
    }
    return samples;
  };
  write(registers);
  return { chip, write, play };
}

const tone = (voice, period, level = 15) => ({
  [2 * voice]: period & 0xff,
  [2 * voice + 1]: period >> 8,
  7: 0x3f ^ (1 << voice),
  [8 + voice]: level,
});
const peak = (samples) => Math.max(...samples.map(Math.abs));
const decibels = (ratio) => 20 * Math.log10(ratio);

describe('tones', () => {
  test.each([
    [0, 284],
    [1, 4095],
    [2, 17],
  ])('voice %i with period %i sounds at clock / (16 * period)', (voice, period) => {
    const samples = chipWith(tone(voice, period)).play(1);
    expect(Math.abs(centsOff(samples, 125_000 / period))).toBeLessThan(0.5);
    expect(amplitudeAt(samples, 125_000 / period)).toBeGreaterThan(5000);
  });

  test('each level is 3 dB below the next, and 0 is silent', () => {
    const at = (level) => amplitudeAt(chipWith(tone(0, 125, level)).play(0.1), 1000);
    for (let level = 2; level <= 15; level++) expect(decibels(at(level) / at(level - 1))).toBeCloseTo(3, 0);
    expect(at(0)).toBe(0);
  });

  test('overtones above 24 kHz do not fold back', () => {
    const hertz = 125_000 / 13;
    const samples = chipWith(tone(0, 13)).play(0.3).slice(-9600);
    for (let overtone = 3; overtone < 40; overtone += 2) {
      const folded = Math.abs(overtone * hertz - 48_000 * Math.round((overtone * hertz) / 48_000));
      expect(decibels(amplitudeAt(samples, folded) / amplitudeAt(samples, hertz))).toBeLessThan(-75);
    }
  });

  test.each([0, 1, 4])('period %i is too high to be heard', (period) => {
    expect(peak(chipWith(tone(0, period)).play(0.3).slice(-2000))).toBeLessThan(3);
  });

  test('three voices at full level do not clip', () => {
    const samples = chipWith({ ...tone(0, 4095), ...tone(1, 4095), ...tone(2, 4095), 7: 0x38 }).play(0.2);
    expect(peak(samples)).toBeGreaterThan(25_000);
    expect(peak(samples)).toBeLessThan(32_000);
  });
});

describe('noise', () => {
  test('repeats after 131,071 bits, each of 16 * period clocks', () => {
    const { chip } = chipWith({ 6: 3 });
    const states = new Set();
    for (let bit = 1; bit <= 131_071; bit++) {
      chip.runTo(bit * 3 * 32);
      states.add(chip.noise);
    }
    expect([states.size, chip.noise]).toEqual([131_071, 1]);
  });

  test('and the tone must both be high for a voice that has both', () => {
    const { chip } = chipWith({ ...tone(0, 50), 6: 5, 7: 0x36 });
    const seen = new Set();
    for (let cycle = 16; cycle < 50_000; cycle += 16) {
      chip.runTo(cycle);
      seen.add(`${chip.tones & 1}${chip.noise & 1}:${chip.outputs[0]}`);
    }
    expect([...seen].sort()).toEqual(['00:0', '01:0', '10:0', '11:31']);
  });
});

describe('the envelope', () => {
  const up = Array.from({ length: 32 }, (_, step) => step);
  const ramps = { '/': up, '\\': up.toReversed(), _: up.map(() => 0), '-': up.map(() => 31) };
  const shapes = String.raw`\__ \__ \__ \__ /__ /__ /__ /__ \\\ \__ \/\ \-- /// /-- /\/ /__`.split(' ');

  test.each(shapes.map((drawing, shape) => [shape, drawing]))('shape %i is %s', (shape, drawing) => {
    const { chip } = chipWith({ 11: 0x02, 12: 0x01, 13: shape });
    const steps = Array.from({ length: 96 }, (_, step) => (chip.runTo(step * 0x102 * 16), chip.envelope));
    expect(steps).toEqual([...drawing].flatMap((ramp) => ramps[ramp]));
  });

  test('as a sawtooth sounds at clock / (256 * period)', () => {
    const samples = chipWith({ 7: 0x3f, 9: 16, 11: 20, 13: 8 }).play(0.5);
    expect(Math.abs(centsOff(samples, 2_000_000 / 256 / 20))).toBeLessThan(0.5);
  });

  test('starts again when its shape is written, and only then', () => {
    const { chip, write, play } = chipWith({ 11: 1, 13: 9 });
    play(0.01);
    write({ 11: 2 });
    expect(chip.envelope).toBe(0);
    write({ 13: 9 });
    expect(chip.envelope).toBe(31);
  });
});

describe('the bus', () => {
  const readAll = (chip) => Array.from({ length: 16 }, (_, register) => (chip.select(register), chip.read()));

  test('registers read back without their unused bits, until a reset', () => {
    const { chip, write } = chipWith({ ...new Array(16).fill(0xff) });
    expect(readAll(chip)).toEqual([255, 15, 255, 15, 255, 15, 31, 255, 31, 31, 31, 255, 255, 15, 255, 255]);
    write({ 7: 0x80 });
    expect(readAll(chip).slice(14)).toEqual([0, 255]);
    chip.reset(0);
    expect(readAll(chip)).toEqual(new Array(16).fill(0));
  });

  test('an address above 15 selects nothing', () => {
    const { chip } = chipWith({ 0x18: 15 });
    expect(chip.read()).toBe(0xff);
    expect(readAll(chip)).toEqual(new Array(16).fill(0));
  });

  test('a write is heard from its own T-state', () => {
    const edgeOf = (cycle) => {
      const { write, play } = chipWith({ 7: 0x3f });
      write({ 8: 15 }, cycle);
      return play(0.01);
    };
    // 250 T-states are exactly three samples.
    expect(edgeOf(1251).slice(3)).toEqual(edgeOf(1001).slice(0, -3));
    expect(edgeOf(1002)[23]).toBeLessThan(edgeOf(1001)[23]);
  });
});

describe('the output', () => {
  test('has 48,000 samples for every second, however frames fall', () => {
    expect(chipWith().play(10)).toHaveLength(480_000);
  });

  test('starts silent, and a level that stays put fades to silence', () => {
    const { write, play } = chipWith({ 7: 0x3f });
    expect(peak(play(0.05))).toBe(0);
    write({ 8: 15 });
    expect(peak(play(0.2))).toBeGreaterThan(9000);
    expect(peak(play(0.05))).toBe(0);
  });

  test.each([
    [0x3f, 0b11111],
    [0b11110, 0b11110],
    [0b11101, 0b10101],
    [0b11011, 0b01011],
    [0b10111, 0b10101],
    [0b01111, 0b01011],
    [0, 0],
  ])('with channels %i, those heard are %i', (channels, active) => {
    // A tone on A, noise on B and the envelope on C.
    const { chip, play } = chipWith({ 0: 125, 6: 9, 7: 0b101110, 8: 15, 9: 8, 10: 16, 11: 30, 13: 10 });
    chip.listenTo(0, channels);
    chip.activeChannels = 0;
    const samples = play(0.1);
    expect(chip.activeChannels).toBe(active);
    expect(amplitudeAt(samples, 1000) > 3000).toBe(Boolean(channels & 1));
  });
});
