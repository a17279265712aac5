import { describe, expect, test } from 'vitest';
import { encodeText, memoryTag, readTag, TAG_CAPACITIES } from '../../src-main/nfc/tags/index.ts';
import { TagGone, writeTag } from '../../src-main/nfc/tags/index.ts';
import { linkTo, simulatedTag, type SimulatedTag } from '../support/tags.ts';
import { dataOf, hex, tagWithData } from '../support/tags-contents.ts';
import { AMIIBO_CHARACTER } from '../support/tags-type2.ts';

const read = (tag: SimulatedTag, options = {}) => readTag(linkTo(tag, options));
const write = (tag: SimulatedTag, text: string, options = {}) => writeTag(linkTo(tag), text, options);
/** A text for which `encodeText` gives this many bytes. */
const sized = (bytes: number) => 'x'.repeat(bytes - (bytes > 270 ? 15 : 10));

function patched(tag: SimulatedTag, ...patches: [offset: number, bytes: string][]) {
  for (const [offset, bytes] of patches) tag.memory.set(hex(bytes), offset);
  return tag;
}

async function expectRefusal(tag: SimulatedTag, text: string, why: string, options = {}) {
  const log: string[] = [];
  await expect(writeTag(linkTo(tag, { ...options, log }), text)).rejects.toThrow(why);
  expect(log.filter((command) => command.startsWith('a'))).toEqual([]);
}

test('the capacities are those of the data sheets', () => {
  expect(TAG_CAPACITIES.map(({ capacity }) => capacity)).toEqual([144 - 5, 496, 872, 720]);
});

describe.each([true, false])('with a reader that knows GET_VERSION: %s', (knowsVersion) => {
  test.each([...TAG_CAPACITIES, { type: 'MIFARE Ultralight', capacity: 48 }])(
    '$type takes $capacity bytes and no more',
    async ({ type, capacity }) => {
      const tag = simulatedTag(type.replace('MIFARE Ultra', 'Ultra'));
      const blank = { type, uid: tag.uid.toString('hex'), text: '', data: '', isBlank: true, capacity };
      expect(await read(tag, { knowsVersion })).toEqual(blank);
      await expectRefusal(tag, sized(capacity + 1), `needs ${capacity + 1} bytes`, { knowsVersion });
      const text = sized(capacity);
      expect(await writeTag(linkTo(tag, { knowsVersion }), text)).toEqual({ ...blank, text, isBlank: false });
      expect(dataOf(tag).includes(encodeText(text))).toBe(true);
      expect(tag.harm).toHaveLength(type.includes('Classic') ? 16 : 0);
    },
  );

  test('a container that claims too much does not lead into the lock pages', async () => {
    const tag = patched(simulatedTag('NTAG213'), [14, '6d']);
    expect(await read(tag, { knowsVersion })).toMatchObject({ type: 'NTAG213', capacity: 139 });
    await expectRefusal(tag, sized(140), 'such as NTAG215', { knowsVersion });
  });

  test('a container that claims less is kept to', async () => {
    const tag = patched(simulatedTag('NTAG216'), [14, '3e']);
    expect(await read(tag, { knowsVersion })).toMatchObject({ type: 'NTAG216', capacity: 496 });
  });

  test('a password against reading hides a message that reaches past it, wherever it starts', async () => {
    for (let page = 0; page < 16; page++) {
      const tag = patched(tagWithData('NTAG215', encodeText(sized(32))), [0x83 * 4 + 3, `0${page.toString(16)}80`]);
      const contents = await read(tag, { knowsVersion });
      expect(contents).toMatchObject({ text: page < 12 ? '' : sized(32), isBlank: false, capacity: 0 });
      expect(contents.whyUnwritable).toContain('password');
    }
  });

  test('an Amiibo goes by its character, and is never written', async () => {
    const tag = simulatedTag('Amiibo');
    expect(await read(tag, { knowsVersion })).toMatchObject({ type: 'Amiibo', data: AMIIBO_CHARACTER, isBlank: false });
    await expectRefusal(tag, 'a', 'Amiibo', { knowsVersion });
  });
});

