import '../support/seed.ts';

import { gunzipSync, gzipSync } from 'node:zlib';

import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { chooseByName, CORES } from '../../src-main/board/index.ts';
import { startDebugger, scratchFile, frameChecksum } from '../support/board-debug.ts';

/** The same busy player for every core. */
function play({ debug, press }, frames) {
  return Array.from({ length: frames }, (_, at) => {
    debug.input({ kind: 'mouse', x: 3.5, y: (at % 5) - 2, buttons: (at >> 2) & 1, wheel: 0 });
    debug.input({ kind: 'pad', player: 0, pad: { held: at & 4 ? ['up'] : [], axes: [at / 50, 0, 0.5, 0] } });
    if (at % 7 === 6) press('Space', 'KeyC');
    return frameChecksum(debug.runFrame());
  });
}

/** With its JSON changed, and a checksum that fits. */
function edited(bytes, change) {
  const start = bytes.indexOf(10) + 1;
  const contents = JSON.parse(gunzipSync(bytes.subarray(start)).toString());
  change(contents);
  return Buffer.concat([bytes.subarray(0, start), gzipSync(JSON.stringify(contents))]);
}

describe('a save state', () => {
  test.each(CORES.map(({ id }) => id))('of core %s goes on as it did, here and in a new machine', (id) => {
    const first = startDebugger(id);
    if (id === 'test') {
      for (const text of ['Screen=Controls', 'Interlace=On', 'Chord=Both'])
        first.debug.input(chooseByName(first.machine, text));
    }
    // Early, while a card is being started, and later in the middle of a frame.
    for (const lead of [3, 12]) {
      play(first, lead);
      if (lead > 3 && first.machine.core.probe) for (let step = 0; step < 99; step++) first.debug.stepInstruction();
      first.debug.resume();
      const state = first.debug.saveState();
      const expected = play(first, 8);
      const end = first.debug.saveState();
      for (const board of [first, startDebugger(id, { isRelease: true, time: 0 })]) {
        board.debug.loadState(state, 'a.state');
        expect(play(board, 8)).toEqual(expected);
        expect(Buffer.compare(board.debug.saveState(), end)).toBe(0);
      }
    }
  });

  test('shows its picture at once, in a pause', () => {
    const { debug, run } = startDebugger('test');
    const picture = () => frameChecksum(run()).split(' ')[0];
    const before = picture();
    const state = debug.saveState();
    run(9);
    debug.pause();
    debug.loadState(state, 'a.state');
    expect(picture()).toBe(before);
  });

  test('from a release that stored fewer fields still loads', () => {
    const { debug, run, registers } = startDebugger('6');
    run(5);
    const { pairs } = registers();
    const older = edited(debug.saveState(), ({ parts, host }) => delete parts.cpu.wz && delete host.uart);
    run(5);
    debug.loadState(older, 'a.state');
    expect(registers().pairs).toEqual(pairs);
  });

  test.each([
    ['belongs to lesson "5"', () => startDebugger('5').debug.saveState()],
    ['not a save state', () => Buffer.from('hello')],
    ['not a save state', () => Buffer.alloc(0)],
    ['is a recording, not a save state', () => Buffer.from('Cartwright board recording 1\n')],
    ['newer Cartwright', () => Buffer.from('Cartwright board save state 2\n')],
    ['cut short', (good) => good.subarray(0, -1)],
    ['over 64 MB', (good) => Buffer.concat([good.subarray(0, 30), ...Array(65).fill(gzipSync(Buffer.alloc(1 << 20)))])],
    ['parts.cpu.pc', (good) => edited(good, ({ parts }) => (parts.cpu.pc = 'x'))],
    ['parts.cpu.pc', (good) => edited(good, ({ parts }) => (parts.cpu.pc = true))],
    ['parts.vga.memory', (good) => edited(good, ({ parts }) => (parts.vga.memory.text = 'AAAA'))],
    ['sdram', (good) => edited(good, ({ sdram }) => (sdram[0][0] = 512))],
    ['host.players', (good) => edited(good, ({ host }) => host.players.pop())],
    ['host.status', (good) => edited(good, ({ host }) => (host.status = 'xyz'))],
  ])('is refused before anything changes: %s', (cause, spoil) => {
    const { debug, run } = startDebugger('6');
    run(2);
    const bad = spoil(debug.saveState());
    run(2);
    const before = debug.saveState();
    expect(() => debug.loadState(bad, 'a.state')).toThrow(new RegExp(`^a.state: .*${cause}.*; `));
    expect(Buffer.compare(debug.saveState(), before)).toBe(0);
  });

  test('with any bit changed is refused, or else is the same state', async () => {
    const { debug, run } = startDebugger('6');
    run(2);
    const good = debug.saveState();
    await fc.assert(
      fc.property(fc.nat(good.length - 1), fc.nat(7), (at, bit) => {
        try {
          debug.loadState(
            good.map((byte, place) => (place === at ? byte ^ (1 << bit) : byte)),
            'a.state',
          );
        } catch (error) {
          return error.path === 'a.state';
        }
        return Buffer.compare(debug.saveState(), good) === 0;
      }),
    );
  });
});

