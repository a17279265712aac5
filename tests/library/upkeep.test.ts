import { expect, it, onTestFinished, vi } from 'vitest';

import { operations } from '../../src-main/operations/index.ts';
import { Indexer } from '../../src-main/runtime/indexer.ts';
import { openLog } from '../../src-main/runtime/index.ts';
import { Workers } from '../../src-main/runtime/workers.ts';
import { dat, rom, writeFiles } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';
import { indexed, roms } from './games.ts';

const POLL_OPTIONS = { timeout: 60_000 };

it('indexes and verifies a game that arrives in a watched folder', async () => {
  const box = await indexed(roms('roms/A.gb'));
  writeFiles(box.home, { 'dats/gb.dat': dat('Nintendo - Game Boy', { 'B.gb': rom('b') }) });
  const news = { onBusy: vi.fn(), onChange: vi.fn(), onProblem: vi.fn() };
  const workers = new Workers(box.home, openLog(box.home));
  const indexer = new Indexer(workers, news);
  onTestFinished(() => {
    indexer.close();
    return workers.close();
  });
  await indexer.rescan();
  expect(news.onChange).not.toHaveBeenCalled();
  box.write({ 'roms/new/B.gb': rom('b') });
  await expect.poll(() => box.titles({ verifiedOnly: true }), POLL_OPTIONS).toEqual(['B']);
  expect(news.onChange).toHaveBeenCalled();
  expect(news.onBusy.mock.calls).toEqual([[true], [false]]);
  expect(news.onProblem).not.toHaveBeenCalled();
});

it('tells only the set that changed, of those that share a watcher', async () => {
  const box = sandbox(roms('a/1.gb', 'b/1.gb'));
  const watch = (sets, onSettled) => operations.watchInboxes.run({ emit: ({ key }) => onSettled(key) }, sets);
  const told = [];
  const watching = watch({ a: [box.at('a')], b: [box.at('b')] }, (key) => told.push(key));
  await expect.poll(() => told, POLL_OPTIONS).toEqual(['a', 'b']);
  box.write(roms('b/2.gb'));
  await expect.poll(() => told, POLL_OPTIONS).toEqual(['a', 'b', 'b']);
  void watch({}, () => {});
  await watching;
});
