import fs from 'node:fs';

import { expect, it } from 'vitest';

import { localDrive } from '../../src-main/journal/index.ts';
import { dat, rom } from '../support/collection.ts';
import { sandbox } from '../support/sandbox.ts';

/** A run that replaced a file on a card, and died before it could record that. The card has been taken out since. */
async function crashed() {
  const box = sandbox({
    'dats/gb.dat': dat('Nintendo - Game Boy', { 'A.gb': rom('a') }),
    'in/a': rom('a'),
    'card/games/A.gb': 'the only copy of a hack',
  });
  const { run } = await box.sort('copy', { output: 'card/games', overwrite: true });
  box.services.userData.exec(
    `DELETE FROM progress WHERE id = (SELECT max(id) FROM progress); UPDATE runs SET state = 'running'`,
  );
  fs.renameSync(box.at('card'), box.at('drawer'));
  return { box, id: run.id };
}

it.each([
  ['undo', 'partly-undone'],
  ['resume', 'stopped'],
  ['dismiss', 'stopped'],
])('can still undo an interrupted run after a try to %s it without its drive', async (verb, state) => {
  const { box, id } = await crashed();
  const outcome = await box.services.journal[verb](id, box.services.fileWork({}));
  expect(box.services.journal.runs()).toMatchObject([{ id, state }]);
  if (verb !== 'dismiss') expect(outcome.problems).toMatchObject([{ reason: expect.stringContaining('connect') }]);

  fs.renameSync(box.at('drawer'), box.at('card'));
  expect(await box.undo(id)).toMatchObject({ state: 'undone', problems: [] });
  expect(box.files('card/games')).toEqual({ 'A.gb': Buffer.from('the only copy of a hack') });
});

it.runIf(process.platform === 'linux')('does not take a file system that tells no size for a full one', async () => {
  expect(await localDrive().freeBytes('/proc')).toBeUndefined();
});
