import fs from 'node:fs';
import path from 'node:path';

import { expect, it, onTestFinished } from 'vitest';

import { operations } from '../../src-main/operations/index.ts';
import { Runtime } from '../../src-main/runtime/index.ts';
import { dat, rom } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';
import { webServer } from '../support/servers.ts';

const POLL_OPTIONS = { timeout: 60_000 };
const GAMES = { 'A (USA).gb': rom('a'), 'B (USA).gb': rom('b') };

function setUp() {
  const box = sandbox({ 'dats/gb.dat': dat('Nintendo - Game Boy', GAMES), 'in/a.gb': rom('a') });
  const changeSettings = (changes) => box.services.settings.change((settings) => ({ ...settings, ...changes }));
  const profile = (name, options = {}) => ({
    name,
    folder: box.at(name),
    template: '',
    watch: false,
    options: { verbs: ['copy'], input: [box.at('in')], dat: [box.at('dats')], ...options },
  });
  const notices = [];
  function start() {
    const runtime = new Runtime(box.home, { hasWindow: false, launchers: [], notice: (text) => notices.push(text) });
    onTestFinished(() => runtime.close());
    return runtime;
  }
  return { box, changeSettings, profile, notices, start };
}

const apply = (runtime, { planId }) => runtime.call('apply', { planId, sweepsConfirmed: false });
const states = (runtime) => runtime.jobs.all.map(({ title, state }) => `${title}: ${state}`);
const failureOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

it('applies each preview by its id, once, and drops those that a run or an undo has outdated', async () => {
  const { box, profile, start } = setUp();
  const runtime = start();
  const dropped = [];
  runtime.on('plansDropped', (ids) => dropped.push(...ids));
  const first = await runtime.call('preview', profile('first'));
  const second = await runtime.call('preview', profile('second'));

  const { id } = await apply(runtime, first);
  expect(box.list('first')).toEqual(['A (USA).gb']);
  expect(dropped).toEqual([first.planId, second.planId]);
  await expect(apply(runtime, second)).rejects.toMatchObject({ errorCode: 'PLAN_GONE' });
  expect(fs.existsSync(box.at('second'))).toBe(false);

  const again = await runtime.call('preview', profile('first'));
  await runtime.call('undo', id);
  expect(dropped.at(-1)).toBe(again.planId);
  await expect(apply(runtime, again)).rejects.toMatchObject({ errorCode: 'PLAN_GONE' });
});

it('keeps a preview through a job that changes nothing, and replaces it by the next of its profile', async () => {
  const { box, profile, start } = setUp();
  const runtime = start();
  const old = await runtime.call('preview', profile('out'));
  const kept = await runtime.call('preview', profile('out'));
  await expect(apply(runtime, old)).rejects.toMatchObject({ errorCode: 'PLAN_GONE' });
  await runtime.call('emptyUndo', undefined);
  await apply(runtime, kept);
  expect(box.list()).toEqual(['A (USA).gb']);
});

it('runs a download beside a sort, and cancels each job by itself, waiting or running', async () => {
  const { box, changeSettings, profile, start } = setUp();
  const silent = await webServer(() => {});
  const empty = await webServer((_, response) => response.writeHead(404).end());
  changeSettings({ datSource: empty.url, cloneListSource: '' });
  const runtime = start();
  const stuck = failureOf(runtime.call('preview', profile('stuck', { dat: [`${silent.url}/gb.dat`] })));
  const cancelled = failureOf(runtime.call('preview', profile('cancelled')));
  const last = runtime.call('preview', profile('out'));
  await expect.poll(() => silent.requests.length, POLL_OPTIONS).toBe(1);

  await runtime.call('downloadDats', undefined);
  expect(states(runtime)).toEqual([
    'Preview stuck: running',
    'Preview cancelled: waiting',
    'Preview out: waiting',
    'Download DATs: failed',
  ]);
  const [running, waiting] = runtime.jobs.active;
  runtime.jobs.cancel(waiting.id);
  expect(await cancelled).toMatchObject({ errorCode: 'CANCELLED' });
  expect(runtime.jobs.active.map(({ title }) => title)).toEqual(['Preview stuck', 'Preview out']);
  runtime.jobs.cancel(running.id);
  expect(await stuck).toMatchObject({ errorCode: 'CANCELLED' });
  await apply(runtime, await last);
  expect(box.list()).toEqual(['A (USA).gb']);
});

