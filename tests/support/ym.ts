// Songs in ST-Sound's formats, and a few ways to measure sound.

/** A frame's 16 bytes, from `{ register: value }`. */
export const frame = (registers = {}) => Object.assign(new Array(16).fill(0), { 13: 0xff }, registers);

/**
 * A tune of our own that repeats after 600 frames, so that packers find distant matches. The files in
 * tests/board/songs are `ymFile(tune())`, packed by jlha with the method and header level in their names, as in
 * `jlha a1o6`. lh0-0.ym has only 24 frames, and lh5-folder.ym a folder's entry first.
 */
export function tune(count = 2400) {
  const periods = [478, 426, 379, 358, 319, 284, 253, 239];
  return Array.from({ length: count }, (_, index) => {
    const time = index % 600;
    const note = Math.floor(time / 12);
    const lead = periods[(note * note + (note >> 2)) % 8];
    const bass = 2 * periods[(note >> 2) % 5];
    const levels = { 8: 15 - (time % 12), 9: 16, 12: 12, 13: time % 48 ? 0xff : 9 };
    return frame({ 0: lead & 0xff, 1: lead >> 8, 2: bass & 0xff, 3: bass >> 8, 7: 0x3c, ...levels });
  });
}

const interleaved = (frames, registers) =>
  Buffer.from(Array.from({ length: registers }, (_, register) => frames.map((one) => one[register])).flat());

export function ymFile(frames, options = {}) {
  const { version = 'YM6!', isInterleaved = true, clock = 2_000_000, rate = 50, loop = 0 } = options;
  const { drums = [], extra = '', texts = ['Scales', 'Cartwright', 'For tests'] } = options;
  if (/[23]/.test(version)) {
    return Buffer.concat([Buffer.from(version), interleaved(frames, 14), Buffer.alloc(version === 'YM3b' ? 4 : 0)]);
  }
  const number = (value, length) => Buffer.from(value.toString(16).padStart(2 * length, '0'), 'hex');
  return Buffer.concat([
    Buffer.from(`${version}LeOnArD!`),
    number(frames.length, 4),
    number(+isInterleaved, 4),
    number(drums.length, 2),
    number(clock, 4),
    number(rate, 2),
    number(loop, 4),
    number(extra.length, 2),
    Buffer.from(extra),
    ...drums.flatMap((drum) => [number(drum.length, 4), drum]),
    Buffer.from(`${texts.join('\0')}\0`, 'latin1'),
    isInterleaved ? interleaved(frames, 16) : Buffer.from(frames.flat()),
    Buffer.from('End!'),
  ]);
}

/** Parses an unpacked song as lesson 8's player does. */
export function asPlayed(file) {
  const bytes = Buffer.from(file);
  const texts = bytes.toString('latin1', 34, 512).split('\0').slice(0, 3);
  const start = 34 + texts.join('').length + 3;
  const frames = Array.from({ length: bytes.readUInt32BE(12) }, (_, index) => [
    ...bytes.subarray(start + 16 * index, start + 16 * index + 16),
  ]);
  return { texts, start, frames };
}

/** The amplitude of one frequency in samples at 48 kHz, through a Hann window. */
export function amplitudeAt(samples, hertz) {
  let real = 0;
  let imaginary = 0;
  for (let at = 0; at < samples.length; at++) {
    const value = samples[at] * (1 - Math.cos((2 * Math.PI * at) / samples.length));
    real += value * Math.cos((2 * Math.PI * hertz * at) / 48_000);
    imaginary += value * Math.sin((2 * Math.PI * hertz * at) / 48_000);
  }
  return (2 * Math.hypot(real, imaginary)) / samples.length;
}

/** By how many cents the strongest frequency within a semitone of `hertz` is off. */
export function centsOff(samples, hertz) {
  const strength = (cents) => amplitudeAt(samples, hertz * 2 ** (cents / 1200));
  let best = 0;
  for (let step = 50; step > 0.02; step /= 2) {
    const strengths = [best - step, best, best + step].map(strength);
    best += step * (strengths.indexOf(Math.max(...strengths)) - 1);
  }
  return best;
}

/** Runs a core for a time, and gives its left side. */
export function listen(core, seconds) {
  const samples = new Int16Array(Math.round(seconds * 48_000));
  for (let at = 0; at < samples.length; at += core.audio.count) {
    core.run();
    samples.set(core.audio.left.subarray(0, Math.min(core.audio.count, samples.length - at)), at);
  }
  return samples;
}
