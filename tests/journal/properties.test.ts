import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';

import * as fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';

import { crcOf, dat, readFiles, rom, unzip, zip } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';

const BLOBS = Array.from({ length: 6 }, (_, at) => rom(`blob ${at}`, 1024 * (1 + (at % 2))));
const blob = fc.constantFrom(...BLOBS);

const fault = fc.option(
  fc.record({
    call: fc.constantFrom(
      'writeSync',
      'renameSync',
      'unlinkSync',
      'mkdirSync',
      'fsyncSync',
      'openSync',
      'readSync',
      'readSync',
    ),
    from: fc.nat(12),
    times: fc.constantFrom(1, 3, Infinity),
    code: fc.constantFrom('ENOSPC', 'EIO', 'EACCES', 'corrupt'),
  }),
  { freq: 4, nil: undefined },
);

/** Makes a call fail from its Nth use on. `corrupt` has a write succeed with a wrong byte, as a failing card does. */
function inject(chosen) {
  if (!chosen) return;
  const call = chosen.code === 'corrupt' ? 'writeSync' : chosen.call;
  const original = fs[call];
  let uses = 0;
  vi.spyOn(fs, call).mockImplementation((...args) => {
    const isDue = uses >= chosen.from && uses < chosen.from + chosen.times;
    uses++;
    if (!isDue || String(args[0]).endsWith('/home')) return original(...args);
    if (chosen.code !== 'corrupt') throw Object.assign(new Error(chosen.code), { code: chosen.code });
    return original(
      args[0],
      Buffer.from(args[1]).map((byte, at) => (at === 40 ? ~byte : byte)),
      ...args.slice(2),
    );
  });
}
afterEach(() => vi.restoreAllMocks());

function contentsOf(...folders) {
  const inside = (bytes) => {
    try {
      return bytes.includes('PK\x05\x06') ? Object.values(unzip(bytes)) : [];
    } catch {
      return [];
    }
  };
  const files = folders
    .flatMap((folder) => Object.entries(readFiles(folder)))
    .filter(([name]) => !name.endsWith('.part'));
  return new Set(files.flatMap(([, bytes]) => [bytes, ...inside(bytes)]).map(crcOf));
}

async function applyThenUndo(box, apply, chosen, secondFault) {
  const before = box.snapshot();
  const owned = contentsOf(box.top);
  const expectNothingLost = () => {
    const now = contentsOf(box.top, path.join(box.home, 'undo'));
    expect([...owned].filter((crc) => !now.has(crc))).toEqual([]);
  };
  box.services.journal.runs();
  inject(chosen);
  const outcome = await apply().catch((error) => ({ thrown: error }));
  vi.restoreAllMocks();
  expect(outcome.thrown).toBeUndefined();
  expectNothingLost();
  if (outcome.id !== undefined) {
    inject(secondFault);
    await box.undo(outcome.id).catch(() => {});
    vi.restoreAllMocks();
    expectNothingLost();
    if (box.services.journal.runs()[0].state !== 'undone') await box.undo(outcome.id);
  }
  // A disk that refused to unlink may have kept a temporary file, and the folder around it.
  const littered = [chosen, secondFault].some((one) => one?.call === 'unlinkSync');
  // A write that went wrong unseen is not the file that the run made, so undo leaves it, beside all the originals.
  const after = box.snapshot();
  if (littered || chosen?.code === 'corrupt') expect(after).toEqual(expect.arrayContaining(before));
  else expect(after).toEqual(before);
  await box.dispose();
}

const name = fc.constantFrom('a', 'b', 'x/a', 'x/b', 'x/y/c', 'z/d', 'z/e');