it('lists finished and failed jobs after a restart, and starts well with a damaged list', async () => {
  const { box, profile, start } = setUp();
  const runtime = start();
  const { id } = await apply(runtime, await runtime.call('preview', profile('out')));
  await failureOf(runtime.call('preview', profile('lost', { dat: [box.at('nowhere')] })));
  await runtime.close();

  expect(start().jobs.all).toMatchObject([
    { title: 'Preview lost', state: 'failed', profile: 'lost', message: expect.stringContaining(box.at('nowhere')) },
    { title: 'Sort out', state: 'done', profile: 'out', run: id, message: '1 file changed.' },
  ]);
  fs.writeFileSync(path.join(box.home, 'jobs.json'), '{"version":1,"jobs":[{"id":');
  expect(start().jobs.all).toEqual([]);
});

it("logs a worker's bug with its stack, but not a problem of the user's", async () => {
  const { box, start } = setUp();
  const runtime = start();
  await expect(runtime.call('classifyPaths', [box.at('nowhere')])).rejects.toMatchObject({
    errorCode: 'FILE',
    path: box.at('nowhere'),
  });
  await expect(runtime.call('classifyPaths', 5)).rejects.toMatchObject({ name: 'TypeError' });
  const log = fs.readFileSync(path.join(box.home, 'logs/cartwright.log'), 'utf8');
  expect(log).toMatch(/classifyPaths failed: TypeError[^]*operations\/sort\.ts:\d+/);
  expect(log).not.toContain('nowhere');
});

it('ends a running job when it closes, and takes no call afterwards', async () => {
  const { profile, start } = setUp();
  const silent = await webServer(() => {});
  const runtime = start();
  const stuck = failureOf(runtime.call('preview', profile('stuck', { dat: [`${silent.url}/gb.dat`] })));
  await expect.poll(() => silent.requests.length, POLL_OPTIONS).toBe(1);
  await runtime.close();
  expect(await stuck).toMatchObject({ errorCode: 'CANCELLED' });
  await expect(runtime.call('runs', undefined)).rejects.toMatchObject({ errorCode: 'CANCELLED' });
  await expect(runtime.call('preview', profile('late'))).rejects.toMatchObject({ errorCode: 'CLOSING' });
});

it('sorts an inbox with no window, until it is switched off in the settings file', async () => {
  const { box, changeSettings, profile, notices, start } = setUp();
  changeSettings({ profiles: [{ ...profile('out'), watch: true }] });
  const runtime = start();
  runtime.startWatching();
  await expect.poll(() => states(runtime), POLL_OPTIONS).toEqual(['Sort the inbox of out: done']);
  expect(box.list()).toEqual(['A (USA).gb']);
  expect(notices).toEqual([expect.stringContaining('1 new')]);

  changeSettings({ profiles: [profile('out')] });
  await expect.poll(() => runtime.inboxes.states, POLL_OPTIONS).toEqual({});
});

it('declares no two operations under one name', async () => {
  const folder = path.join(import.meta.dirname, '../../src-main/operations');
  const areas = fs.readdirSync(folder).filter((name) => name !== 'index.ts');
  const modules = await Promise.all(areas.map((name) => import(path.join(folder, name))));
  const tables = modules.flatMap((module) => Object.entries(module).filter(([name]) => name.endsWith('Operations')));
  for (const [, table] of tables)
    for (const [name, operation] of Object.entries(table)) expect(operations[name], name).toBe(operation);
  expect(tables.length).toBeGreaterThan(10);
});