describe('NTAG', () => {
  test.each([
    ['NTAG213', 'a static lock', [10, '0004'], 24 - 5, 'locked'],
    ['NTAG213', 'a dynamic lock', [0x28 * 4, '0001'], (32 - 4) * 4 - 5, 'locked'],
    ['NTAG215', 'a dynamic lock', [0x82 * 4, '02'], (32 - 4) * 4, 'locked'],
    ['NTAG216', 'a dynamic lock', [0xe2 * 4, '0002'], (160 - 4) * 4, 'locked'],
    ['NTAG215', 'a password', [0x83 * 4 + 3, '20'], (32 - 4) * 4, 'password'],
    ['NTAG215', 'a mirror', [0x83 * 4, '44000a'], 24, 'its ID or counter'],
  ] as const)('%s is written up to %s', async (type, _, patch, capacity, why) => {
    const tag = patched(simulatedTag(type), [...patch]);
    await expectRefusal(tag, sized(capacity + 1), why);
    expect(await write(tag, sized(capacity))).toMatchObject({ text: sized(capacity), capacity });
  });

  test.each([
    ['read-only', 15, '0f'],
    ['locked', 10, 'f0ff'],
    ['password', 0x83 * 4 + 3, '04'],
    ['not in the NDEF format', 12, 'e120'],
  ])('one that is "%s" is read but not written', async (why, offset, bytes) => {
    const tag = patched(tagWithData('NTAG215', encodeText('**stop')), [offset, bytes]);
    expect(await read(tag)).toMatchObject({ text: '**stop', capacity: 0, whyUnwritable: expect.stringContaining(why) });
    await expectRefusal(tag, 'a', why);
  });

  test('a chip that is smaller than its version says is not written', async () => {
    const tag = simulatedTag('NTAG213');
    const command = tag.command;
    tag.command = (bytes) => (bytes[0] === 0x60 ? hex('0004040201001303') : command(bytes));
    await expectRefusal(tag, 'a', 'smaller than');
  });

  test('the one-time container is written only on a blank tag whose chip is certain', async () => {
    const virgin = () => patched(simulatedTag('NTAG215'), [12, '00'.repeat(8)]);
    await expectRefusal(virgin(), 'a', 'for certain', { knowsVersion: false });
    await expectRefusal(patched(virgin(), [400, '01']), 'a', 'not in the NDEF format');
    await expectRefusal(patched(virgin(), [12, '00000001']), 'a', 'not in the NDEF format');
    await expectRefusal(patched(virgin(), [10, '08']), 'a', 'locked');
    const tag = virgin();
    await write(tag, 'a');
    expect([tag.memory.subarray(12, 16), tag.harm]).toEqual([hex('e1103e00'), ['capability container']]);
  });

  test('other TLVs and reserved bytes are kept', async () => {
    const before = hex('0203 23 06 04  fd02 abcd');
    const tag = patched(tagWithData('NTAG215', Buffer.concat([before, hex('0300fe')])), [35, '112233445566']);
    const encoded = encodeText('@SNES/Chrono Trigger');
    await write(tag, '@SNES/Chrono Trigger');
    const whole = Buffer.concat([before, encoded.subarray(0, 10), hex('112233445566'), encoded.subarray(10)]);
    expect(dataOf(tag).subarray(0, whole.length)).toEqual(whole);
  });

  test('data that is no NDEF is not blank, however far in it lies', async () => {
    const tag = tagWithData('NTAG213', hex(`${'00'.repeat(130)}77`));
    expect(await read(tag)).toMatchObject({ text: '', data: `${'00'.repeat(130)}77`, isBlank: false });
    expect((await read(tagWithData('NTAG213', hex('0300 fd01aa fe')))).isBlank).toBe(false);
  });
});

describe('MIFARE Classic', () => {
  const trailer = (sector: number) => sector * 64 + 48;

  test('a blank one is formatted as in AN1305, once, and can be turned back', async () => {
    const tag = simulatedTag('Classic1K');
    await write(tag, '**stop');
    expect(tag.memory.subarray(16)).toEqual(tagWithData('Classic1K', encodeText('**stop')).memory.subarray(16));
    await write(tag, sized(700));
    expect(tag.harm).toHaveLength(16);

    for (let sector = 0; sector < 16; sector++) {
      expect(tag.authenticate(sector * 4, 'B', hex('ffffffffffff'))).toBe(true);
      tag.command(Buffer.from([0xa0, sector * 4 + 3, ...hex('ffffffffffff ff078069 ffffffffffff')]));
      expect(tag.memory.subarray(trailer(sector), trailer(sector) + 10)).toEqual(hex('ffffffffffff ff078069'));
    }
  });

  test.each([
    ['data in its last block', 62 * 16, '01', 'another application'],
    ['data in sector 0', 32, 'c0ffee', 'another application'],
    ['a secret key on sector 0', trailer(0), '123456', 'keys'],
    ['a secret key on sector 9', trailer(9), '123456', 'keys'],
  ])('one with %s is not blank, and not formatted over', async (_, offset, bytes, why) => {
    const tag = patched(simulatedTag('Classic1K'), [offset, bytes]);
    expect(await read(tag)).toMatchObject({ text: '', isBlank: false, capacity: 0 });
    await expectRefusal(tag, 'a', why);
  });

  test("AN10787's example of a directory gives no sector to NDEF", async () => {
    const directory = '8901 010801080108 000000000000 0400 0310031002100210 000000000000 1130';
    const tag = patched(tagWithData('Classic1K', encodeText('**stop')), [16, directory]);
    expect(await read(tag)).toMatchObject({ text: '', isBlank: false, capacity: 0 });
  });

  test("another application's sectors are left alone", async () => {
    const tag = patched(tagWithData('Classic1K', hex('c0ffee')), [18, '0108'], [128, '0300fe']);
    // Only one value of the check byte makes this a directory.
    const capacities = [];
    for (tag.memory[16] = 0; capacities.length < 256; tag.memory[16]++) capacities.push((await read(tag)).capacity);
    expect(capacities.filter(Boolean)).toEqual([14 * 48]);
    tag.memory[16] = capacities.findIndex(Boolean);
    const before = Buffer.from(tag.memory.subarray(0, 128));
    await write(tag, sized(14 * 48));
    expect([tag.memory.subarray(0, 128), tag.harm]).toEqual([before, []]);
  });

  test.each([
    ['access bits', '078f0f40'],
    ['access bits that ask for key B', '78778840'],
    ['rights', '7f078843'],
  ])('a sector that is read-only by its %s is found before the first write', async (_, bytes) => {
    const tag = patched(tagWithData('Classic1K', encodeText(sized(200))), [trailer(3) + 6, bytes]);
    expect((await read(tag)).text).toBe(sized(200));
    await expectRefusal(tag, sized(97), 'read-only');
    expect((await write(tag, sized(96))).text).toBe(sized(96));
  });
});

