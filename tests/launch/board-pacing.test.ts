import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { FrameSender } from '../../src-main/launch/board/frame-sender.ts';
import { parseMessage } from '../../src-main/launch/board/messages.ts';
import { MAX_LAG_MS, Pacer } from '../../src-main/launch/board/pacer.ts';
import { SoundBuffer, TARGET } from '../../src-renderer/board/sound-buffer.ts';

const FRAME_MS = 1000 / 70;

/** A clock whose every timer is `late`. */
function paced(late, cost = () => 1) {
  let time = 0;
  let next = undefined;
  const starts = [];
  const clock = {
    now: () => time,
    after: (wait, work) => ((next = { at: time + Math.max(wait, 0) + late, work }), () => (next = undefined)),
  };
  const pacer = new Pacer(() => ((time += cost(starts.push(time))), FRAME_MS / 1000), clock);
  const runUntil = (end) => {
    while (next && next.at < end) {
      const { at, work } = next;
      time = at;
      next = undefined;
      work();
    }
    time = Math.max(time, end);
  };
  pacer.start();
  return { pacer, starts, runUntil };
}

describe('pacing', () => {
  it('does not drift in ten minutes of late timers', () => {
    const { starts, runUntil } = paced(3);
    runUntil(600_000);
    expect(starts).toHaveLength(42_000);
  });

  it('makes up for a short stall', () => {
    const { pacer, starts, runUntil } = paced(0, (frame) => (frame === 10 ? 60 : 1));
    runUntil(995);
    expect(starts).toHaveLength(70);
    expect(pacer.takePace()).toMatchObject({ frames: 70, worstGapMs: expect.closeTo(60) });
  });

  it('does not race through a long one', () => {
    const { starts, runUntil } = paced(0, (frame) => (frame === 10 ? 5000 : 1));
    runUntil(6000);
    const hurried = starts.filter((time, at) => time - starts[at - 1] < FRAME_MS / 2);
    expect(hurried.length).toBeLessThanOrEqual(MAX_LAG_MS / FRAME_MS);
    expect(starts.length).toBeGreaterThan(65);
  });

  it('owes nothing for a pause', () => {
    const { pacer, starts, runUntil } = paced(0);
    runUntil(95);
    pacer.stop();
    runUntil(180);
    pacer.start();
    runUntil(275);
    expect(starts).toHaveLength(14);
  });
});

/** Plays a 440 Hz tone that comes a frame at a time, by a clock that is `speed` times the sound card's. */
function listen({ seconds, speed = 1, delay = () => 0 }) {
  const buffer = new SoundBuffer();
  const left = new Float32Array(128);
  const right = new Float32Array(128);
  let frame = 0;
  let made = 0;
  let last = 0;
  let worstStep = 0;
  let most = 0;
  for (let played = 0; played < seconds * 48_000; played += 128) {
    while ((frame * FRAME_MS) / speed + delay(frame) <= played / 48) {
      const samples = new Int16Array(2 * (Math.round(++frame * FRAME_MS * 48) - made));
      for (let at = 0; at < samples.length; at += 2) samples[at] = 16_384 * Math.sin((made++ * Math.PI * 880) / 48_000);
      buffer.add(samples);
    }
    most = Math.max(most, buffer.level);
    buffer.play(left, right);
    for (const sample of left) {
      worstStep = Math.max(worstStep, Math.abs(sample - last));
      last = sample;
    }
  }
  return { underruns: buffer.underruns, worstStep, most, right };
}

describe('the sound buffer', () => {
  it.each([0.998, 1, 1.002])('neither runs dry, grows nor clicks at %f times the speed', (speed) => {
    const heard = listen({ seconds: 60, speed, delay: (frame) => (frame * 7) % 15 });
    expect(heard.underruns).toBe(0);
    expect(heard.most).toBeLessThan(TARGET * 1.6);
    // The tone's own steepest step is 0.0288.
    expect(heard.worstStep).toBeCloseTo(0.029, 3);
    expect(heard.right.every((sample) => sample === 0)).toBe(true);
  });

  it('counts one underrun for a stall, and drops the flood that follows', () => {
    const heard = listen({ seconds: 3, delay: (frame) => (frame === 70 ? 1000 : 0) });
    expect(heard.underruns).toBe(1);
    expect(heard.most).toBeLessThanOrEqual(TARGET * 4);
  });

  it('fades out when the sound stops', () => {
    const buffer = new SoundBuffer();
    const left = new Float32Array(TARGET * 2);
    buffer.add(new Int16Array(TARGET * 2).fill(16_384));
    buffer.play(left, new Float32Array(left.length));
    expect(left[TARGET + 5]).toBeGreaterThan(0.45);
    expect(left.at(-1)).toBeLessThan(0.001);
  });
});

describe('the feed', () => {
  const signs = { leds: { user: false, power: true, disk: false, keyboard: 0 }, isPaused: false, osdPresses: 0 };
  const picture = (...rows) => ({ width: 1, height: rows.length, aspect: 1, pixels: Uint32Array.from(rows) });

  it('sends only the rows that changed, and only the newest to a slow window', () => {
    const sent = [];
    const frames = new FrameSender(({ rows }) => sent.push(rows && [rows.top, ...new Uint32Array(rows.bytes.buffer)]));
    frames.windowIsReady(true);
    for (const value of [1, 2, 3]) frames.offer(picture(9, value, value, 9), signs);
    frames.windowIsReady();
    frames.windowIsReady();
    frames.offer(picture(9, 3, 3, 9), signs);
    frames.offer(picture(9, 3, 3, 9), { ...signs, isPaused: true });
    frames.windowIsReady(true);
    expect(sent).toEqual([[0, 9, 1, 1, 9], [1, 3, 3], undefined, [0, 9, 3, 3, 9]]);
  });
});

describe("the window's messages", () => {
  it('pass without what does not belong', () => {
    const key = { kind: 'key', code: 'KeyA', isDown: true };
    expect(parseMessage({ ...key, more: 1 })).toEqual(key);
  });

  it.each([
    { kind: 'status', status: 'ff' },
    { kind: 'pad', player: 6, pad: { held: [], axes: [] } },
    { kind: 'pad', player: 0, pad: { held: [], axes: [NaN] } },
    { kind: 'mouse', x: 1e9, y: 0, buttons: 0, wheel: 0 },
    { kind: 'key', code: 'x'.repeat(99), isDown: true },
  ])('are dropped when like %j', (message) => expect(parseMessage(message)).toBeUndefined());

  it('may be anything', async () => {
    await fc.assert(fc.property(fc.anything(), (data) => parseMessage(data) === undefined));
  });
});
