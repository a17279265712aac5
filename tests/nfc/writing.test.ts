import { describe, expect, it, onTestFinished, vi } from 'vitest';

import { Readers, ScreenReader } from '../../src-main/nfc/index.ts';
import { readTag } from '../../src-main/nfc/tags/index.ts';
import { api } from '../server/api.ts';
import { startPn532 } from '../support/pn532.ts';
import { sandbox } from '../support/sandbox.ts';
import { runtime } from '../support/runtime.ts';
import { linkTo, simulatedTag } from '../support/tags.ts';
import { readerOn, tagWith } from './bench.ts';

const textOf = async (tag) => (await readTag(linkTo(tag))).text;

function setUp() {
  const readers = new Readers();
  const taps = [];
  readers.on('tap', ({ contents }) => taps.push(contents.text));
  const write = (request, confirm = vi.fn(async () => true)) => readers.write(request, { confirm });
  return { readers, taps, write, reader: readerOn({ readers }), phase: () => readers.state.writing?.phase };
}

describe('a write', () => {
  it('waits for a tag, asks nothing of a blank one, and runs none', async () => {
    const { write, reader, taps, phase } = setUp();
    const tag = await tagWith();
    const confirm = vi.fn();
    const writing = write({ text: '@NES/Alpha' }, confirm);
    expect(phase()).toBe('waiting');
    await reader.place(tag);
    expect(await writing).toMatchObject({ text: '@NES/Alpha', type: 'NTAG215' });
    expect([await textOf(tag), reader.state().token.text, taps, confirm.mock.calls]).toEqual([
      '@NES/Alpha',
      '@NES/Alpha',
      [],
      [],
    ]);
  });

  it('replaces nothing without a yes, and a yes is for the tag that was asked about', async () => {
    const { write, reader, phase } = setUp();
    const first = await tagWith('first');
    const second = await tagWith('second');
    await reader.place(first);
    await expect(write({ text: 'new' }, async () => false)).rejects.toMatchObject({ name: 'Cancelled' });
    const asked = [];
    const writing = write({ text: 'new' }, (tag) => new Promise((answer) => asked.push({ text: tag.text, answer })));
    await expect.poll(phase).toBe('asking');
    await reader.place(second);
    asked[0].answer(true);
    await expect.poll(() => asked.map(({ text }) => text)).toEqual(['first', 'second']);
    asked[1].answer(false);
    await expect(writing).rejects.toMatchObject({ name: 'Cancelled' });
    expect([await textOf(first), await textOf(second)]).toEqual(['first', 'second']);
  });

  it('refuses a tag that is too small, or a toy, before it asks', async () => {
    const { write, reader } = setUp();
    const confirm = vi.fn();
    await reader.place(await tagWith('old', 'NTAG213'));
    await expect(write({ text: 'x'.repeat(200) }, confirm)).rejects.toThrow(/takes 210 bytes, and this NTAG213 holds/);
    await reader.place(simulatedTag('Amiibo'));
    await expect(write({ text: 'x' }, confirm)).rejects.toThrow(/Amiibo, which cannot be written/);
    expect(confirm).not.toHaveBeenCalled();
  });

  it('of a batch passes over the tags written before, and gives way to a newer one', async () => {
    const { write, reader } = setUp();
    const first = await tagWith();
    const second = await tagWith();
    await reader.place(first);
    const { uid } = await write({ text: 'one' });
    const dropped = expect(write({ text: 'skipped', notUids: [uid] })).rejects.toMatchObject({ name: 'Cancelled' });
    const writing = write({ text: 'two', notUids: [uid] });
    await dropped;
    await reader.place(second);
    await writing;
    expect([await textOf(first), await textOf(second)]).toEqual(['one', 'two']);
  });

  it('reports a tag that is pulled away', async () => {
    const { write, reader, phase } = setUp();
    const tag = await tagWith('old');
    await reader.place(tag);
    tag.leaveAfterWrites(3);
    await expect(write({ text: '@NES/Alpha||**delay:500||**stop' })).rejects.toThrow(/away/);
    expect(phase()).toBeUndefined();
  });

  it('on the screen reader is read back from its tag', async () => {
    const { readers, write, taps } = setUp();
    const screen = new ScreenReader(readers);
    const { uid } = await screen.add('NTAG213');
    const writing = write({ text: 'é' });
    screen.place(uid);
    await writing;
    screen.place(undefined);
    screen.place(uid);
    await expect.poll(() => taps).toEqual(['é']);
    expect(await screen.tags()).toEqual([{ uid, type: 'NTAG213', text: 'é', isPlaced: true }]);
  });
});

