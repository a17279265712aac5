// The other tests are worth only as much as these tags are strict.
import { expect, test } from 'vitest';
import { simulatedTag, type SimulatedTag } from '../support/tags.ts';
import { hex } from '../support/tags-contents.ts';

const send = (tag: SimulatedTag, bytes: string) => tag.command(hex(bytes))?.toString('hex');
const afresh = (tag: SimulatedTag, bytes: string) => (tag.select(), send(tag, bytes));
const TRANSPORT = hex('ffffffffffff');

test('an NTAG rolls over, hides its password, and is silent after a NAK', () => {
  const tag = simulatedTag('NTAG213', { uid: '04010203040506' });
  expect(send(tag, '302b')).toBe('00000000000000000401028f03040506');
  expect([send(tag, '302d'), send(tag, '3000')]).toEqual([undefined, undefined]);
  expect(afresh(tag, '60')).toBe('0004040201000f03');
});

test('locks and the container are for good, and are noted as harm', () => {
  const tag = simulatedTag('NTAG213');
  for (const command of ['a202 ffff1400', 'a202 000000ff', 'a203 0000000f', 'a228 02000000', 'a228 00000000'])
    expect(send(tag, command)).toBe('');
  expect(tag.memory.subarray(9, 16)).toEqual(hex('48 1403 e110120f'));
  const takes = (page: string) => afresh(tag, `a2${page} 01020304`) === '';
  expect(['04', '05', '09', '0a', '11', '12', '13', '14'].filter(takes)).toEqual(['05', '0a', '11', '14']);
  expect(tag.harm).toHaveLength(5);
});

test('a password guards writing, and with PROT reading too', () => {
  const tag = simulatedTag('NTAG215');
  tag.memory[0x83 * 4 + 3] = 8;
  expect([afresh(tag, 'a207 01020304'), afresh(tag, 'a208 01020304')]).toEqual(['', undefined]);
  expect(afresh(tag, '3008')).toHaveLength(32);
  tag.memory[0x84 * 4] = 0x80;
  expect([afresh(tag, '3008'), afresh(tag, '3007')]).toEqual([
    undefined,
    `01020304${tag.memory.toString('hex', 0, 12)}`,
  ]);
});

test('a Classic opens one sector at a time, and not to a key B that can be read', () => {
  const tag = simulatedTag('Classic1K');
  const opened = (slot: 'A' | 'B', bytes: string) => (
    tag.select(),
    tag.authenticate(4, slot, TRANSPORT),
    send(tag, bytes)
  );
  expect(send(tag, '3004')).toBeUndefined();
  expect(opened('A', '3007')).toBe('000000000000ff078069ffffffffffff');
  expect([opened('A', '3008'), opened('B', '3004')]).toEqual([undefined, undefined]);
  tag.select();
  expect([tag.authenticate(4, 'A', hex('000000000000')), tag.authenticate(4, 'A', TRANSPORT)]).toEqual([false, false]);

  expect(opened('A', 'a007 ffffffffffff 787788c1 ffffffffffff')).toBe('');
  expect([opened('A', `a004${'11'.repeat(16)}`), opened('B', `a004${'11'.repeat(16)}`)]).toEqual([undefined, '']);
  expect(opened('B', 'a007 ffffffffffff 797788c1 ffffffffffff')).toBe('');
  expect([opened('A', '3004'), opened('B', '3007')]).toEqual([undefined, undefined]);
});
