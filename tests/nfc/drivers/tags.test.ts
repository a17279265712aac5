// What holds for every NFC reader, through each real stack.
import { describe, expect, onTestFinished, test, vi } from 'vitest';

import { SerialQueue } from '../../../src-main/base/index.ts';
import { driversFor } from '../../../src-main/nfc/drivers/index.ts';
import { readTag, TagGone, TagRefused, writeTag } from '../../../src-main/nfc/tags/index.ts';
import { hasPcscd, startPcscd } from '../../support/pcsc.ts';
import { startPn532 } from '../../support/pn532.ts';
import { simulatedTag } from '../../support/tags.ts';
import { connected, rigged, run, settings, until } from './running.ts';

const STACKS = {
  async PN532() {
    const rig = await rigged(startPn532());
    return { rig, swap: rig.place, heard: rig.commands, seen: run(connected('pn532', rig.path)) };
  },
  async 'PC/SC'() {
    const rig = await rigged(startPcscd());
    Object.assign(process.env, rig.env);
    return { rig, swap: rig.swap, heard: rig.apdus, seen: run(driversFor(settings({ pcsc: true })).get('pcsc')) };
  },
};
const LONG = `@SNES/${'Pokémon – '.repeat(25)}End`;
const write = (link, text) => writeTag(link, text);

for (const [name, start] of Object.entries(STACKS)) {
  describe.skipIf(name === 'PC/SC' && !hasPcscd)(name, () => {
    async function withTag(type, options) {
      const stack = await start();
      const tag = simulatedTag(type, options);
      stack.rig.place(tag);
      return { ...stack, tag, link: await stack.seen.linkTo(tag) };
    }

    test.each([
      ['NTAG213', 'NTAG213', '@SNES/Super Metroid'],
      ['NTAG216', 'NTAG216', LONG],
      ['Ultralight', 'Ultralight', '@NES/Metroid'],
      ['Classic1K', 'Classic 1K', LONG],
    ])('writes a blank %s, and reads it on its next visit', async (type, called, text) => {
      const { rig, seen, tag, link } = await withTag(type);
      expect(await readTag(link)).toMatchObject({ type: expect.stringContaining(called), isBlank: true });
      await write(link, text);
      rig.remove();
      await until(() => seen.tokens().length === 0);
      rig.place(tag);
      expect(await readTag(await seen.linkTo(tag))).toMatchObject({ text, uid: tag.uid.toString('hex') });
      await expect(link.use((it) => it.read(4))).rejects.toThrow(TagGone);
      expect(tag.harm.filter((harm) => !harm.startsWith('trailer'))).toEqual([]);
      expect(seen.placed).toHaveLength(2);
    });

    test('goes on after a refusal and after a wrong key, with a 7-byte ID', async () => {
      const { link, tag } = await withTag('Classic1K', { uid: '04112233445566' });
      await link.use(async (it) => {
        await expect(it.read(4)).rejects.toThrow(TagRefused);
        expect(await it.version()).toBeUndefined();
        expect(await it.authenticate(4, 'A', Buffer.alloc(6))).toBe(false);
        expect(await it.authenticate(0, 'A', Buffer.alloc(6, 0xff))).toBe(true);
        expect(await it.read(0)).toEqual(tag.memory.subarray(0, 16));
      });
    });

    test('says nothing to a tag in use, and takes a resting tag for one tap', async () => {
      const { link, heard, seen } = await withTag('NTAG215');
      const queued = vi.spyOn(SerialQueue.prototype, 'run');
      onTestFinished(() => queued.mockRestore());
      await link.use(async (it) => {
        expect((await it.version()).toString('hex')).toBe('0004040201001103');
        const before = heard.length;
        // The driver's next poll has come due, and waits in the same queue as this use.
        const [queue] = queued.mock.contexts;
        await until(() => queued.mock.contexts.lastIndexOf(queue) > 0);
        expect(heard).toHaveLength(before);
      });
      const before = heard.length;
      await until(() => heard.length > before + 2);
      expect(seen).toMatchObject({ placed: [link], removals: 0 });
    });

    test('reports a removal after each page of a write, which leaves no half script', async () => {
      const { rig, seen, tag, link: first } = await withTag('NTAG213');
      const before = '@NES/Old';
      const after = '@NES/New game';
      await write(first, before);
      const memory = Buffer.from(tag.memory);
      let link = first;
      let pages = 0;
      for (let text; text !== after; pages++) {
        expect(pages).toBeLessThan(20);
        memory.copy(tag.memory);
        tag.leaveAfterWrites(pages);
        await expect(write(link, after)).rejects.toThrow(TagGone);
        await until(() => seen.tokens().length === 0);
        rig.place(tag);
        link = await seen.linkTo(tag);
        ({ text } = await readTag(link));
        expect([before, '', after]).toContain(text);
      }
      expect(pages).toBeGreaterThan(5);
      expect(tag.harm).toEqual([]);
    });

    test('sees a swap between two looks, and writes nothing to the newcomer', async () => {
      const { swap, seen, link } = await withTag('NTAG215');
      const other = simulatedTag('Classic1K');
      swap(other);
      const second = await seen.linkTo(other);
      expect(second.family).toBe('classic1k');
      await expect(write(link, 'x')).rejects.toThrow(TagGone);

      const third = simulatedTag('NTAG215');
      const memory = Buffer.from(third.memory);
      swap(third);
      await expect(second.use((it) => it.write(4, Buffer.from('oops')))).rejects.toThrow(TagGone);
      expect((await seen.linkTo(third)).family).toBe('type2');
      expect(third.memory).toEqual(memory);
    });

    test('stops while a tag is in use', async () => {
      const { link, seen } = await withTag('NTAG215');
      await link.use(async (it) => {
        await seen.stop();
        await expect(it.read(4)).rejects.toThrow(TagGone);
      });
      expect(seen.readers).toEqual([]);
    });
  });
}
