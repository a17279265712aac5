// The Yamaha YM2149 sound generator, with SEL high and its three outputs summed.
//
// Pins:       DA0 to DA7 with BDIR and BC1, as `select`, `write` and `read`; CLOCK; RESET; the outputs, into a `SigmaDelta`.
// Registers:  0 to 5    the periods of tones A, B and C, 12 bits each: clock / (16 * period) Hz
//             6         the period of the noise, 5 bits
//             7         a set bit turns off tone A, B, C (bits 0 to 2) or noise on A, B, C (3 to 5), or makes a port
//                       an output (6, 7)
//             8 to 10   the levels of A, B and C, 4 bits; with bit 4 set, the envelope's level
//             11, 12    the period of the envelope: clock / (256 * period) ramps a second, of 32 steps each
//             13        its shape: hold, alternate, attack and continue, from bit 0. Any write starts it again
//             14, 15    ports A and B
// Emulated:   all of these. As on the board, a register's unused bits and a port that is an input read as 0.
// Not:        the ports' pins; the way in which outputs that are wired together load each other.

import type { SigmaDelta } from './sigma-delta.ts';

const NOISE_PERIOD = 6;
const MIXER = 7;
const LEVEL_A = 8;
const ENVELOPE_PERIOD = 11;
const SHAPE = 13;
const PORT_A = 14;
const USED_BITS = [0xff, 0x0f, 0xff, 0x0f, 0xff, 0x0f, 0x1f, 0xff, 0x1f, 0x1f, 0x1f, 0xff, 0xff, 0x0f, 0xff, 0xff];

const FOLLOWS_ENVELOPE = 0x10;
const HOLD = 1;
const ALTERNATE = 2;
const ATTACK = 4;
const CONTINUE = 8;
const TOP = 31;

// The bits of `channels` and `activeChannels` above A, B and C.
const NOISE_CHANNEL = 8;
const ENVELOPE_CHANNEL = 16;

/** One output's share of the sum. Two steps down are 3 dB; the lowest two, which are fixed level 0, are silent. */
const AMPLITUDES = Float64Array.from({ length: TOP + 1 }, (_, step) => (step < 2 ? 0 : 2 ** ((step - TOP) / 4) / 3));

export class Ym2149 {
  readonly registers = new Uint8Array(16);
  address = 0;
  readonly toneCounts = new Int32Array(3);
  /** The three square waves, from bit 0. */
  tones = 0;
  noiseCount = 0;
  /** A shift register of 17 bits, whose lowest is the noise. */
  noise = 1;
  envelopeCount = 0;
  envelope = 0;
  /** 1 while it rises, -1 while it falls, and 0 once it holds. */
  envelopeSlope = 0;
  /** The cycle at which the counters next count. */
  nextTick = 0;
  /** What each output last gave the converter, as a step of the 32. */
  readonly outputs = new Uint8Array(3);
  /** A bit each for A, B, C, the noise and the envelope. Those that are clear are not heard. */
  channels = 0x1f;
  /** The same bits, set by whatever is heard, until the caller clears them. */
  activeChannels = 0;
  readonly #dac: SigmaDelta;
  readonly #cyclesPerTick: number;

  /** Time is counted in the converter's cycles, of which `cyclesPerClock` make one of the chip's. */
  constructor(dac: SigmaDelta, cyclesPerClock: number) {
    this.#dac = dac;
    this.#cyclesPerTick = 8 * cyclesPerClock;
  }

  reset(cycle: number): void {
    this.runTo(cycle);
    this.registers.fill(0);
    this.address = this.envelope = this.envelopeSlope = 0;
    this.#mix(cycle);
  }

  /** An address above 15 is another chip's: this one then ignores the bus. */
  select(address: number): void {
    this.address = address;
  }

  read(): number {
    const { address, registers } = this;
    if (address > 15) return 0xff;
    const isInput = address >= PORT_A && !(registers[MIXER]! & (0x40 << (address - PORT_A)));
    return isInput ? 0 : registers[address]!;
  }

  write(cycle: number, value: number): void {
    const { address } = this;
    if (address > 15) return;
    this.runTo(cycle);
    this.registers[address] = value & USED_BITS[address]!;
    if (address === SHAPE) {
      this.envelopeCount = 0;
      this.envelope = value & ATTACK ? 0 : TOP;
      this.envelopeSlope = value & ATTACK ? 1 : -1;
    }
    this.#mix(cycle);
  }

