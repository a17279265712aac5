import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { FRAME_DOTS, PICTURE_DOT, Vga } from '../../src-main/board/chips/vga.ts';
import { HALT, powerOn, store } from '../support/board-soc.ts';

const BLACK = [0, 0, 0];
const PALE = [227, 227, 195];
const HALF_PALE = [113, 113, 97];

describe('VGA', () => {
  it("draws lesson 1's checkerboard at 70 Hz", () => {
    const { run, dot, core } = powerOn('1');
    run();
    expect([dot(0, 0), dot(3, 3), dot(4, 0), dot(0, 4), dot(4, 4)]).toEqual([PALE, PALE, BLACK, BLACK, PALE]);
    const { clock, columns, lines } = core.video.timing;
    expect(clock / columns / lines).toBeCloseTo(70.086, 3);
  });

  it("shows lesson 2's download, and nothing of the one before", () => {
    const { run, dot, download } = powerOn('2', [0xff, 0xff]);
    run();
    expect([dot(4, 0), dot(4, 1)]).toEqual([PALE, HALF_PALE]);
    download([0x03]);
    run();
    expect([dot(0, 0), dot(4, 0)]).toEqual([[0, 0, 195], BLACK]);
  });

  it.each([
    ['5', { status: 2n }, PALE],
    ['4', { status: 2n }, HALF_PALE],
    ['5', { layers: 0b1011 }, PALE],
    ['5', { layers: 0b1110 }, BLACK],
  ])('answers in lesson %s to %o', (id, levels, expected) => {
    const { run, dot, signals } = powerOn(id, [...store(0, 0xff), HALT]);
    run();
    expect(dot(0, 1)).toEqual(HALF_PALE);
    Object.assign(signals, levels);
    run();
    expect(dot(0, 1)).toEqual(expected);
  });

  it('shows each pixel as it was when the beam came to it', async () => {
    // Two rows only, so that most writes race the beam.
    const write = fc.record({
      dot: fc.integer({ min: PICTURE_DOT - 100, max: PICTURE_DOT + 9 * 800 }),
      address: fc.nat(319),
      value: fc.nat(3),
    });
    await fc.assert(
      fc.property(fc.array(fc.array(write, { maxLength: 30 }), { minLength: 3, maxLength: 3 }), (frames) => {
        const vga = new Vga();
        const memory = new Uint8Array(320);
        for (const frame of frames) {
          const writes = frame.toSorted((a, b) => a.dot - b.dot);
          vga.beginFrame(false, 0x0f);
          for (const { dot, address, value } of writes) vga.write(address, value, dot);
          vga.drawTo(FRAME_DOTS);
          const seen: number[] = [];
          for (let at = 0; at < 10 * 160; at++) {
            const line = Math.floor(at / 160);
            const column = at % 160;
            while (writes[0] && writes[0].dot <= PICTURE_DOT + line * 800 + column * 4) {
              const { address, value } = writes.shift()!;
              memory[address] = value;
            }
            seen.push(memory[(line >> 2) * 160 + column] ?? 0);
          }
          expect(vga.shown.subarray(0, seen.length).join()).toBe(seen.join());
        }
      }),
      { numRuns: 25 },
    );
  });

  it('tears where a program races the beam', () => {
    // INC A; LD (0),A; JR back: 29 T-states, against 127 in a line.
    const { run, dot } = powerOn('6', [0x3c, 0x32, 0, 0, 0x18, 0xfa], { status: 2n });
    run(2);
    expect(new Set([0, 1, 2, 3].map((line) => String(dot(0, line)))).size).toBe(4);
  });

  it('has its picture back from its fields alone', () => {
    const saved = powerOn('2', [0xff]);
    const loaded = powerOn('2');
    saved.run();
    (loaded.core.parts.vga as Vga).shown.set((saved.core.parts.vga as Vga).shown);
    loaded.core.restored!();
    expect([loaded.dot(0, 0), loaded.dot(0, 1)]).toEqual([PALE, HALF_PALE]);
  });
});

