import * as fc from 'fast-check';
import ndef from 'ndef';
import { describe, expect, test } from 'vitest';
import { findMessage, Malformed, readMessage } from '../../src-main/nfc/ndef/index.ts';
import { encodeText, readTag } from '../../src-main/nfc/tags/index.ts';
import { linkTo, simulatedTag } from '../support/tags.ts';
import { hex, scripts, tlv } from '../support/tags-contents.ts';

const textOf = (message: Buffer) => readMessage(message).text;
const theirs = (...records: unknown[]) => Buffer.from(ndef.encodeMessage(records));
const record = (flags: number, type: string, payload: Buffer) =>
  Buffer.concat([Buffer.from([flags, type.length, payload.length]), Buffer.from(type), payload]);

function read(...parts: Buffer[]) {
  const tag = simulatedTag('NTAG216');
  Buffer.concat(parts).copy(tag.memory.fill(0, 16, 32), 16);
  return readTag(linkTo(tag));
}

describe('encoding', () => {
  test('a short script', () => {
    expect(encodeText('**stop')).toEqual(hex('03 0d d1 01 09 54 02 656e 2a2a73746f70 fe'));
  });

  test.each([
    [247, '03 fe d1 01 fa 54'],
    [248, '03 ff 00ff d1 01 fb 54'],
    [252, '03 ff 0103 d1 01 ff 54'],
    [253, '03 ff 0107 c1 01 00000100 54'],
  ])('the lengths of %i bytes of text', (length, start) => {
    expect(encodeText('a'.repeat(length))).toEqual(hex(`${start} 02656e ${'61'.repeat(length)} fe`));
  });

  test('a text past what a TLV can say is refused', () => {
    expect(() => encodeText('a'.repeat(65525))).toThrow('no tag can hold');
    expect(encodeText('a'.repeat(65524)).subarray(0, 4)).toEqual(hex('03 ff fffe'));
  });
});

describe('beside the ndef package', () => {
  test('it decodes our bytes, and makes the same ones', async () => {
    await fc.assert(
      fc.property(scripts(800), (text) => {
        const encoded = encodeText(text);
        const records = ndef.decodeMessage([...encoded.subarray(encoded[1] === 0xff ? 4 : 2, -1)]);
        expect(records.map(({ tnf, type, payload }) => [tnf, type, ndef.text.decodePayload(payload)])).toEqual([
          [1, 'T', text],
        ]);
        // It turns to the long form one byte sooner than it must.
        if (Buffer.byteLength(text) !== 252) expect(encoded).toEqual(tlv(theirs(ndef.textRecord(text))));
      }),
    );
  });

  test('we read its text records from a tag', async () => {
    await fc.assert(
      fc.asyncProperty(scripts(800), fc.constantFrom('en', 'de', 'pt-BR'), async (text, language) => {
        expect((await read(tlv(theirs(ndef.textRecord(text, language))))).text).toBe(text);
      }),
    );
  });

  test('we agree on every prefix of an address, and on reserved ones', () => {
    for (let prefix = 0; prefix < 256; prefix++) {
      const payload = Buffer.from([prefix, 0x78]);
      expect(textOf(record(0xd1, 'U', payload))).toBe(ndef.uri.decodePayload([...payload]));
    }
  });

  test('of several records, the first text or address counts', () => {
    const other = ndef.mimeMediaRecord('text/plain', 'no');
    expect(textOf(theirs(other, ndef.textRecord('one', 'en', [7, 7]), ndef.textRecord('two')))).toBe('one');
    expect(textOf(theirs(ndef.emptyRecord(), ndef.uriRecord('steam://run/1'), other))).toBe('steam://run/1');
  });

  test('a smart poster gives its address, not its caption', () => {
    const inner = theirs(ndef.textRecord('Caption'), ndef.uriRecord('https://example.com/a'));
    expect(textOf(record(0xd1, 'Sp', inner))).toBe('https://example.com/a');
  });
});

