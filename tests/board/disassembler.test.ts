import '../support/seed.ts';

import * as fc from 'fast-check';
import { expect, test } from 'vitest';

import { Z80 } from '../../src-main/board/chips/z80/index.ts';
import { disassembleAll } from '../../src-main/board/index.ts';

const textOf = (code) =>
  disassembleAll(Buffer.from(code, 'hex'), 0x100)
    .map(({ text }) => text)
    .join('; ');

test.each(
  Object.entries({
    '08': "ex af,af'",
    '013412': 'ld bc,0x1234',
    '2a0080': 'ld hl,(0x8000)',
    '18fe': 'jr 0x0100',
    '3805': 'jr c,0x0107',
    d310: 'out (0x10),a',
    ff: 'rst 0x38',
    cb36: 'sll (hl)',
    dd3680ff: 'ld (ix-0x80),0xff',
    dd6605: 'ld h,(ix+0x05)',
    fd65: 'ld iyh,iyl',
    dde9: 'jp (ix)',
    ddeb: 'ex de,hl',
    fdcb02c0: 'set 0,(iy+0x02),b',
    ddcb0241: 'bit 0,(ix+0x02)',
    ed70ed71: 'in f,(c); out (c),0',
    ed4ced76edb3: 'neg; im 1; otir',
    ed00: 'defb 0xed,0x00',
    ddfd23: 'defb 0xdd; inc iy',
    '00c334': 'nop; defb 0xc3,0x34',
  }),
)('%s is %s', (code, text) => expect(textOf(code)).toBe(text));

test('every instruction is as long as the processor finds it', () => {
  const START = 0x4000;
  const prefixes = [[], [0xcb], [0xed], [0xdd], [0xfd], [0xdd, 0xed], [0xdd, 0xcb, 5], [0xfd, 0xcb, 5]];
  for (const prefix of prefixes) {
    for (let opcode = 0; opcode < 256; opcode++) {
      if (prefix.length < 2 && [0xdd, 0xfd].includes(opcode) && ![0xcb, 0xed].includes(prefix[0])) continue;
      const code = Uint8Array.of(...prefix, opcode, 0x12, 0x80, 0, 0);
      // Its operands point elsewhere, so whatever it reads here is the instruction itself.
      let fetched = 0;
      const read = (address) => {
        if (address >= START && address < START + 8) fetched = Math.max(fetched, address - START + 1);
        return code[address - START] ?? 0;
      };
      const cpu = new Z80({ read, write() {}, input: () => 0, output() {}, acknowledge: () => 0 });
      cpu.pc = START;
      cpu.step();
      const [{ bytes, text }] = disassembleAll(code, START);
      expect(bytes.length, text).toBe(fetched);
      expect(text).not.toMatch(/undefined|[A-Z]/);
    }
  }
});

test('a listing holds each byte once, at its address', async () => {
  await fc.assert(
    fc.property(fc.uint8Array({ maxLength: 64 }), fc.nat(0xffff), (program, origin) => {
      const lines = disassembleAll(program, origin);
      const listed = lines.flatMap(({ address, bytes }) => bytes.map((byte, at) => [(address + at) & 0xffff, byte]));
      expect(listed).toEqual([...program].map((byte, at) => [(origin + at) & 0xffff, byte]));
    }),
  );
});