describe('the cursor', () => {
  const WHITE = [255, 255, 255];
  const GREY = [125, 125, 125];
  const RED = [255, 0, 0];
  const GREEN = [0, 255, 0];

  /** Its second row is colour 0, colour 1, shadow and clear, over a white row. */
  function pointingAt(x, hotSpot, levels = {}) {
    const registers = { 0x3efb: 0xe0, 0x3efc: 0x1c, 0x3efd: hotSpot, 0x3efe: x, 0x3f01: 0x60, 0x3f09: 0xc0 };
    const white = [0, 1, 2, 3, 4].flatMap((column) => store(column, 0xff));
    const setting = Object.entries(registers).flatMap(([address, value]) => store(+address, value));
    const board = powerOn('9', [...white, ...setting, HALT], levels);
    board.run();
    return { ...board, row: () => [0, 1, 2, 3, 4].map((column) => board.dot(4 * column, 0)) };
  }

  it('lies by its hot spot, over the edges too', () => {
    expect(pointingAt(3, 0x21).row()).toEqual([WHITE, RED, GREEN, GREY, WHITE]);
    expect(pointingAt(0, 0x11).row()).toEqual([GREEN, GREY, WHITE, WHITE, WHITE]);
  });

  it('has a layer, and so has its shadow', () => {
    expect(pointingAt(0, 0x01, { layers: 0b1101 }).row()).toEqual(Array(5).fill(WHITE));
    expect(pointingAt(0, 0x01, { layers: 0b0111 }).row()).toEqual([RED, GREEN, WHITE, WHITE, WHITE]);
  });

  it('leaves no trace when it moves, or when a reset hides it', () => {
    const { run, row, download, core } = pointingAt(0, 0x01);
    (core.parts.vga as Vga).write(0x3eff, 50, 0);
    run();
    expect(row()).toEqual(Array(5).fill(WHITE));
    (core.parts.vga as Vga).write(0x3eff, 0, 0);
    run();
    expect(row()[0]).toEqual(RED);
    download([HALT]);
    run();
    expect(row()).toEqual(Array(5).fill(WHITE));
  });
});

describe('TV video', () => {
  it.each([
    ['11', { forcedScandoubler: false }, [15_734, 60.05, 200, 'composite', 'rgb']],
    ['11', { forcedScandoubler: false, status: 4n }, [15_625, 50.08, 200, 'composite', 'rgb']],
    ['11', { status: 4n }, [31_250, 50.08, 400, 'separate', 'rgb']],
    ['11', { ypbpr: true }, [31_469, 60.05, 400, 'separate', 'rgb']],
    ['12', { ypbpr: true }, [31_469, 60.05, 400, 'composite', 'ypbpr']],
    ['12', { ypbpr: true, forcedScandoubler: false }, [15_734, 60.05, 200, 'composite', 'ypbpr']],
  ])('in lesson %s follows %o', (id, levels, expected) => {
    const { run, core, signals } = powerOn(id);
    Object.assign(signals, levels);
    run();
    const { timing, height, sync, encoding, pixels } = core.video;
    const lineRate = timing.clock / timing.columns;
    expect([Math.round(lineRate), +(lineRate / timing.lines).toFixed(2), height, sync, encoding]).toEqual(expected);
    expect(pixels.length).toBe(640 * height);
  });

  it.each([
    [{}, [HALF_PALE, PALE, HALF_PALE, PALE, BLACK]],
    [{ status: 2n }, [PALE, PALE, PALE, PALE, BLACK]],
    [{ forcedScandoubler: false }, [PALE, PALE, BLACK, BLACK, BLACK]],
  ])('has scanlines only from the scandoubler: %o', (levels, expected) => {
    const { run, dot } = powerOn('11', [0xff], levels);
    run();
    expect([0, 1, 2, 3, 4].map((line) => dot(0, line))).toEqual(expected);
  });

  it('puts Pr, Y and Pb on the red, green and blue pins', () => {
    const { run, dot } = powerOn('12', [0x00, 0xe0, 0x03], { ypbpr: true, status: 2n });
    run();
    const steps = [0, 4, 8].map((x) => dot(x, 0).map((level) => level >> 2));
    expect(steps).toEqual([
      [31, 0, 31],
      [59, 16, 22],
      [27, 5, 55],
    ]);
  });
});