describe('decoding', () => {
  const little = (text: string) => Buffer.from(text, 'utf16le');
  test.each([
    ['little-endian, marked', little('\ufeffゼルダ 🎮'), 'ゼルダ 🎮'],
    ['big-endian, marked', little('\ufeffゼルダ 🎮').swap16(), 'ゼルダ 🎮'],
    ['big-endian', little('@NES/一二三').swap16(), '@NES/一二三'],
    ['big-endian, with a low byte of zero', little('一').swap16(), '一'],
    ['little-endian', little('@GB/Pokémon'), '@GB/Pokémon'],
  ])('UTF-16, %s', (_, bytes, text) => {
    expect(textOf(record(0xd1, 'T', Buffer.concat([hex('82 656e'), bytes])))).toBe(text);
  });

  test('chunks are joined, even within a character', () => {
    expect(textOf(hex('b1 01 04 54 02656e 61  36 00 01 c3  56 00 02 a9 62'))).toBe('aéb');
  });

  test.each([
    ['a payload past the end', 'd1 01 09 54 02656e 61'],
    ['a length of four gigabytes', 'c1 01 ffffffff 54 02656e 61'],
    ['no last record', '91 01 04 54 02656e 61'],
    ['no first record', '51 01 04 54 02656e 61'],
    ['a broken second record', '91 01 04 54 02656e 61  51 01 09 54'],
    ['bytes after the last record', 'd1 01 04 54 02656e 61 62'],
    ['a missing chunk', 'f1 01 04 54 02656e 61'],
    ['a record among chunks', 'b1 01 04 54 02656e 61  51 01 01 54 00'],
    ['a chunk of nothing', 'd6 00 01 61'],
    ['a language past the end', 'd1 01 03 54 09656e'],
    ['half a UTF-8 character', 'd1 01 05 54 02656e 61 c3'],
    ['half a UTF-16 character', 'd1 01 06 54 82656e 0061 00'],
    ['text that was never written', 'd1 01 06 54 02656e 61 0000'],
  ])('%s is damage, not text', async (_, message) => {
    expect(await read(tlv(hex(message)))).toMatchObject({
      text: '',
      isBlank: false,
      damage: expect.stringContaining('damaged'),
    });
  });

  test('a write from the front that was cut off is not taken for a script', async () => {
    const old = encodeText('@SNES/Super Mario World 2');
    const fresh = encodeText('@NES/Mega Man 2');
    for (let cut = 4; cut < fresh.length - 1; cut += 4)
      for (const rest of [old.subarray(cut), Buffer.alloc(0)])
        expect((await read(fresh.subarray(0, cut), rest)).text).toBe('');
  });

  test.each([
    ['NULLs', '00 00 00'],
    ['a lock TLV', '01 03 e8 0e 66'],
    ['a memory TLV', '02 03 f0 04 06'],
    ['a proprietary TLV', 'fd 04 0301fe00'],
    ['a long proprietary TLV', `fd ff 0100 ${'03'.repeat(256)}`],
  ])('the message comes after %s', async (_, before) => {
    expect((await read(hex(before), encodeText('**stop'))).text).toBe('**stop');
  });

  test.each([
    ['bytes', '02 03 21 03 04'],
    ['lock bits', '01 03 21 11 34'],
  ])('the message leaps over reserved %s', async (_, control) => {
    const message = encodeText('@SNES/Chrono Trigger');
    const contents = await read(hex(control), message.subarray(0, 12), hex('fefefe'), message.subarray(12));
    expect(contents).toMatchObject({ text: '@SNES/Chrono Trigger', capacity: 872 - 5 - 3 });
  });

  test.each(['03 00 fe', '03 03 d00000 fe', '03 07 d1010354 02656e fe', 'fe', '00'])('%s is blank', async (bytes) => {
    expect(await read(hex(bytes))).toMatchObject({ text: '', data: '', isBlank: true });
  });

  test('a message with no text is known by its bytes', async () => {
    const message = theirs(ndef.mimeMediaRecord('text/vcard', 'BEGIN'));
    expect(await read(tlv(message))).toMatchObject({ text: '', data: message.toString('hex'), isBlank: false });
  });
});

describe('any bytes', () => {
  const likely = fc.oneof(
    fc.nat(255),
    fc.nat(8),
    fc.constantFrom(0xd1, 0x91, 0x51, 0xb1, 0x56, 0x54, 0x55, 0xfd, 0xff),
  );
  const noise = fc.array(likely, { maxLength: 60, size: 'max' }).map((bytes) => Buffer.from(bytes));
  const spoiled = fc.tuple(scripts(30), fc.nat(), likely).map(([text, at, byte]) => {
    const bytes = encodeText(text);
    bytes[at % bytes.length] = byte;
    return bytes;
  });

  test('give text or damage, and no byte outside the area is asked for', async () => {
    await fc.assert(
      fc.asyncProperty(fc.oneof(noise, spoiled), async (bytes) => {
        const { message } = await findMessage({
          size: bytes.length,
          origin: 16,
          byte: async (at) => bytes.readUInt8(at),
        });
        try {
          expect(textOf(message ?? bytes)).not.toContain('\0');
        } catch (error) {
          expect(error).toBeInstanceOf(Malformed);
        }
      }),
      { numRuns: 2000 },
    );
  });

  test('no beginning of a message is text', async () => {
    await fc.assert(
      fc.property(scripts(300), fc.nat(), (text, cut) => {
        const message = theirs(ndef.textRecord(text), ndef.uriRecord('tel:1'));
        expect(() => readMessage(message.subarray(0, 1 + (cut % (message.length - 1))))).toThrow(Malformed);
      }),
    );
  });
});
