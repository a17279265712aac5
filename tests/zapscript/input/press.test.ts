import * as fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';

import { UserError } from '../../../src-main/base/index.ts';
import {
  checkButtons,
  checkKeys,
  HeldInputs,
  insertCoins,
  keyOfCode,
  pressButtons,
  pressKeys,
} from '../../../src-main/zapscript/input/index.ts';

beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => void vi.useRealTimers());

const split = (text) => text.match(/\{[^}]*\}|./gsu) ?? [];

function game(more = {}) {
  const log = [];
  const times = [];
  const note = async (name, isDown) => void (log.push(`${isDown ? '+' : '-'}${name}`), times.push(Date.now()));
  const button = (name, isDown, player) => note(player ? `${name}/${player}` : name, isDown);
  return { log, times, key: note, button, ...more };
}

async function played(start, controls = game()) {
  await Promise.all([start(controls), vi.runAllTimersAsync()]);
  return controls;
}
const keys = async (text) => (await played((controls) => pressKeys(controls, split(text)))).log.join(' ');
const downs = ({ log }) => log.flatMap((line) => (line[0] === '+' ? [line.slice(1)] : [])).join(' ');

describe('keys', () => {
  it.each([
    ['@', '+ShiftLeft +Digit2 -Digit2 -ShiftLeft'],
    ['qW{ENTER}', '+KeyQ -KeyQ +ShiftLeft +KeyW -KeyW -ShiftLeft +Enter -Enter'],
    ['{shift+esc}', '+ShiftLeft +Escape -Escape -ShiftLeft'],
    ['{Ctrl+C}', '+ControlLeft +KeyC -KeyC -ControlLeft'],
    ['{ctrl++}', '+ControlLeft +ShiftLeft +Equal -Equal -ShiftLeft -ControlLeft'],
    ['{_shift}AB{^shift}c', '+ShiftLeft +KeyA -KeyA +KeyB -KeyB -ShiftLeft +KeyC -KeyC'],
    ['{press:a}{press:b}{release:c}', '+KeyA +KeyB -KeyB -KeyA'],
    ['{hold:::1s}', '+ShiftLeft +Semicolon -Semicolon -ShiftLeft'],
    ['{Hold:a}', '+KeyA -KeyA'],
  ])('%s', async (text, expected) => expect(await keys(text)).toBe(expected));

  it('have all their documented names', async () => {
    const names =
      '{esc}{backspace}{tab}{enter}{lctrl}{lshift}{backslash}{rshift}{lalt}{space}{caps}{num}{scroll}{f1}{f12}' +
      '{home}{up}{pgup}{left}{right}{end}{down}{pgdn}{ins}{del}{volup}{voldn}';
    expect(downs(await played((controls) => pressKeys(controls, split(names))))).toBe(
      'Escape Backspace Tab Enter ControlLeft ShiftLeft Backslash ShiftRight AltLeft Space CapsLock NumLock ScrollLock ' +
        'F1 F12 Home ArrowUp PageUp ArrowLeft ArrowRight End ArrowDown PageDown Insert Delete AudioVolumeUp AudioVolumeDown',
    );
  });

  it('type every printable character in a way of its own, and braces as they are', async () => {
    const ways = new Set();
    for (let code = 32; code < 127; code++)
      ways.add(downs(await played((controls) => pressKeys(controls, [String.fromCharCode(code)]))));
    expect(ways.size).toBe(95);
    expect(downs(await played((controls) => pressKeys(controls, [...'{up}\r\n\t'])))).toBe(
      'ShiftLeft BracketLeft KeyU KeyP ShiftLeft BracketRight Enter Tab',
    );
  });

  it('are found by their Linux codes', () => {
    expect([88, 87, 68, 59, 1, 6, 28, 30, 53, 103].map(keyOfCode).join('')).toBe(
      '{f12}{f11}{f10}{f1}{esc}5{enter}a/{up}',
    );
    expect(() => keyOfCode(999)).toThrow('No key has the code 999');
  });

  it.each([
    ['ab', undefined, [0, 40, 140, 180]],
    ['ab', '0', [0, 40, 41, 81]],
    ['ab', '1s500ms', [0, 40, 1540, 1580]],
    ['a{delay:.5s}b', undefined, [0, 40, 540, 580]],
    ['{~a:700}{_b}{delay:2s}', '50', [0, 700, 750, 2750]],
  ])('%s at speed %s keep their times', async (text, speed, expected) => {
    const { times } = await played((controls) => pressKeys(controls, split(text), { speed }));
    expect(times).toEqual(expected.map((time) => expect.closeTo(time, -0.5)));
  });
});

