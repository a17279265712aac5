import { describe, expect, it, onTestFinished, vi } from 'vitest';

import { roms } from '../library/games.ts';
import { runtime } from '../support/runtime.ts';
import { simulatedTag } from '../support/tags.ts';
import { readerOn, tagWith } from './bench.ts';

const ALPHA = 'play NES/Alpha.nes';
const BETA = 'play NES/Beta.nes';

/** Starts a runtime with two games, a tag for each and one for a coin, and a reader. */
async function tapping(readers = {}) {
  const here = await runtime(roms('roms/NES/Alpha.nes', 'roms/NES/Beta.nes'));
  here.box.changeSettings({ readers });
  const [alpha, beta, coin] = await Promise.all(
    ['@NES/Alpha', '@NES/Beta', '**input.coinp1:1'].map((text) => tagWith(text)),
  );
  const ran = [];
  const tapped = [];
  let started = 0;
  here.runtime.on('token', () => started++).on('tokenRan', (record) => ran.push(record));
  here.runtime.on('tapped', ({ outcome }) => tapped.push(outcome));
  const reader = readerOn(here.runtime);
  const scriptsEnded = () => expect.poll(() => ran.length - started, { interval: 10 }).toBe(0);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  return {
    ...here,
    alpha,
    beta,
    coin,
    ran,
    tapped,
    reader,
    scriptsEnded,
    /** Fires the countdowns of the next two minutes, and lets a game end that one of them stops. */
    async runCountdowns() {
      await vi.advanceTimersByTimeAsync(120_000);
      await here.runtime.tokens.run({ text: '**echo:done' });
    },
    playing: () => here.runtime.launches.session?.title,
    async put(tag, on = reader) {
      const placing = on.place(tag);
      await placing;
      await scriptsEnded();
    },
  };
}

/** Moves the clock that bounces are judged by. */
function clock() {
  let now = performance.now();
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => spy.mockRestore());
  return (milliseconds) => (now += milliseconds);
}

describe('in tap mode', () => {
  it('a tag starts its game once, however it bounces, and again when it is tapped again', async () => {
    const { put, reader, alpha, beta, log, playing, tapped, runCountdowns } = await tapping();
    const pass = clock();
    await put(alpha);
    for (const away of [100, 400, 400]) {
      reader.remove();
      pass(away);
      await put(alpha);
    }
    expect(log).toEqual([ALPHA]);
    reader.remove();
    pass(600);
    await runCountdowns();
    expect(playing()).toBe('Alpha');
    await put(alpha);
    await put(beta);
    expect([log, tapped]).toEqual([[ALPHA, ALPHA, BETA], Array(3).fill('running')]);
  });

  it('a resting tag is not run again when its reader comes back, or its game ends', async () => {
    const { put, reader, alpha, log, runtime } = await tapping();
    const pass = clock();
    await put(alpha);
    await runtime.stop();
    pass(10_000);
    reader.replug();
    pass(1000);
    await put(alpha);
    expect(log).toEqual([ALPHA]);
  });

  it('the history has the reason for each failure, and a toy runs once it is mapped', async () => {
    const { put, ran, tapped, runtime, log, reader } = await tapping();
    const toy = simulatedTag('Amiibo');
    await put(toy);
    await put(await tagWith('@NES/Gamma'));
    expect(tapped).toEqual(['unknown', 'running', 'failed']);
    expect(ran).toMatchObject([
      { type: 'Amiibo', readerId: reader.id, problem: expect.stringMatching(/no mapping/) },
      { type: 'NTAG215', problem: expect.stringMatching(/Gamma/) },
    ]);
    const mapping = { label: '', enabled: true, field: 'uid', match: 'exact', pattern: toy.uid.toString('hex') };
    await runtime.call('addMapping', { ...mapping, script: '@NES/Beta' });
    await put(toy);
    expect(log).toEqual([BETA]);
  });
});

describe('in hold mode', () => {
  it("only the game's own tag stops it, whichever reader the others are on", async () => {
    const { put, reader, alpha, coin, log, playing, runtime, runCountdowns } = await tapping({ mode: 'hold' });
    const second = readerOn(runtime, 'two');
    await put(alpha);
    await put(coin, second);
    second.remove();
    await runCountdowns();
    expect([log, playing()]).toEqual([[ALPHA, 'press select1'], 'Alpha']);
    reader.remove();
    await runCountdowns();
    expect(playing()).toBeUndefined();
  });

  it('a tag that is back within the delay goes on with its game', async () => {
    const { put, reader, alpha, coin, log, playing, runCountdowns } = await tapping({ mode: 'hold', exitDelay: 60 });
    await put(alpha);
    reader.remove();
    await put(coin);
    await put(alpha);
    await runCountdowns();
    expect([log, playing()]).toEqual([[ALPHA, 'press select1'], 'Alpha']);
  });

  it('a tag that leaves before its game has started stops it all the same', async () => {
    const { reader, log, playing } = await tapping({ mode: 'hold' });
    await reader.place(await tagWith('**delay:300||@NES/Alpha'));
    reader.remove();
    await expect.poll(() => [log, playing()]).toEqual([[ALPHA], undefined]);
  });

  it('neither a barcode nor a tag whose game has ended stops the game in front', async () => {
    const { put, reader, alpha, playing, run, scriptsEnded, runCountdowns } = await tapping({ mode: 'hold' });
    await put(alpha);
    await run('@NES/Beta');
    reader.remove();
    await runCountdowns();
    expect(playing()).toBe('Beta');
    reader.scan({ type: 'barcode', uid: '@NES/Alpha', text: '@NES/Alpha', removable: false });
    await scriptsEnded();
    await runCountdowns();
    expect(playing()).toBe('Alpha');
  });
});