test('a tag of another family goes by its ID', async () => {
  const log: string[] = [];
  const link = { ...linkTo(simulatedTag('NTAG215', { uid: '04AABBCCDDEEFF' }), { log }), family: 'other' as const };
  expect(await readTag(link)).toMatchObject({ uid: '04aabbccddeeff', text: '', isBlank: false, capacity: 0 });
  await expect(writeTag(link, 'a')).rejects.toThrow('cannot be written here');
  expect(log).toEqual([]);
});

test.each([
  ['NTAG216', 7],
  ['Classic1K', 8],
] as const)('a tap on %s with a title takes %i commands', async (type, count) => {
  const log: string[] = [];
  await read(tagWithData(type, encodeText('@SNES/Super Mario World')), { log });
  expect(log).toHaveLength(count);
});

describe('writing', () => {
  test('leaves alone a tag that has changed since the user agreed', async () => {
    const tag = simulatedTag('NTAG215');
    const expected = await read(tag);
    await write(tag, 'first', { expected });
    await expect(write(tag, 'second', { expected })).rejects.toThrow('no longer holds');
    await expect(write(simulatedTag('NTAG215'), 'second', { expected })).rejects.toThrow('no longer holds');
    expect((await read(tag)).text).toBe('first');
  });

  test.each(['', 'a\0b', '\ud83c', '\ufeffa'])('refuses %j, which would not come back', async (text) => {
    await expectRefusal(simulatedTag('NTAG215'), text, text ? 'Remove that' : 'nothing to write');
  });

  test('progress rises from 0 to 1', async () => {
    const seen: number[] = [];
    await write(simulatedTag('Classic1K'), sized(100), { onProgress: (progress: number) => seen.push(progress) });
    expect([seen[0], seen.at(-1)]).toEqual([0, 1]);
    expect(seen).toEqual([...new Set(seen)].sort((a, b) => a - b));
  });

  test.each([
    [0, 'old'],
    [0.5, 'the new script'],
  ])('cancelled at %f, the tag holds %j', async (when, held) => {
    const tag = tagWithData('NTAG215', encodeText('old'));
    const cancel = new AbortController();
    const onProgress = (progress: number) => progress >= when && cancel.abort();
    const outcome = await write(tag, 'the new script', { signal: cancel.signal, onProgress }).catch((error) => error);
    expect([outcome.text ?? outcome.name, (await read(tag)).text]).toEqual([when ? held : 'AbortError', held]);
  });

  test.each(['NTAG215', 'Classic1K'] as const)('on %s, a write that comes out wrong is noticed', async (type) => {
    const make = () => tagWithData(type, encodeText('**old script'));
    const text = '**a new and longer script';
    const log: string[] = [];
    await writeTag(linkTo(make(), { log }), text);
    for (const bad of log.filter((entry) => entry.startsWith('a')).keys()) {
      const tag = make();
      const command = tag.command;
      let writes = 0;
      tag.command = (bytes) => {
        const isBad = bytes.length > 2 && writes++ === bad;
        return command(isBad ? Buffer.from([...bytes.subarray(0, -1), bytes.at(-1)! ^ 1]) : bytes);
      };
      await expect(write(tag, text)).rejects.toThrow('did not keep');
      expect((await read(tag)).text).toBe('');
      expect(dataOf(tag).includes('T\x02en')).toBe(false);
    }
  });
});

describe('make-believe tags', () => {
  test.each(TAG_CAPACITIES.slice(0, 3))('$type keeps its script between visits', async ({ type, capacity }) => {
    const tag = memoryTag(type);
    const link = tag.link();
    await writeTag(link, sized(capacity));
    link.takeAway();
    await expect(readTag(link)).rejects.toThrow(TagGone);
    expect(await readTag(tag.link())).toMatchObject({ type, uid: tag.uid, text: sized(capacity), capacity });
    expect(memoryTag(type).uid).not.toBe(tag.uid);
  });

  test('a toy has only its ID', async () => {
    expect(await readTag(memoryTag('Toy').link())).toMatchObject({ text: '', isBlank: false, capacity: 0 });
  });
});
