import { build } from '../build.ts';
import { setUpRuntime } from '../runtime/index.ts';
import { printSummary } from '../test-report.ts';
import { APP_TEST_PACKAGES, runAppTests } from '../test-runners.ts';

export async function main(args: string[]): Promise<number> {
  await setUpRuntime(APP_TEST_PACKAGES);
  await build();
  return printSummary(await runAppTests(args));
}