describe('a recording', () => {
  test.each(['8', '9', 'test'])('of core %s replays exactly in a new machine, whatever is pressed there', (id) => {
    const first = startDebugger(id);
    const second = startDebugger(id, { time: 0, screen: { width: 640, height: 480 } });
    play(first, 10);
    if (id === 'test') first.debug.input(chooseByName(first.machine, 'Screen=System'));
    first.press('Equal');
    first.debug.record();
    const expected = play(first, 10);
    first.press('F8', 'ShiftLeft+F7', 'ShiftLeft+ControlLeft');
    first.debug.input({ kind: 'reset' });
    expected.push(...play(first, 10));

    expect(second.debug.replay(first.debug.stopRecording(), 'a.rec')).toBe(20);
    second.press('F9', 'Tab', 'Minus');
    second.debug.input({ kind: 'mouse', x: 50, y: 50, buttons: 1, wheel: 0 });
    expect(second.debug.view().recordingState).toBe('replaying');
    expect(second.sums(20)).toEqual(expected);
    expect([second.debug.view().recordingState, second.debug.replayDiffersAt]).toEqual([undefined, undefined]);
    expect(second.machine.signals.screen.width).toBe(640);
  });

  test('holds a ROM that was loaded between two instructions', () => {
    const first = startDebugger('6');
    const second = startDebugger('6');
    first.debug.record();
    first.run(2);
    for (let step = 0; step < 50; step++) first.debug.stepInstruction();
    first.machine.loadRom(scratchFile('counter.rom', [0x03, 0x18, 0xfd]));
    first.debug.resume();
    first.run(2);
    second.run(second.debug.replay(first.debug.stopRecording(), 'a.rec'));
    expect(second.registers()).toEqual(first.registers());
  });

  test('names the first frame that differs, and is refused when it is bad', () => {
    const board = startDebugger('test');
    const { debug, run, press } = board;
    debug.record();
    run(3);
    press('Tab');
    run(3);
    expect(() => debug.loadState(debug.saveState(), 'a.state')).toThrow('Stop it first');
    const recording = debug.stopRecording();
    debug.replay(
      edited(recording, ({ events }) => events.splice(1)),
      'a.rec',
    );
    expect(run(4).info).toMatch('Frame 4 of the replay is not as recorded');
    expect(debug.replayDiffersAt).toBe(4);

    for (const [cause, bad] of [
      ['is a save state, not a recording', debug.saveState()],
      ['cut short', recording.subarray(0, 100)],
      ['out of order', edited(recording, ({ events }) => events.reverse())],
      ['events.1.2.code', edited(recording, ({ events }) => (events[1][2].code = 5))],
    ])
      expect(() => debug.replay(bad, 'a.rec')).toThrow(new RegExp(`^a.rec: .*${cause}`));
    expect(() => startDebugger('1').debug.replay(recording, 'a.rec')).toThrow('belongs to lesson "test"');
  });

  test('that is full says so, and keeps what came before', () => {
    const { debug, machine, run } = startDebugger('test');
    const download = (size) => machine.core.download({ index: 1, extension: '.BIN', bytes: new Uint8Array(size) });
    debug.record();
    const infos = [1, 32 << 20, 1].map((size) => (download(size), run().info));
    expect(infos).toEqual([undefined, expect.stringMatching('is full'), undefined]);
    expect(debug.replay(debug.stopRecording(), 'a.rec')).toBe(1);
  });
});
