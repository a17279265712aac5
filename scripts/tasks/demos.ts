import { existsSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { buildPrograms, demoFolders } from '../demos/index.ts';

/** `npm run demos -- [LESSON | FOLDER]...` builds those programs for the board, or else every lesson's demo. */
export async function main(args: string[]): Promise<number> {
  const demos = await demoFolders();
  // npm runs scripts in the checkout, and tells where it was called.
  const here = process.env.INIT_CWD ?? process.cwd();
  const folders = args.map((name) => {
    const folder = demos.find((demo) => path.basename(demo) === name) ?? path.resolve(here, name);
    if (existsSync(path.join(folder, 'main.c'))) return folder;
    const lessons = demos.map((demo) => path.basename(demo)).join(', ');
    throw new Error(`${folder} has no main.c. Name a folder that has one, or a lesson: ${lessons}.`);
  });
  for (const [file, bytes] of await buildPrograms(args.length > 0 ? folders : demos)) {
    await fs.mkdir(path.dirname(file), { recursive: true });
    await fs.writeFile(file, bytes);
    console.log(`${path.relative(here, file)}: ${bytes.length} bytes`);
  }
  return 0;
}
