// Takes the place of node:child_process in tests and scripts during `npm run check`; see vitest.config.ts.
// A test that starts a program is skipped at that point. Outside a test, every program seems not to be installed.
import childProcess from 'node:child_process';

import { TestRunner } from 'vitest';

function guarded(name) {
  return (program, ...rest) => {
    TestRunner.getCurrentTest()?.context.skip(`It starts ${program}, so only npm test runs it.`);
    return childProcess[name](`/not-started-by-npm-run-check/${program}`, ...rest);
  };
}

export const spawn = guarded('spawn');
export const spawnSync = guarded('spawnSync');
export const execFile = guarded('execFile');
export const execFileSync = guarded('execFileSync');
