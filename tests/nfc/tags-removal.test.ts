import * as fc from 'fast-check';
import ndef from 'ndef';
import { describe, expect, test } from 'vitest';
import { encodeText, readTag, TagGone, writeTag } from '../../src-main/nfc/tags/index.ts';
import { linkTo, simulatedTag, type SimulatedTag, type Tear } from '../support/tags.ts';
import { dataOf, hex, scripts, tagWithData, tlv } from '../support/tags-contents.ts';

/** Two careless readers: one takes the first record header that it sees, the other the first "T", 2, "en". */
function hunted(tag: SimulatedTag) {
  const data = dataOf(tag).toString('latin1');
  /* eslint-disable no-control-regex */
  const header = /(?:[\xd1\x91\x51]\x01(.)|[\xc1\x81\x41]\x01\0\0(..))T/s.exec(data);
  const bare = /T\x02en([^\xfe]*)/s.exec(data);
  /* eslint-enable no-control-regex */
  const length = header && Buffer.from(header[1] ?? header[2]!, 'latin1').reduce((sum, byte) => sum * 256 + byte);
  const start = header && header.index + header[0].length;
  const found = [header ? data.slice(start! + 3, start! + length!) : '', bare?.[1] ?? ''];
  return found.map((text) => Buffer.from(text, 'latin1').toString());
}

const erased: Tear = (_, after) => Buffer.alloc(after.length);
const TEARS: (Tear | undefined)[] = [
  undefined,
  (before, after) => Buffer.from(after.map((byte, at) => (at < after.length / 2 ? byte : before[at]!))),
  (before, after) => Buffer.from(after.map((byte, at) => (at % 2 ? byte : before[at]!))),
  (before, after) => Buffer.from(after.map((byte, at) => (at < after.length / 2 ? before[at]! : byte))),
  erased,
];

/** Takes the tag away at each write in turn, checks what it holds, and writes it again. Gives the number of cuts. */
async function cutEverywhere(make: () => SimulatedTag, text: string, tear?: Tear) {
  const old = (await readTag(linkTo(make()))).text;
  const oldHunted = hunted(make());
  for (let writes = 0; ; writes++) {
    const tag = make();
    tag.leaveAfterWrites(writes, tear);
    const error = await writeTag(linkTo(tag), text).then(
      () => undefined,
      (error) => error,
    );
    if (!error) return writes;
    expect(error).toBeInstanceOf(TagGone);

    tag.isPresent = true;
    const claimed = /held before/.test(error.message) ? old : /whole new script/.test(error.message) ? text : '';
    const left = await readTag(linkTo(tag));
    expect(['', claimed], `after ${writes} writes`).toContain(left.text);
    if (tear !== erased) expect(left.text !== '' || left.isBlank, `blank after ${writes} writes`).toBe(true);
    for (const [reader, found] of hunted(tag).entries())
      expect(['', oldHunted[reader], text], `hunting after ${writes} writes`).toContain(found);

    expect((await writeTag(linkTo(tag), text)).text).toBe(text);
    expect(hunted(tag)).toEqual([text, text]);
    expect(tag.harm.filter((harm) => !harm.startsWith('trailer'))).toEqual([]);
  }
}

// A script that starts with @T has its T where a long record has its type.
const filled = (start: string, length: number) => start.padEnd(length, 'TUrtle Tour 0123456789');

describe.each([
  ['Ultralight', 30],
  ['NTAG213', 120],
  ['NTAG215', 260],
  ['NTAG216', 260],
  ['Classic1K', 690],
] as const)('%s, taken away at every write', (type, long) => {
  const before = type === 'NTAG213' ? hex('0103a00c34') : Buffer.alloc(0);
  const holding = (bytes: Buffer) => () => tagWithData(type, Buffer.concat([before, bytes]));
  const olds = {
    nothing: holding(hex('0300fe')),
    'a short script': holding(encodeText('@TI99/Parsec')),
    'a long script': holding(encodeText(filled('**old:', long + 5))),
  };
  describe.each(Object.entries(olds))('over %s', (_, make) => {
    test.each([
      ['short', '@TurboGrafx/R-Type'],
      ['long', filled('@T', long)],
    ])('a %s script is whole or absent, torn or not', async (_, text) => {
      for (const tear of TEARS) expect(await cutEverywhere(make, text, tear)).toBeGreaterThan(2);
    });
  });
});

