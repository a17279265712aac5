import { build } from '../build.ts';
import { run } from '../run.ts';
import { setUpRuntime } from '../runtime/index.ts';
import { APP_TEST_PACKAGES, runAppTests, runUnitTests, summarise } from '../test-runners.ts';

export async function main(args: string[]): Promise<number> {
  if (args.length > 0) throw new Error('To choose tests, use `npm run test:unit -- …` or `npm run test:app -- …`.');
  // Each uses one core, and the set-up mostly waits.
  const checks = ['lint', 'typecheck'].map((name) => run(process.execPath, [process.env.npm_execpath!, 'run', name]));
  await setUpRuntime(APP_TEST_PACKAGES);
  if ((await Promise.all(checks)).some((code) => code !== 0)) throw new Error('The lint or the type check failed.');
  await build();
  return summarise(await runUnitTests([]), await runAppTests([]));
}
