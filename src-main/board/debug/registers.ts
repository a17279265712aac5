import { hex } from '../bytes.ts';
import type { Z80 } from '../chips/z80/index.ts';
import type { Registers } from './model.ts';

export function registersOf(cpu: Z80): Registers {
  const bank = (bytes: Uint8Array, mark: string): Record<string, number> => ({
    [`af${mark}`]: (bytes[7]! << 8) | bytes[6]!,
    [`bc${mark}`]: (bytes[0]! << 8) | bytes[1]!,
    [`de${mark}`]: (bytes[2]! << 8) | bytes[3]!,
    [`hl${mark}`]: (bytes[4]! << 8) | bytes[5]!,
  });
  const { registers, alternates, sp, pc, i, r, isHalted, cycles } = cpu;
  return {
    pairs: { ...bank(registers, ''), ...bank(alternates, "'"), ix: cpu.pair(8), iy: cpu.pair(10), sp, pc },
    flags: [...'SZ5H3PNC'].map((flag, at) => (registers[6]! & (0x80 >> at) ? flag : '-')).join(''),
    i,
    r,
    interruptMode: cpu.im,
    takesInterrupts: cpu.iff1,
    isHalted,
    cycles,
  };
}

export function pairsLine({ pairs }: Registers, names: readonly string[]): string {
  return names.map((name) => `${name}=${hex(pairs[name]!, 4)}`).join(' ');
}

export function registersText(registers: Registers): string {
  const { flags, i, r, interruptMode, takesInterrupts, isHalted, cycles } = registers;
  return [
    `${pairsLine(registers, ['af', 'bc', 'de', 'hl', 'ix', 'iy', 'sp', 'pc'])} ${flags}`,
    pairsLine(registers, ["af'", "bc'", "de'", "hl'"]),
    `i=${hex(i, 2)} r=${hex(r, 2)} im ${interruptMode}, interrupts ${takesInterrupts ? 'on' : 'off'}` +
      `${isHalted ? ', halted' : ''}, ${cycles} T-states`,
  ].join('\n');
}
