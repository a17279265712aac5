import { printSummary } from '../test-report.ts';
import { runInProcessTests, runLintAndTypes } from '../test-runners.ts';

/** `npm run check -- [ARGS]` runs the lint, the type check and the in-process tests. `ARGS` go to Vitest. */
export async function main(args: string[]): Promise<number> {
  if (!(await runLintAndTypes())) throw new Error('The lint or the type check failed.');
  const results = await runInProcessTests(args);
  console.log('Tests that start another program or need the build were skipped. `npm test` runs them.');
  return printSummary(results);
}
