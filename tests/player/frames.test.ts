import { expect, it } from 'vitest';

import { Controls } from '../../src-renderer/player/controls.ts';
import { convert } from '../../src-renderer/player/core/frame.ts';
import { parseOptions } from '../../src-renderer/player/core/options.ts';
import { fit } from '../../src-renderer/player/fit.ts';
import { HEAD_START, Pace } from '../../src-renderer/player/pace.ts';

function framesOver(seconds, display, rate, jitter = 0) {
  const pace = new Pace();
  pace.framesAt(-1000 / display, rate);
  return Array.from({ length: Math.round(seconds * display) }, (_, at) =>
    pace.framesAt((at * 1000) / display + (at % 2) * jitter, rate),
  );
}

it.each([30, 50, 60, 75, 120, 144])('keeps the console’s speed on a display of %d Hz', (display) => {
  for (const rate of [50, 60]) {
    const frames = framesOver(10, display, rate).reduce((sum, each) => sum + each);
    expect(Math.abs(frames - rate * 10)).toBeLessThan(2);
  }
});

it('does not stutter on a jittery display of nearly the same rate', () => {
  expect(framesOver(60, 59.94, 60, 1.5).filter((frames) => frames !== 1)).toEqual([2, 2, 2]);
});

it('does not race after a stall', () => {
  const pace = new Pace();
  expect([0, 5000, 5017].map((now) => pace.framesAt(now, 60))).toEqual([HEAD_START, 4, 1]);
});

it('keeps a held button from the game until it is let go, and loses no tap', () => {
  const controls = new Controls();
  const frame = (held, axes = []) => {
    const told = [];
    controls.update([undefined, { held: new Set(held), axes }], (...press) => told.push(press));
    return told;
  };
  expect([frame(['east']), frame(['east']), frame([]), frame(['east'])]).toEqual([[], [], [], [[1, 8, true]]]);
  controls.key('Enter', true);
  controls.key('Enter', false);
  expect(frame(['east'])).toEqual([[0, 3, true]]);
  expect(frame(['east'], [0.9, 0.1])).toEqual([
    [0, 3, false],
    [1, 7, true],
  ]);
});

it.each([1, 4])('gives a token’s presses three frames each, with %d frames to a refresh', (stride) => {
  const controls = new Controls();
  for (const isDown of [true, false, true, false])
    controls.remote.change({ source: 'a', port: 1, button: 'east' }, isDown);
  const told = [];
  for (let frame = 0; frame < 20; frame += stride)
    controls.update([], (...press) => told.push([frame, ...press]), frame);
  expect(told).toEqual([0, 1, 2, 3].map((at) => [at * Math.max(stride, 3), 1, 8, at % 2 === 0]));
});

it('keeps a button down while either a token or a pad holds it', () => {
  const controls = new Controls();
  const told = [];
  for (const [frame, ofPad, ofToken] of [
    [0, [], true],
    [5, ['east'], true],
    [10, ['east'], false],
    [15, [], false],
  ]) {
    controls.remote.change({ source: 'a', port: 0, button: 'east' }, ofToken);
    controls.update([{ held: new Set(ofPad), axes: [] }], (_, __, isDown) => told.push([frame, isDown]), frame);
  }
  expect(told).toEqual([
    [0, true],
    [15, false],
  ]);
});

it.each([
  ['original', false, 1440, 1080],
  ['original', true, 1195, 896],
  ['square', true, 1024, 896],
  ['fill', false, 1920, 1080],
])('fits the picture: %s, whole lines %s', (aspect, integerScale, width, height) => {
  const shape = { width: 256, height: 224, aspect: 4 / 3 };
  expect(fit(shape, { width: 1920, height: 1080 }, { aspect, integerScale })).toEqual({ width, height });
});

it('converts both kinds of pixel, past the padding of rows', () => {
  const target = new Uint8ClampedArray(8);
  convert({ width: 1, height: 2, pitch: 2, start: 1, memory: Uint16Array.of(7, 0xf800, 7, 0x07ff) }, target);
  expect([...target]).toEqual([255, 0, 0, 255, 0, 255, 255, 255]);
  convert(
    { width: 2, height: 1, pitch: 2, start: 4, memory: Uint8Array.of(9, 9, 9, 9, 1, 2, 3, 0, 4, 5, 6, 0) },
    target,
  );
  expect([...target]).toEqual([1, 2, 3, 255, 4, 5, 6, 255]);
});

it('names a core’s options, and leaves out those that can do nothing here', () => {
  expect(parseOptions('genesis_plus_gx_vdp_mode|50hz; auto|50hz\ngambatte_gb_link_mode|a; a|b\n')).toEqual([
    { key: 'genesis_plus_gx_vdp_mode', label: 'VDP mode', values: ['auto', '50hz'], value: '50hz' },
  ]);
});
