import path from 'node:path';
import { parseArgs } from 'node:util';
import { build } from '../build.ts';
import { root } from '../checkout.ts';
import { editionFor, makePackage } from '../package/index.ts';
import { runtime, setUpRuntime } from '../runtime/index.ts';

/** `npm run package -- [--fast]` makes this platform's installer in dist/. */
export async function main(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: { fast: { type: 'boolean' } } });
  // GitHub gives a secret that is not set as an empty variable, which electron-builder would take for a file's name.
  for (const [name, value] of Object.entries(process.env)) {
    if (/^((WIN_)?CSC|APPLE)_/.test(name) && !value) Reflect.deleteProperty(process.env, name);
  }
  await setUpRuntime();
  await build();
  const edition = editionFor(runtime());
  const installers = await makePackage(edition, path.join(root, 'dist'), { compress: !values.fast });
  if (edition.isTest) console.error(`This is a test build, as it runs on Electron ${edition.runtime.version}.`);
  for (const file of installers) console.log(file);
  return 0;
}
