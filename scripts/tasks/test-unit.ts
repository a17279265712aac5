import { build } from '../build.ts';
import { installDebianPackages, TEST_PACKAGES } from '../debian.ts';
import { printSummary } from '../test-report.ts';
import { runUnitTests } from '../test-runners.ts';

export async function main(args: string[]): Promise<number> {
  await installDebianPackages(TEST_PACKAGES);
  await build();
  return printSummary(await runUnitTests(args));
}
