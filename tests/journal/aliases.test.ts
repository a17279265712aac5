// One file under two paths must never be taken for a file and its copy. These need root, to mount.
import { describe, expect, it } from 'vitest';

import { dat, rom, zip } from '../support/collection.ts';
import { exfatAt, mount } from '../support/mounts.ts';
import { sandbox } from '../support/sandbox.ts';

const a = rom('a');
const b = rom('b');
const DAT = { 'dats/gb.dat': dat('Nintendo - Game Boy', { 'Alpha (USA).gb': a, 'Beta (USA).gb': b }) };

function card(context, files) {
  const box = sandbox(DAT);
  exfatAt(context, box.at('card'));
  box.write(files);
  return box;
}

const gamesOn = (box) =>
  Object.entries(box.files('card')).flatMap(([name, bytes]) => (name.startsWith('.') ? [] : [bytes]));

describe.skipIf(process.platform !== 'linux' || process.getuid() !== 0)('one file under two paths', () => {
  it('on exFAT, is renamed to the right case, and back', async (context) => {
    const box = card(context, { 'card/alpha (usa).gb': a });
    const { run } = await box.sort('move extract', { input: ['card'], output: 'card' });
    expect(run.problems).toEqual([]);
    expect(box.files('card')).toEqual({ 'Alpha (USA).gb': a });
    await box.undo();
    expect(box.files('card')).toEqual({ 'alpha (usa).gb': a });
  });

  it('on exFAT, survives in a folder spelled in another case', async (context) => {
    const box = card(context, { 'card/GAMEBOY/Alpha (USA).gb': a, 'card/GAMEBOY/beta (usa).zip': zip({ x: b }) });
    await box.sort('move extract', { input: ['card'], output: 'card/{mister}' });
    expect(gamesOn(box)).toEqual([a, b]);
  });

  it('on exFAT, is not cleaned away for its case', async (context) => {
    const box = card(context, { 'in/a': a, 'card/alpha (usa).gb': a, 'card/junk.gb': 'junk' });
    await box.sort('copy clean', { output: 'card' });
    expect(gamesOn(box)).toEqual([a]);
  });

  it.for([
    ['a bind mount', 'mount', '--bind'],
    ['a FUSE view, as of a pooled drive', 'bindfs'],
  ])('through %s, stays', async ([, ...command], context) => {
    const box = sandbox({ ...DAT, 'in/Alpha (USA).gb': a });
    mount(context, box.at('out'), ...command, box.at('in'));
    const { run } = await box.sort('move');
    expect(box.files('in')).toEqual({ 'Alpha (USA).gb': a });
    expect(run.problems).toMatchObject([{ reason: expect.stringMatching(/same file.*not a copy/) }]);
  });
});
