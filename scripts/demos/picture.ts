import { Z80 } from '../../src-main/board/chips/z80/index.ts';

const PICTURE_SIZE = 160 * 100;
const CLOCK = 4_000_000;
const MAX_SECONDS = 120;

/** Lessons 2, 11 and 12 have no processor, so their programs run here, and what they drew is the lesson's ROM. */
export function drawPicture(rom: Uint8Array, name: string): Buffer {
  const memory = new Uint8Array(0x10000);
  const video = Buffer.alloc(0x4000);
  memory.set(rom);
  const cpu = new Z80({
    read: (address) => memory[address]!,
    write(address, value) {
      if (address & 0x8000) memory[address] = value;
      else video[address & 0x3fff] = value;
    },
    input: () => 0,
    output: () => undefined,
    acknowledge: () => 0xff,
  });
  cpu.reset();
  while (!cpu.isHalted && cpu.cycles < MAX_SECONDS * CLOCK) cpu.step();
  if (!cpu.isHalted) throw new Error(`${name} still draws after ${MAX_SECONDS} s of the Z80's time. Let main return.`);
  return video.subarray(0, PICTURE_SIZE);
}
