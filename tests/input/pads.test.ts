import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { bindingFor, readPad } from '../../src-renderer/input/mapping.ts';
import { Presses } from '../../src-renderer/input/presses.ts';
import { Seating } from '../../src-renderer/input/seating.ts';
import { distance } from '../../src-renderer/input/spatial.ts';
import { rowWindow, scrollTopFor } from '../../src-renderer/ui/row-window.ts';

describe('seats', () => {
  /** Each frame lists, for every device, whether it is pressing (1), idle (0) or unplugged (-). */
  function seatsAfter(frames, { step = 16, standard = () => true } = {}) {
    const seating = new Seating();
    frames.split(' ').forEach((frame, at) => {
      const devices = [...frame].flatMap((state, index) =>
        state === '-' ? [] : { index, isStandard: standard(index), pressed: Number(state) },
      );
      seating.update(devices, at * step);
    });
    return seating.seats.map((seat) => seat ?? '-').join('');
  }
  const pause = (frame) => ` ${frame}`.repeat(8);

  it('go to pads in the order of their first press, up to six', () => {
    const frames = [3, 0, 6, 1, 2, 5, 4].map((index) => '0'.repeat(index) + '1'.padEnd(7 - index, '0')).join(' ');
    expect(seatsAfter(frames, { step: 500 })).toBe('306125');
  });

  it('count a pad that shows up twice once, even when either view lags', () => {
    expect(seatsAfter(`11${pause('00')} 10 11${pause('00')} 01 11${pause('00')}`)).toBe('0-----');
    expect(seatsAfter('11', { standard: (index) => index === 1 })).toBe('1-----');
  });

  it('tell two people apart who happened to press together', () => {
    expect(seatsAfter(`11${pause('00')} 01${pause('00')}`)).toBe('01----');
  });

  it('stay with their players when another unplugs, and pass to the other view of the same pad', () => {
    expect(seatsAfter('100 010 -00', { step: 500 })).toBe('-1----');
    expect(seatsAfter('100 010 -00 -01', { step: 500 })).toBe('21----');
    expect(seatsAfter('11 -0')).toBe('1-----');
  });
});

describe('presses', () => {
  const pad = (held, axes = []) => ({ held: new Set(held), axes });
  const timesOf = (pads, until) => {
    const presses = new Presses();
    return Array.from({ length: until / 10 }, (_, at) =>
      presses.update(pads, at * 10).map((action) => `${action}@${at * 10}`),
    ).flat();
  };

  it('repeat for a held direction, and not for a button', () => {
    expect(timesOf([pad(['down', 'south'])], 700)).toEqual(['down@0', 'accept@0', 'down@380', 'down@490', 'down@600']);
  });

  it('stop repeating when told, until the direction is pressed anew', () => {
    const presses = new Presses();
    const at = (time, ...held) => presses.update([pad(held)], time);
    at(0, 'right');
    presses.stopRepeating();
    expect([at(1000, 'right'), at(1010), at(1020, 'right'), at(1400, 'right')]).toEqual([[], [], ['right'], ['right']]);
  });

  it('come from the stick along its stronger axis, and from Select with Start as the menu', () => {
    expect(timesOf([pad([], [0.7, -0.9]), undefined, pad(['select', 'start']), pad([], [0.3, 0])], 100)).toEqual([
      'up@0',
      'menu@0',
    ]);
  });
});

describe('remapping', () => {
  const device = (pressed, axes = []) => ({
    buttons: Array.from({ length: 17 }, (_, at) => ({ pressed: pressed.includes(at) })),
    axes,
  });

  it('moves a button, which then serves no other', () => {
    expect([...readPad(device([1]), { south: 'b1' }).held]).toEqual(['south']);
    expect([...readPad(device([0]), { south: 'b1' }).held]).toEqual([]);
  });

  it('learns triggers that rest at one end, and direction pads that are one axis', () => {
    const atRest = device([], [0, -1, 9 / 7]);
    expect(
      [device([4]), device([], [-1, -1, 9 / 7]), device([], [0, 1, 9 / 7]), device([], [0, -1, -3 / 7])].map((now) =>
        bindingFor(now, atRest),
      ),
    ).toEqual(['b4', 'a0-', 'a1+', 'a2=2']);
    expect(bindingFor(atRest, atRest)).toBeUndefined();
    const hat = { up: 'a0=0', right: 'a0=2', down: 'a0=4', left: 'a0=6' };
    expect([-1, -5 / 7, 1, 9 / 7].map((value) => [...readPad(device([], [value]), hat).held])).toEqual([
      ['up'],
      ['up', 'right'],
      ['up', 'left'],
      [],
    ]);
  });
});

it('going down stops at the next row however far aside, and going across keeps to its own', () => {
  const box = (left, top) => ({ left, top, right: left + 50, bottom: top + 30 });
  expect(distance(box(0, 0), box(400, 40), 'down')).toBeLessThan(distance(box(0, 0), box(0, 80), 'down'));
  expect(distance(box(0, 0), box(300, 0), 'right')).toBeLessThan(distance(box(0, 0), box(60, 80), 'right'));
  expect(distance(box(0, 0), box(60, 0), 'down')).toBe(Infinity);
});

it('any row of any list can be scrolled wholly into sight, with a constant number of rows drawn', async () => {
  const list = fc.record({
    count: fc.integer({ min: 1, max: 500_000 }),
    rowHeight: fc.integer({ min: 30, max: 700 }),
    viewHeight: fc.integer({ min: 800, max: 2000 }),
  });
  await fc.assert(
    fc.property(list, fc.nat(), fc.constantFrom('auto', 'start'), (shape, pick, align) => {
      const index = pick % 3 === 0 ? shape.count - 1 : pick % shape.count;
      const { height } = rowWindow(shape, 0, 1);
      const scrollTop = Math.max(0, Math.min(scrollTopFor(shape, 0, index, align), height - shape.viewHeight));
      const { rows } = rowWindow(shape, scrollTop, 1);
      const top = rows.find((row) => row.index === index).top - scrollTop;
      expect([top > -0.01, top + shape.rowHeight < shape.viewHeight + 0.01, height < 33e6]).toEqual([true, true, true]);
      expect(rows.length).toBeLessThanOrEqual(shape.viewHeight / shape.rowHeight + 4);
    }),
  );
});
