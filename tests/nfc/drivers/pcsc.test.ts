import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';

import { describe, expect, onTestFinished, test, vi } from 'vitest';

import { familyOf } from '../../../src-main/nfc/drivers/pcsc/atr.ts';
import { Context } from '../../../src-main/nfc/drivers/pcsc/context.ts';
import { pcscDriver } from '../../../src-main/nfc/drivers/pcsc/driver.ts';
import { kernelClashHint } from '../../../src-main/nfc/drivers/pcsc/hints.ts';
import { abiOf, loadLibrary } from '../../../src-main/nfc/drivers/pcsc/library.ts';
import { looksContactless } from '../../../src-main/nfc/drivers/pcsc/slot.ts';
import { readTag, TagGone, writeTag } from '../../../src-main/nfc/tags/index.ts';
import { temporaryFolder, writeFiles } from '../../support/collection.ts';
import { bankCard, hasPcscd, startPcscd } from '../../support/pcsc.ts';
import { simulatedTag } from '../../support/tags.ts';
import { rigged, run, until } from './running.ts';

async function start(options) {
  const rig = await rigged(startPcscd(options));
  Object.assign(process.env, rig.env);
  return { rig, seen: run(pcscDriver()) };
}

test.each([
  ['3b8f8001804f0ca000000306030001000000006a', 'classic1k'],
  ['3b8f8001804f0ca0000003060300030000000068', 'type2'],
  ['3b8f8001804f0ca0000003060300020000000069', 'other'],
  ['3b8f8001804f0ca00000030611003b0000000042', 'other'],
  ['3b8f8001804f0ca0000003060f00000000000067', undefined],
  ['3b8180018080', undefined],
  ['3bfd1300008131fe158073c021c057597562694b657940', undefined],
  ['', undefined],
])('the ATR %s is of the family %s', (atr, family) => {
  expect(familyOf(Buffer.from(atr, 'hex'))).toBe(family);
});

test('knows contactless readers by name', () => {
  const contactless = ['ACS ACR122 0', 'ACS ACR1252 1S CL Reader PICC 0', 'HID OMNIKEY 5022 CL 0'];
  const others = ['ACS ACR1252 1S CL Reader SAM 0', 'Yubico YubiKey OTP+FIDO+CCID 00 00', 'Alcor Micro AU9540 00 00'];
  expect([...contactless, ...others].filter(looksContactless)).toEqual(contactless);
});

test('names the kernel module only when it has an ACR122U', async () => {
  const sys = temporaryFolder();
  onTestFinished(() => fs.rmSync(sys, { recursive: true }));
  writeFiles(sys, { 'bus/usb/devices/1-2/idVendor': '072f\n', 'bus/usb/devices/1-2/idProduct': '2200\n' });
  writeFiles(sys, { 'bus/usb/drivers/pn533_usb/1-3:1.0': '' });
  expect(await kernelClashHint(sys)).toBeUndefined();
  writeFiles(sys, { 'bus/usb/drivers/pn533_usb/1-2:1.0': '' });
  expect(await kernelClashHint(sys)).toContain('modprobe -r pn533_usb');
});

test.skipIf(process.platform !== 'linux')('a missing library is a hint', async () => {
  const seen = run(pcscDriver(() => loadLibrary({ ...abiOf('linux'), file: 'libpcsclite.so.999' })));
  expect(await until(() => seen.hint)).toContain('sudo apt install pcscd');
});

