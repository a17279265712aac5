import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { pn532Finder } from '../../../src-main/nfc/drivers/pn532/finder.ts';
import { ACK, commandFrame, Frames } from '../../../src-main/nfc/drivers/pn532/frames.ts';
import { readTag, TagGone, writeTag } from '../../../src-main/nfc/tags/index.ts';
import { answerFrame, startPn532 } from '../../support/pn532.ts';
import { startSerialPort } from '../../support/pty.ts';
import { simulatedTag } from '../../support/tags.ts';
import { connected, rigged, run, until } from './running.ts';

describe('frames', () => {
  const data = fc.uint8Array({ maxLength: 264, size: 'max' });
  const answers = (frames) => frames.flatMap((frame) => (frame.data ? [[...frame.data]] : []));
  const inPieces = (bytes, size) => {
    const frames = new Frames();
    return Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
      frames.push(bytes.subarray(at * size, (at + 1) * size)),
    ).flat();
  };

  test('are as in the manual', () => {
    expect(commandFrame([0x02]).toString('hex')).toBe('0000ff02fed4022a00');
    expect(commandFrame(Buffer.alloc(259)).subarray(0, 9).toString('hex')).toBe('0000ffffff0104fbd4');
    expect(new Frames().push(Buffer.from('0000ff00ff000000ff06fad50332010607e8000000ff01ff7f8100', 'hex'))).toEqual([
      { kind: 'ack' },
      { kind: 'answer', data: Buffer.from('0332010607', 'hex') },
      { kind: 'error' },
    ]);
  });

  test('are found between noise, however the bytes are cut', async () => {
    const noise = fc.array(fc.constantFrom(0x00, 0xff, 0x55, 0x02, 0xfe, 0x80));
    await fc.assert(
      fc.property(fc.array(fc.tuple(noise, data, fc.boolean())), fc.integer({ min: 1, max: 300 }), (parts, size) => {
        const bytes = parts.flatMap(([before, body, long]) => [...before, ...answerFrame(body, long || undefined)]);
        expect(answers(inPieces(Buffer.from(bytes), size))).toEqual(parts.map(([, body]) => [...body]));
      }),
    );
  });

  test('with a wrong byte give no answer, and the next is found', async () => {
    await fc.assert(
      fc.property(data, fc.nat(), fc.integer({ min: 1, max: 255 }), (body, at, flip) => {
        const frame = answerFrame(body);
        frame[1 + (at % (frame.length - 2))] ^= flip;
        const all = answers(new Frames().push(Buffer.concat([frame, answerFrame([1, 2])])));
        expect(all).toEqual([[1, 2]]);
      }),
    );
  });
});

async function withTag() {
  const rig = await rigged(startPn532());
  const seen = run(connected('pn532', rig.path));
  const tag = simulatedTag('NTAG215');
  tag.memory.set(Buffer.from('0123456789abcdefghijklmnopqrstuv'), 32);
  rig.place(tag);
  return { rig, seen, tag, link: await seen.linkTo(tag) };
}

/** Changes only the first thing that `test` picks. */
function once(change, test = () => true) {
  let isDone = false;
  return (bytes) => (!isDone && test(bytes) ? ((isDone = true), change(bytes)) : bytes);
}
const isAnswer = (frame) => !frame.equals(ACK);

test('reads the right pages over a line that loses, garbles and delays', async () => {
  const { rig, tag, link, seen } = await withTag();
  let late;
  const faults = [
    { toChip: once(() => undefined) },
    { toHost: once(() => undefined) },
    { toHost: once(() => undefined, isAnswer) },
    { toHost: once((frame) => frame.subarray(0, 9), isAnswer) },
    { toHost: once((frame) => Buffer.from(frame).fill(0x33, 10, 11), isAnswer) },
    { toHost: (frame) => Buffer.concat([Buffer.from('00ff20e0aa', 'hex'), frame]) },
    // The command is held up until it has been sent again, and its second answer until the next command.
    {
      toChip: once(() => undefined),
      toHost(frame) {
        if (late === undefined && isAnswer(frame)) return (late = frame);
        if (!late) return frame;
        const both = Buffer.concat([ACK, late, frame]);
        late = false;
        return both;
      },
    },
  ];
  await link.use(async (it) => {
    for (const fault of faults) {
      Object.assign(rig.line, { toChip: (bytes) => bytes, toHost: (frame) => frame }, fault);
      expect(Buffer.concat([await it.read(8), await it.read(12)])).toEqual(tag.memory.subarray(32, 64));
    }
  });
  expect(seen.removals).toBe(0);
});

test('takes two missed looks for no removal', async () => {
  const { rig, seen, link } = await withTag();
  rig.missPolls(2);
  const before = rig.commands.length;
  await until(() => rig.commands.length > before + 8);
  expect(seen).toMatchObject({ placed: [link], removals: 0 });
});

test('passes over a phone, whose ID is made up anew each time', async () => {
  const { rig, seen } = await withTag();
  rig.place({ ...simulatedTag('Classic1K', { uid: '08a1b2c3' }), sak: 0x20 });
  await until(() => seen.removals === 1);
  const card = { ...simulatedTag('NTAG213'), sak: 0x20 };
  rig.place(card);
  expect((await seen.linkTo(card)).family).toBe('other');
  expect(seen.placed).toHaveLength(2);
});

test('is unplugged in use and comes back, while another reader goes on', async () => {
  const [{ rig, seen, tag, link }, other] = await Promise.all([withTag(), withTag()]);
  await link.use(async (it) => {
    await rig.unplug();
    await expect(it.read(4)).rejects.toThrow(TagGone);
  });
  await writeTag(other.link, '@NES/Other');
  expect(await until(() => seen.hint)).toContain('is not there');
  expect(seen.readers).toEqual([]);
  await rig.plug();
  expect((await readTag(await seen.linkTo(tag))).type).toBe('NTAG215');
  expect(seen.hint).toBeUndefined();
});

test('a chip that falls silent is a hint, and is greeted again', async () => {
  const { rig, seen, tag } = await withTag();
  rig.line.toChip = () => undefined;
  expect(await until(() => seen.hint)).toContain('No PN532 answers');
  expect(seen.readers).toEqual([]);
  rig.line.toChip = (bytes) => bytes;
  await seen.linkTo(tag);
});

test('the finder greets only free ports with a usual bridge, once for each plugging', async () => {
  const heard = { stranger: 0, arduino: 0, configured: 0 };
  const [stranger, arduino, configured] = await Promise.all(
    Object.keys(heard).map((name) => rigged(startSerialPort((bytes) => (heard[name] += bytes.length)))),
  );
  const board = await rigged(startPn532());
  const ports = [stranger, board, configured].map(({ path }) => ({ path, usb: '1a86:7523', plug: '1' }));
  ports.push({ path: arduino.path, usb: '2341:0043' });
  let lists = 0;
  const finder = () => run(pn532Finder([configured.path], async () => (lists++, ports)));

  const first = finder();
  await until(() => lists >= 3);
  expect(first.readers.map((reader) => reader.path)).toEqual([board.path]);
  const greeting = heard.stranger;
  expect(greeting).toBeGreaterThan(0);

  await first.stop();
  const second = finder();
  await until(() => second.readers.length === 1);
  // The finder has finished with one list of ports when it asks for the next.
  const listsBefore = lists;
  await until(() => lists > listsBefore);
  expect(heard).toEqual({ stranger: greeting, arduino: 0, configured: 0 });
  ports[0].plug = '2';
  await until(() => heard.stranger > greeting);
});
