import { ESLint } from 'eslint';
import { inPackages, root } from '../checkout.ts';
import { run } from '../run.ts';

/** Runs ESLint and Prettier on the files that have changed since they last passed. */
export async function main(): Promise<number> {
  const cache = { cache: true, cacheStrategy: 'content', cacheLocation: inPackages('.cache/eslint') } as const;
  const cached = await new ESLint({ cwd: root, ...cache }).lintFiles('.');
  // An import cycle can be broken in another file than the one that reports it, so no cached finding is believed.
  const suspects = cached.filter(({ messages }) => messages.length > 0).map(({ filePath }) => filePath);
  const eslint = new ESLint({ cwd: root });
  const results = suspects.length > 0 ? await eslint.lintFiles(suspects) : [];
  process.stdout.write(await (await eslint.loadFormatter()).format(results));
  if (results.some(({ errorCount }) => errorCount > 0)) return 1;
  return run(process.execPath, [
    inPackages('prettier/bin/prettier.cjs'),
    '--check',
    '--cache',
    '--log-level=warn',
    '.',
  ]);
}