it('any plan, applied and then undone, restores the tree, whatever fails on the way', async () => {
  const operation = fc.record({
    kind: fc.constantFrom('copy', 'zip', 'text', 'rename', 'remove', 'clean', 'prune'),
    from: name,
    to: name,
    replaces: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.dictionary(name, blob, { minKeys: 2 }),
      fc.array(operation, { maxLength: 8, size: 'max' }),
      fault,
      fault,
      async (files, wishes, first, second) => {
        const box = sandbox(files);
        const stamp = (file) =>
          files[file] && { size: files[file].length, modified: fs.statSync(box.at(file)).mtimeMs };
        const source = (file) => ({
          path: box.at(file),
          size: files[file].length,
          crc: zlib.crc32(files[file]),
          stamp: stamp(file),
        });
        const touched = new Set();
        const operations = wishes.flatMap(({ kind, from, to, replaces }) => {
          if (kind === 'prune') return { kind, path: path.dirname(box.at('z/d')) };
          // The one rule for a plan: it changes each name once.
          const changes = kind === 'rename' ? [from, to] : kind === 'remove' || kind === 'clean' ? [from] : [to];
          if (!files[from] || changes.some((file) => touched.has(file))) return [];
          for (const file of changes) touched.add(file);
          if (kind === 'rename') return { kind, from: box.at(from), path: box.at(to), stamp: stamp(from) };
          if (kind === 'clean') return { kind: 'remove', path: box.at(from), stamp: stamp(from), copies: [] };
          if (kind === 'remove')
            return {
              kind,
              path: box.at(from),
              stamp: stamp(from),
              copies: [{ of: source(from), at: { path: box.at(to) } }],
            };
          const content = {
            copy: { kind: 'file', source: source(from) },
            zip: { kind: 'zip', format: 'torrentzip', members: [{ name: 'm', source: source(from) }] },
            text: { kind: 'text', text: 'words' },
          }[kind];
          return { kind: 'write', path: box.at(to), content, replaces: replaces ? stamp(to) : undefined };
        });
        const tools = { workerPool: box.services.fileWork({}).workerPool };
        await applyThenUndo(
          box,
          () => box.services.journal.apply({ title: '', command: '', operations, roots: [box.top] }, tools),
          first,
          second,
        );
      },
    ),
    { numRuns: fc.readConfigureGlobal().numRuns * 3 },
  );
});

it('any sort of any pile of files, applied and then undone, restores the tree', async () => {
  const games = {
    'A (USA, Europe).gb': BLOBS[0],
    'B (USA).gb': BLOBS[1],
    'b (USA).gb': BLOBS[2],
    'C (USA)': { 'c.bin': BLOBS[3], 'A (USA, Europe).gb': BLOBS[1] },
  };
  const place = fc.constantFrom(
    'in/1',
    'in/2',
    'in/sub/3',
    'out/A (USA, Europe)',
    'out/B (USA)',
    'out/b (USA)',
    'out/USA/B (USA)',
    'out/C (USA)/c',
  );
  const file = fc.tuple(place, fc.oneof(blob, fc.array(blob, { minLength: 1, maxLength: 3 })));
  const options = fc.record({
    output: fc.constantFrom('out', 'out/{region}', 'in'),
    input: fc.constantFrom(['in'], ['.'], ['in', 'out']),
    overwrite: fc.boolean(),
    dirGameSubdir: fc.constantFrom('multiple', 'never'),
  });
  const verbs = fc.tuple(
    fc.constantFrom('move', 'move', 'copy'),
    fc.constantFrom(' extract', ' zip', ''),
    fc.constantFrom('', ' clean', ' test'),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(file, { minLength: 1, maxLength: 7, size: 'max' }),
      verbs,
      options,
      fault,
      async (pile, words, chosen, trouble) => {
        const files = { 'dats/gb.dat': dat('Game Boy', games), 'in/.keep': '', 'out/.keep': '' };
        for (const [stem, held] of pile) {
          files[stem + (Array.isArray(held) ? '.zip' : '.gb')] = Array.isArray(held)
            ? zip(Object.fromEntries(held.map((bytes, at) => [`${at}.gb`, bytes])))
            : held;
        }
        const box = sandbox(files);
        const plan = await box.plan(words.join(''), chosen);
        await applyThenUndo(
          box,
          async () => {
            const outcome = await box.services.applySort(plan);
            if (!trouble) expect(outcome.problems).toEqual([]);
            if (!trouble && !words[2].includes('clean') && !chosen.overwrite) {
              // Without clean or overwrite, every content stays in sight, not merely in what undo keeps.
              const visible = contentsOf(box.top);
              const wanted = pile.flatMap(([stem, held]) =>
                Array.isArray(held) ? Object.values(unzip(files[`${stem}.zip`])) : files[`${stem}.gb`],
              );
              expect(wanted.map(crcOf).filter((crc) => !visible.has(crc))).toEqual([]);
            }
            return outcome;
          },
          trouble,
        );
      },
    ),
    { numRuns: fc.readConfigureGlobal().numRuns * 3 },
  );
});