describe.skipIf(!hasPcscd)('through pcscd', () => {
  test('hints until the service starts, and comes back when it restarts', async () => {
    const { rig, seen } = await start({ isRunning: false });
    expect(await until(() => seen.hint)).toContain('systemctl enable --now pcscd');
    const tag = simulatedTag('NTAG213');
    for (let round = 0; round < 2; round++) {
      await rig.startService();
      rig.place(tag);
      const link = await seen.linkTo(tag);
      expect(seen.hint).toBeUndefined();
      expect(seen.readers.map((reader) => reader.path)).toEqual(
        [0, 1].map((n) => `ACS ACR122U PICC Interface 00 0${n}`),
      );
      await rig.stopService();
      await expect(readTag(link)).rejects.toThrow(TagGone);
      await until(() => seen.readers.length === 0 && seen.hint);
    }
    await rig.startService('');
    await until(() => !seen.hint);
    expect(seen.readers).toEqual([]);
  });

  test('follows a reader that leaves the list and comes back, while another goes on', async () => {
    const rig = await rigged(startPcscd());
    Object.assign(process.env, rig.env);
    // pcscd cannot drop a vpcd reader while it runs, so the second name is struck from its answer.
    const library = await loadLibrary();
    let isUnplugged = false;
    async function call(name, ...args) {
      await library.call(name, ...args);
      if (name === 'ListReaders' && isUnplugged) args[2].fill(0, args[2].indexOf(0));
    }
    const seen = run(pcscDriver(async () => ({ ...library, call })));
    const tags = [simulatedTag('NTAG213'), simulatedTag('NTAG216')];
    tags.forEach((tag, slot) => rig.place(tag, slot));
    const [stays, leaves] = await Promise.all(tags.map(seen.linkTo));
    isUnplugged = true;
    await until(() => seen.readers.length === 1);
    await expect(readTag(leaves)).rejects.toThrow(TagGone);
    isUnplugged = false;
    expect((await readTag(await seen.linkTo(tags[1]))).type).toBe('NTAG216');
    expect((await readTag(stays)).type).toBe('NTAG213');
  });

  test('writes on two readers at once', async () => {
    const { rig, seen } = await start();
    const tags = [simulatedTag('NTAG215'), simulatedTag('Classic1K')];
    tags.forEach((tag, slot) => rig.place(tag, slot));
    const links = await Promise.all(tags.map(seen.linkTo));
    await Promise.all(links.map((link, slot) => writeTag(link, `@NES/Game ${slot}`)));
    rig.remove(0);
    await until(() => seen.tokens().length === 1);
    expect((await readTag(links[1])).text).toBe('@NES/Game 1');
    expect(tags[0].memory.includes('@NES/Game 0')).toBe(true);
  });

  test('shares a tag with another program that resets it', async () => {
    const { rig, seen } = await start();
    const other = run(pcscDriver());
    const tag = simulatedTag('Classic1K');
    rig.place(tag);
    const [ours, theirs] = await Promise.all([seen.linkTo(tag), other.linkTo(tag)]);
    const [, read] = await Promise.all([writeTag(theirs, '@NES/Shared'), readTag(ours)]);
    expect(['', '@NES/Shared']).toContain(read.text);
    expect((await readTag(ours)).text).toBe('@NES/Shared');
    expect(seen.removals + other.removals).toBe(0);
  });

  test('leaves other cards alone, and lists an unknown reader once a tag shows what it is', async () => {
    const { rig, seen } = await start({ name: 'Some Reader' });
    const card = bankCard();
    const tag = simulatedTag('NTAG215');
    rig.place(card, 0);
    rig.place(tag, 1);
    const link = await seen.linkTo(tag);
    expect((await readTag(link)).type).toBe('NTAG215');
    expect(rig.apdus.filter((apdu) => apdu[1] === 0x00)).toEqual([]);

    // Not even when it takes a tag's place unseen by pcscd.
    const second = bankCard();
    rig.swap(second, 1);
    await expect(readTag(link)).rejects.toThrow(TagGone);
    await until(() => rig.apdus.some((apdu) => apdu[1] === 0xca && apdu[2] === 1));
    // Between two listings the driver waits for a change, and there is none, so every slot has had its turn.
    const listings = vi.spyOn(Context.prototype, 'readers');
    await until(() => listings.mock.calls.length >= 2);
    listings.mockRestore();
    expect(seen.readers.map((reader) => reader.path)).toEqual(['Some Reader 00 01']);
    await seen.stop();
    expect([seen.placed, card.heard, second.heard]).toEqual([[link], [], []]);
  });

  test.each(['end.abort()', 'process.exit(0)'])(
    'a process ends cleanly by %s, with calls in flight',
    async (ending) => {
      const rig = await rigged(startPcscd());
      rig.place(simulatedTag('NTAG215'));
      const driver = path.resolve(import.meta.dirname, '../../../src-main/nfc/drivers/pcsc/driver.ts');
      const script = `
      const { pcscDriver } = await import(${JSON.stringify(driver)});
      const end = new AbortController();
      const placeTag = (link) => link.use(async (tag) => {
        setTimeout(() => { console.log('ending'); ${ending}; }, 50);
        for (;;) await tag.read(4);
      }).catch(() => {});
      await pcscDriver()({ attach: () => ({ placeTag, remove() {}, detach() {} }), hint() {} }, end.signal);`;
      const child = spawn(process.execPath, ['--input-type=module', '-e', script], {
        env: { ...process.env, ...rig.env },
      });
      onTestFinished(() => void child.kill('SIGKILL'));
      let output = '';
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
      expect([await once(child, 'close'), output]).toEqual([[0, null], 'ending\n']);
    },
  );
});
