// Z80 instructions as text. An opcode is read as the fields xx yyy zzz, of which y is also pp q.

import { hex, signed } from '../bytes.ts';
import type { Instruction } from './model.ts';

export type Peek = (address: number) => number;

const REGISTERS = ['b', 'c', 'd', 'e', 'h', 'l', '(hl)', 'a'];
const CONDITIONS = ['nz', 'z', 'nc', 'c', 'po', 'pe', 'p', 'm'];
const SUMS = ['add a,', 'adc a,', 'sub ', 'sbc a,', 'and ', 'xor ', 'or ', 'cp '];
const SHIFTS = ['rlc', 'rrc', 'rl', 'rr', 'sla', 'sra', 'sll', 'srl'];
const ON_A = ['rlca', 'rrca', 'rla', 'rra', 'daa', 'cpl', 'scf', 'ccf'];
const SPECIAL = ['ld i,a', 'ld r,a', 'ld a,i', 'ld a,r', 'rrd', 'rld'];
const BLOCKS = 'ldi cpi ini outi ldd cpd ind outd ldir cpir inir otir lddr cpdr indr otdr'.split(' ');

function fieldsOf(opcode: number): Record<'x' | 'y' | 'z' | 'p' | 'q', number> {
  return { x: opcode >> 6, y: (opcode >> 3) & 7, z: opcode & 7, p: (opcode >> 4) & 3, q: (opcode >> 3) & 1 };
}

// In a pattern, capitals stand for operands: N a byte, W a word, J a relative jump, and D an index register's offset.

function plain(opcode: number, hl: string): string {
  const { x, y, z, p, q } = fieldsOf(opcode);
  const pair = ['bc', 'de', hl, x === 3 ? 'af' : 'sp'][p]!;
  const register = (number: number, other?: number): string => {
    if (hl === 'hl') return REGISTERS[number]!;
    if (number === 6) return `(${hl}D)`;
    // Beside (IX+d), H and L keep their meaning.
    return number >> 1 === 2 && other !== 6 ? hl + REGISTERS[number] : REGISTERS[number]!;
  };
  if (x === 1) return opcode === 0x76 ? 'halt' : `ld ${register(y, z)},${register(z, y)}`;
  if (x === 2) return SUMS[y] + register(z);
  if (x === 0) {
    const place = ['(bc)', '(de)', '(W)', '(W)'][p];
    const value = p === 2 ? hl : 'a';
    return [
      ['nop', "ex af,af'", 'djnz J', 'jr J'][y] ?? `jr ${CONDITIONS[y - 4]},J`,
      q ? `add ${hl},${pair}` : `ld ${pair},W`,
      q ? `ld ${value},${place}` : `ld ${place},${value}`,
      `${q ? 'dec' : 'inc'} ${pair}`,
      `inc ${register(y)}`,
      `dec ${register(y)}`,
      `ld ${register(y)},N`,
      ON_A[y],
    ][z]!;
  }
  return [
    `ret ${CONDITIONS[y]}`,
    q ? ['ret', 'exx', `jp (${hl})`, `ld sp,${hl}`][p] : `pop ${pair}`,
    `jp ${CONDITIONS[y]},W`,
    ['jp W', undefined, 'out (N),a', 'in a,(N)', `ex (sp),${hl}`, 'ex de,hl', 'di', 'ei'][y],
    `call ${CONDITIONS[y]},W`,
    q ? 'call W' : `push ${pair}`,
    `${SUMS[y]}N`,
    `rst 0x${hex(y * 8, 2)}`,
  ][z]!;
}

function onBits(opcode: number, indexed?: string): string {
  const { x, y, z } = fieldsOf(opcode);
  const copy = indexed && x !== 1 && z !== 6 ? `,${REGISTERS[z]}` : '';
  return [`${SHIFTS[y]} `, `bit ${y},`, `res ${y},`, `set ${y},`][x] + (indexed ?? REGISTERS[z]!) + copy;
}

/** Undefined for the opcodes that do nothing. */
function extended(opcode: number): string | undefined {
  const { x, y, z, q } = fieldsOf(opcode);
  if (x === 2 && y >= 4 && z < 4) return BLOCKS[(y - 4) * 4 + z];
  if (x !== 1) return undefined;
  const pair = ['bc', 'de', 'hl', 'sp'][y >> 1];
  return [
    `in ${y === 6 ? 'f' : REGISTERS[y]},(c)`,
    `out (c),${y === 6 ? 0 : REGISTERS[y]}`,
    `${q ? 'adc' : 'sbc'} hl,${pair}`,
    q ? `ld ${pair},(W)` : `ld (W),${pair}`,
    'neg',
    y === 1 ? 'reti' : 'retn',
    `im ${[0, 0, 1, 2][y & 3]}`,
    SPECIAL[y],
  ][z];
}

const asData = (bytes: number[]): string => `defb ${bytes.map((byte) => `0x${hex(byte, 2)}`).join(',')}`;

export function disassemble(peek: Peek, address: number): Instruction {
  const bytes: number[] = [];
  const next = (): number => bytes[bytes.push(peek((address + bytes.length) & 0xffff)) - 1]!;
  const operand = (letter: string): string => {
    const byte = next();
    if (letter === 'N') return `0x${hex(byte, 2)}`;
    if (letter === 'D') return `${byte < 0x80 ? '+' : '-'}0x${hex(Math.abs(signed(byte)), 2)}`;
    return `0x${hex(letter === 'W' ? byte | (next() << 8) : (address + bytes.length + signed(byte)) & 0xffff, 4)}`;
  };

  let opcode = next();
  const hl = opcode === 0xdd ? 'ix' : opcode === 0xfd ? 'iy' : 'hl';
  if (hl !== 'hl') opcode = next();
  // Of several prefixes, only the last counts.
  if (opcode === 0xdd || opcode === 0xfd) bytes.pop();
  let pattern: string | undefined;
  if (opcode === 0xcb) {
    const indexed = hl === 'hl' ? undefined : `(${hl}${operand('D')})`;
    pattern = onBits(next(), indexed);
  } else if (opcode === 0xed) pattern = extended(next());
  else if (opcode !== 0xdd && opcode !== 0xfd) pattern = plain(opcode, hl);
  return { address, bytes, text: pattern?.replace(/[NWJD]/g, operand) ?? asData(bytes) };
}

/** A whole program. An instruction that its end cuts short is shown as data. */
export function disassembleAll(program: Uint8Array, origin = 0): Instruction[] {
  const lines: Instruction[] = [];
  for (let at = 0; at < program.length; at += lines.at(-1)!.bytes.length) {
    const line = disassemble((address) => program[(address - origin) & 0xffff] ?? 0, (origin + at) & 0xffff);
    const bytes = [...program.subarray(at, at + line.bytes.length)];
    lines.push(bytes.length < line.bytes.length ? { ...line, bytes, text: asData(bytes) } : line);
  }
  return lines;
}

export function instructionLine({ address, bytes, text }: Instruction): string {
  const code = bytes.map((byte) => hex(byte, 2)).join(' ');
  return `${hex(address, 4)}  ${code.padEnd(11)}  ${text}`;
}