  listenTo(cycle: number, channels: number): void {
    this.runTo(cycle);
    this.channels = channels;
    this.#mix(cycle);
  }

  /** Catches up. A counter turns over once it has reached its period, so a period of 0 is as one of 1. */
  runTo(cycle: number): void {
    const { registers, toneCounts } = this;
    const periodA = this.#period(0);
    const periodB = this.#period(2);
    const periodC = this.#period(4);
    const noisePeriod = 2 * (registers[NOISE_PERIOD]! || 1);
    const envelopePeriod = this.#period(ENVELOPE_PERIOD);
    // Most turns cannot be heard, and mixing is what costs.
    const heard = this.#heardSources();
    let tick = this.nextTick;
    for (; tick < cycle; tick += this.#cyclesPerTick) {
      let turned = 0;
      if (++toneCounts[0]! >= periodA) turned |= this.#turnTone(0);
      if (++toneCounts[1]! >= periodB) turned |= this.#turnTone(1);
      if (++toneCounts[2]! >= periodC) turned |= this.#turnTone(2);
      if (++this.noiseCount >= noisePeriod) turned |= this.#shiftNoise();
      if (this.envelopeSlope !== 0 && ++this.envelopeCount >= envelopePeriod) turned |= this.#stepEnvelope();
      if (turned & heard) this.#mix(tick);
    }
    this.nextTick = tick;
  }

  #period(low: number): number {
    return this.registers[low]! | (this.registers[low + 1]! << 8);
  }

  /** The tones, noise and envelope that reach an output whose level is not 0, in the bits of `channels`. */
  #heardSources(): number {
    const enabled = ~this.registers[MIXER]!;
    let sources = 0;
    for (let voice = 0; voice < 3; voice++) {
      const level = this.registers[LEVEL_A + voice]!;
      if (level === 0) continue;
      sources |= enabled & (1 << voice);
      if (enabled & (8 << voice)) sources |= NOISE_CHANNEL;
      if (level & FOLLOWS_ENVELOPE) sources |= ENVELOPE_CHANNEL;
    }
    return sources;
  }

  #turnTone(voice: number): number {
    this.toneCounts[voice] = 0;
    this.tones ^= 1 << voice;
    return 1 << voice;
  }

  #shiftNoise(): number {
    const { noise } = this;
    this.noiseCount = 0;
    this.noise = (noise >> 1) | (((noise ^ (noise >> 3)) & 1) << 16);
    return NOISE_CHANNEL;
  }

  #stepEnvelope(): number {
    const shape = this.registers[SHAPE]!;
    const next = this.envelope + this.envelopeSlope;
    this.envelopeCount = 0;
    if (next >= 0 && next <= TOP) this.envelope = next;
    else if (!(shape & CONTINUE)) this.envelope = this.envelopeSlope = 0;
    else if (shape & HOLD) {
      if (shape & ALTERNATE) this.envelope ^= TOP;
      this.envelopeSlope = 0;
    } else if (shape & ALTERNATE) this.envelopeSlope = -this.envelopeSlope;
    else this.envelope ^= TOP;
    return ENVELOPE_CHANNEL;
  }

  #mix(cycle: number): void {
    const { registers, outputs, channels } = this;
    const mixer = registers[MIXER]!;
    const noisy = channels & NOISE_CHANNEL ? (~mixer >> 3) & 7 : 0;
    // What is turned off counts as high, so a voice with neither tone nor noise gives its bare level.
    const high = (this.tones | mixer) & (this.noise & 1 ? 7 : ~noisy) & channels;
    const envelope = channels & ENVELOPE_CHANNEL ? this.envelope : 0;
    let change = 0;
    for (let voice = 0; voice < 3; voice++) {
      const bit = 1 << voice;
      const level = registers[LEVEL_A + voice]!;
      const step = !(high & bit) ? 0 : level & FOLLOWS_ENVELOPE ? envelope : 2 * level + 1;
      const moved = AMPLITUDES[step]! - AMPLITUDES[outputs[voice]!]!;
      if (moved === 0) continue;
      outputs[voice] = step;
      change += moved;
      this.activeChannels |=
        bit | (noisy & bit ? NOISE_CHANNEL : 0) | (level & FOLLOWS_ENVELOPE ? ENVELOPE_CHANNEL : 0);
    }
    if (change !== 0) this.#dac.move(cycle, change);
  }
}
