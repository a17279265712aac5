import { expect, test } from 'vitest';

import { readFiles, snapshot } from '../support/collection.ts';
import { hasSshd, startMister } from '../support/mister.ts';
import { sandbox } from '../support/sandbox.ts';

test.skipIf(!hasSshd)('a script runs on a MiSTer, stays on its card, and is undone', async () => {
  const mister = await startMister({ files: { "saves/é & $(x)'.sav": 'save' } });
  const script = `<MKDIR> "sd:/backup" <COPY-R> "sd:/SAVES" "sd:/backup" <DEL-R> "sd:/saves"
    <DEL> "sd:/../../tmp/CORENAME" <ERRPRINT>`;
  const box = sandbox({ s: script }, { home: mister.home });
  const before = snapshot(mister.card);
  const ran = await box.cliLater(['script', 'run', 's', '--device', 'Den']);
  expect(ran).toMatchObject({ status: 0, stdout: expect.stringContaining('Errorcode: 7') });
  expect(Object.keys(readFiles(mister.card)).filter((name) => /^(backup|saves)/.test(name))).toEqual([
    "backup/saves/é & $(x)'.sav",
  ]);
  expect(await box.cliLater(['undo'])).toMatchObject({ status: 0 });
  expect(snapshot(mister.card)).toEqual(before);
});
