import type { CoreDefinition, Framework, Signals } from '../../src-main/board/core/index.ts';
import { LESSONS } from '../../src-main/board/lessons/index.ts';

/** Starts a lesson's core with `rom` loaded. The test sets its signals. */
export function powerOn(lesson: string | CoreDefinition, rom: ArrayLike<number> = [], levels: Partial<Signals> = {}) {
  const signals = {
    reset: false,
    buttons: 0,
    status: 0n,
    forcedScandoubler: true,
    ypbpr: false,
    layers: 0x0f,
    debugBus: 0,
    ...levels,
  };
  const sdram = new Uint8Array(0x10000);
  const definition = typeof lesson === 'string' ? LESSONS.find(({ id }) => id === lesson)! : lesson;
  const core = definition.create({ signals, sdram: { page: () => sdram } } as unknown as Framework);
  const download = (bytes: ArrayLike<number>) =>
    core.download?.({ index: 0, extension: '.ROM', bytes: Uint8Array.from(bytes) });
  download(rom);
  return {
    core,
    signals,
    sdram,
    download,
    run(frames = 1) {
      for (let left = frames; left > 0; left--) core.run();
    },
    peek: (address: number) => core.probe!.peek(address),
    /** Red, green and blue of one dot. */
    dot(x: number, y: number) {
      const pixel = core.video.pixels[y * core.video.width + x]!;
      return [pixel & 0xff, (pixel >> 8) & 0xff, (pixel >> 16) & 0xff];
    },
  };
}

const word = (value: number) => [value & 0xff, value >> 8];

export const HALT = 0x76;
export const EI = 0xfb;
/** LD A,value; LD (address),A. */
export const store = (address: number, value: number) => [0x3e, value, 0x32, ...word(address)];
/** LD HL,address; INC (HL). */
export const increment = (address: number) => [0x21, ...word(address), 0x34];
export const jump = (address: number) => [0xc3, ...word(address)];
