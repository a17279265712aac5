import { expect, it } from 'vitest';

import { writeWhole } from '../../src-main/files/index.ts';
import { sandbox } from '../support/sandbox.ts';

it('keeps apart two files that are being written in one folder, as by two threads', () => {
  const box = sandbox();
  function* interrupted(): Generator<string> {
    yield 'first ';
    writeWhole(box.at('out/other.srm'), ['other']);
    yield 'save';
  }
  writeWhole(box.at('out/game.srm'), interrupted());
  expect(box.files()).toEqual({ 'game.srm': Buffer.from('first save'), 'other.srm': Buffer.from('other') });
});