it('buttons go by place, and coins by player', async () => {
  const pad = (text) => played((controls) => pressButtons(controls, split(text)));
  expect(downs(await pad('^Vv<>BAxYLr{l2}{R2}{start+select}{menu}{_^}{^^}{^+a}'))).toBe(
    'up down down left right south east north west l1 r1 l2 r2 start select menu up up east',
  );
  expect(downs(await played((controls) => insertCoins(controls, 2, 3)))).toBe('select/1 select/1 select/1');
  expect(downs(await played((controls) => insertCoins(controls, 4, 1), game({ takesCoinsAsKeys: true })))).toBe(
    'Digit8',
  );
});

it.each([
  ['a{entr}', 'There is no key {entr}. The nearest is {enter}.'],
  ['aé', 'There is no key for "é". Only the characters of a US keyboard'],
  ['a{constructor}', 'There is no key {constructor}'],
  ['a{delay:soon}', '{delay:soon} needs a time'],
  ['a{delay:}', '{delay:} needs a time'],
  ['a{delay:-5}', 'needs a time'],
  ['a{hold:a:31s}', '{hold:a:31s} is too long. The most is 30 seconds.'],
  ['a{press:}', '{press:} lacks the name of a key.'],
  ['a{a+b+c+d+e+f+g+h+i}', 'The most is 8.'],
  ['a'.repeat(5001), '5001 keys are too many. The most is 5000.'],
  [`a${'{delay:30s}'.repeat(40)}`, 'would take 21 minutes. The most is 15.'],
])('a bad sequence presses nothing (%#)', async (text, message) => {
  const controls = game();
  await expect(pressKeys(controls, split(text))).rejects.toThrow(message);
  expect(controls.log).toEqual([]);
  expect(() => checkKeys(split(text))).toThrow(message);
});

it('the most keys fit into the longest time, unless slowed', () => {
  expect(() => checkKeys([...'a'.repeat(5000)])).not.toThrow();
  expect(() => checkButtons([...'a'.repeat(5000)], { speed: '1s' })).toThrow('minutes');
  expect(() => checkButtons(['q'])).toThrow('There is no button for "q"');
});

describe('what is held', () => {
  it('is let go on an abort', async () => {
    const controls = game();
    const stop = new AbortController();
    const run = pressKeys(controls, split('{_a}{hold:b:20s}c'), { signal: stop.signal });
    await vi.advanceTimersByTimeAsync(1000);
    stop.abort(new Error('Stopped'));
    await expect(run).rejects.toThrow('Stopped');
    expect(controls.log).toEqual(['+KeyA', '+KeyB', '-KeyB', '-KeyA']);
  });

  it('is let go on an error, even if letting go of another fails', async () => {
    const { key, log } = game();
    const controls = { key: (code, isDown) => (code === 'KeyB' ? Promise.reject(new Error('No')) : key(code, isDown)) };
    await expect(pressKeys(controls, split('{_a}bc'))).rejects.toThrow('No');
    expect(log).toEqual(['+KeyA', '-KeyA']);
  });

  it('by a connection outlasts its request, and is not let go by another', async () => {
    const controls = game();
    const next = game();
    const mine = new HeldInputs();
    await pressButtons(controls, ['{_a}'], { heldInputs: mine });
    await played(() => pressButtons(controls, split('{^a}a')));
    expect(controls.log).toEqual(['+east']);
    await pressButtons(next, ['{_a}'], { heldInputs: mine });
    await mine.releaseAll();
    expect([controls.log, next.log]).toEqual(Array(2).fill(['+east', '-east']));
  });
});

it('any sequence is refused in words, or leaves nothing held', async () => {
  const piece = fc.constantFrom(...'a A + : _ ^ ~ shift hold: press: release: delay: 5 1s é'.split(' '));
  const noise = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => `{${pieces.join('')}}`);
  const sound = fc.constantFrom(...split('aA!{_shift}{^shift}{_A}{^a}{shift+a}{~a:5}'));
  const token = fc.oneof({ arbitrary: sound, weight: 8 }, { arbitrary: noise, weight: 1 });
  await fc.assert(
    fc.asyncProperty(fc.array(token), async (tokens) => {
      const controls = game();
      await played(() => pressKeys(controls, tokens)).catch((error) => {
        expect([error instanceof UserError, controls.log]).toEqual([true, []]);
      });
      const held = new Set();
      for (const line of controls.log) {
        expect(held.delete(line.slice(1))).toBe(line[0] === '-');
        if (line[0] === '+') held.add(line.slice(1));
      }
      expect(held.size).toBe(0);
    }),
  );
});