it('**write writes the next tag, not its own, and asks first', async () => {
  const here = await runtime();
  const reader = readerOn(here.runtime);
  const own = await tagWith('**write:**stop');
  const next = await tagWith('old');
  here.answers.push(1);
  await reader.place(own);
  await expect.poll(() => here.runtime.readers.state.writing?.phase, { timeout: 20_000 }).toBe('waiting');
  await reader.place(next);
  await expect.poll(() => here.notices.at(-1)).toBe('The tag is written.');
  expect([await textOf(own), await textOf(next), here.prompts[0].title]).toEqual([
    '**write:**stop',
    '**stop',
    'The tag holds “old”',
  ]);
});

it('the API lists readers, writes, cancels, and tells of tags', async () => {
  const { runtime, call, heard } = await api();
  await expect(call('readers.write', { text: '**stop' })).rejects.toThrow('no reader');
  const reader = readerOn(runtime);
  const tag = await tagWith();
  expect((await call('readers')).readers).toEqual([
    {
      id: 'one',
      readerId: reader.id,
      driver: 'pn532',
      info: 'Reader one',
      connected: true,
      capabilities: ['write', 'removable'],
    },
  ]);
  const cancelled = expect(call('readers.write', { text: 'x' })).rejects.toThrow('cancelled');
  await call('readers.write.cancel');
  await cancelled;

  const writing = call('readers.write', { text: '**echo:a', readerId: reader.id });
  await expect.poll(() => runtime.readers.state.writing).toBeDefined();
  await reader.place(tag);
  expect([await writing, await textOf(tag)]).toEqual([null, '**echo:a']);
  await call('readers.write', { text: '**echo:b', replace: true });
  await reader.place(tag);
  expect((await call('tokens')).active).toMatchObject([{ text: '**echo:b', readerId: reader.id }]);
  reader.replug();
  await expect
    .poll(() => heard('readers.added'))
    .toEqual(Array(2).fill({ connected: true, driver: 'pn532', path: 'one' }));
  expect([heard('tokens.added'), heard('tokens.removed'), heard('readers.removed')]).toMatchObject([
    [{ text: '**echo:b' }],
    [null, null],
    [{ connected: false }],
  ]);

  await call('settings.update', { readersScanMode: 'hold', readersScanExitDelay: 2 });
  expect(runtime.settings.read().readers).toMatchObject({ mode: 'hold', exitDelay: 2 });
  await expect(call('settings.update', { readersConnect: [{ driver: 'file', path: '/x' }] })).rejects.toThrow(
    'cannot change',
  );
});

describe('the command line', () => {
  it('encodes, and says what to buy when there is no reader', () => {
    const box = sandbox();
    box.services.settings.write({ ...box.services.settings.read(), readers: { pcsc: false } });
    expect(box.cli(['nfc', 'encode', '**stop']).stdout).toBe('030dd101095402656e2a2a73746f70fe\n');
    expect(box.cli('nfc read')).toMatchObject({ status: 1, stderr: expect.stringMatching(/no reader.*ACR122U/) });
  });

  it.for(['by itself', 'through the runtime that has the readers'])('writes and reads a PN532 %s', async (way) => {
    const rig = await startPn532();
    const tag = await tagWith('**echo:old');
    onTestFinished(() => rig.stop());
    const running = way !== 'by itself' && (await api());
    const box = running ? running.box : sandbox();
    box.services.settings.write({
      ...box.services.settings.read(),
      readers: { pcsc: false, connect: [{ driver: 'pn532', path: rig.path }] },
    });
    if (running) running.runtime.startWatching();
    if (running) await expect.poll(() => running.runtime.readers.state.readers, { timeout: 20_000 }).toHaveLength(1);
    rig.place(tag);
    const nfc = (...args) => box.cliAsync(['nfc', ...args]);
    expect(await nfc('write', '@NES/Café, The')).toMatchObject({ status: 1, stderr: expect.stringContaining('--yes') });
    expect(await nfc('write', '@NES/Café, The', '--yes')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('read back'),
    });
    expect((await nfc('read')).stdout).toBe(`NTAG215 ${tag.uid.toString('hex')}\n@NES/Café, The\n`);
    expect(tag.harm).toEqual([]);
  });
});
