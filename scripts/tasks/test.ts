import { build } from '../build.ts';
import { setUpRuntime } from '../runtime/index.ts';
import { printSummary } from '../test-report.ts';
import { APP_TEST_PACKAGES, runAppTests, runLintAndTypes, runUnitTests } from '../test-runners.ts';

export async function main(args: string[]): Promise<number> {
  if (args.length > 0) throw new Error('To choose tests, use `npm run test:unit -- …` or `npm run test:app -- …`.');
  // The set-up mostly waits for downloads, so the checks run beside it.
  const checks = runLintAndTypes();
  await setUpRuntime(APP_TEST_PACKAGES);
  if (!(await checks)) throw new Error('The lint or the type check failed.');
  await build();
  return printSummary(await runUnitTests([]), await runAppTests([]));
}
