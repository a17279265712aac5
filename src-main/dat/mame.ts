import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';

/** Recognises MAME by its file's name alone, so that no other program is ever run by mistake. */
export function isMame(file: string): boolean {
  return /^(groovy|hb)?mame(64|ui|arcade)?[\d_-]*(\.exe)?$/i.test(path.basename(file));
}

/** What `mame -listxml` prints. */
export async function* listXml(executable: string): AsyncGenerator<Buffer> {
  const child = spawn(executable, ['-listxml'], { stdio: ['ignore', 'pipe', 'ignore'] });
  try {
    await once(child, 'spawn');
    const closed = once(child, 'close');
    yield* child.stdout;
    const [code] = await closed;
    if (code !== 0) throw new Error(`"-listxml" failed with exit code ${code}`);
  } finally {
    child.kill();
  }
}
