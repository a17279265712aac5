// The system's 7-Zip and chdman get its security updates, so they come before the copies that Cartwright brings.
import { spawnSync } from 'node:child_process';

import { findOnPath } from './program.ts';

const BANNER_TIMEOUT_MS = 5000;
const said = new Map<string, string>();

/** Runs a program once, and gives what it prints about itself. A broken one gives nothing. */
function bannerOf(file: string, args: readonly string[]): string {
  if (!said.has(file)) {
    const { stdout } = spawnSync(file, args, {
      encoding: 'utf8',
      input: '',
      timeout: BANNER_TIMEOUT_MS,
      windowsHide: true,
    });
    said.set(file, stdout ?? '');
  }
  return said.get(file)!;
}

/** The first of these programs on the path whose answer to `args` shows that it can do the job. */
export function ableOnPath(
  names: readonly string[],
  args: readonly string[],
  isAble: (banner: string) => boolean,
): string | undefined {
  return names.map((name) => findOnPath([name])).find((file) => file !== undefined && isAble(bannerOf(file, args)));
}