test('a second record, or the remains of an older message, never comes to the front', async () => {
  const records = [ndef.textRecord('**first'), ndef.textRecord('**second')];
  const bytes = Buffer.concat([tlv(Buffer.from(ndef.encodeMessage(records))), Buffer.alloc(40), encodeText('**stale')]);
  for (const type of ['NTAG215', 'Classic1K'] as const)
    for (let writes = 0; writes < 12; writes++) {
      const tag = tagWithData(type, bytes);
      tag.leaveAfterWrites(writes);
      await writeTag(linkTo(tag), '**new').catch((error) => expect(error).toBeInstanceOf(TagGone));
      expect(['**first', '', '**new']).toContain(hunted(tag)[0]);
    }
});

test('a T in the new text does not bring an old record back to life', async () => {
  for (const gap of [12, 13, 14, 15]) {
    const bytes = Buffer.concat([hex('0300fe'), Buffer.alloc(gap), encodeText('**stale script')]);
    for (const tear of TEARS) await cutEverywhere(() => tagWithData('NTAG215', bytes), 'T'.repeat(30), tear);
  }
});

test('a format that was cut off is finished by the next write', async () => {
  const whole = simulatedTag('Classic1K');
  await writeTag(linkTo(whole), '**stop');
  for (let writes = 0; writes <= 18; writes++) {
    const tag = simulatedTag('Classic1K', { uid: whole.uid });
    tag.leaveAfterWrites(writes);
    await expect(writeTag(linkTo(tag), '**stop')).rejects.toThrow('partly formatted');
    tag.isPresent = true;
    expect(await readTag(linkTo(tag))).toMatchObject({ isBlank: true, capacity: 720 });
    await writeTag(linkTo(tag), '**stop');
    expect(tag.memory).toEqual(whole.memory);
  }
});

test('a torn directory is written again, and a torn trailer costs only the sectors from there on', async () => {
  for (const [writes, capacity] of [
    [0, 720],
    [1, 720],
    [7, 4 * 48],
  ] as const) {
    const tag = simulatedTag('Classic1K');
    tag.leaveAfterWrites(writes, TEARS[1]);
    await expect(writeTag(linkTo(tag), '**stop')).rejects.toThrow(TagGone);
    tag.isPresent = true;
    await expect(writeTag(linkTo(tag), 'a'.repeat(800))).rejects.toThrow(`room for ${capacity}.`);
    expect((await writeTag(linkTo(tag), '**stop')).text).toBe('**stop');
  }
});

test('any run of cut-off and torn writes leaves only whole scripts', async () => {
  const write = fc.tuple(scripts(300), fc.nat(30), fc.nat(0xffff));
  const types = fc.constantFrom('NTAG215' as const, 'Classic1K' as const);
  await fc.assert(
    fc.asyncProperty(
      types,
      fc.nat(15),
      fc.array(write, { minLength: 2, maxLength: 5 }),
      async (type, nulls, writes) => {
        const tag = tagWithData(type, Buffer.concat([Buffer.alloc(nulls), encodeText('**old')]));
        let held = '**old';
        for (const [text, count, mask] of writes) {
          tag.leaveAfterWrites(count, (before, after) =>
            Buffer.from(after.map((byte, at) => ((mask >> at) & 1 ? byte : before[at]!))),
          );
          await writeTag(linkTo(tag), text).catch((error) => expect(error).toBeInstanceOf(TagGone));
          tag.isPresent = true;
          for (const found of [(await readTag(linkTo(tag))).text, ...hunted(tag)])
            expect(['', held, text]).toContain(found);
          held = hunted(tag)[0]!;
        }
      },
    ),
  );
});
