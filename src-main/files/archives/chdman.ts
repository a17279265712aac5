import { ProgramUnavailable } from './archive.ts';
import { findOnPath, lastLine, outsideAsar, type Program } from './program.ts';
import { ableOnPath } from './system-program.ts';

/** Zstandard came with 0.262, and 0.263 changed how DVDs are packed. */
const isNewEnough = (banner: string): boolean => Number(/^chdman .* 0\.(\d+)/.exec(banner)?.[1]) >= 263;

/** Finds the program that the `chdman` package brings. That package's own functions cannot be cancelled. */
async function bundled(): Promise<string | undefined> {
  try {
    const name = `@emmercm/chdman-${process.platform}-${process.arch}`;
    return outsideAsar(((await import(/* @vite-ignore */ name)) as { default: string }).default);
  } catch {
    return undefined;
  }
}

/** Finds a chdman to run. `failure` opens the message if the program fails. */
export async function chdman(failure: string): Promise<Program> {
  const file = ableOnPath(['chdman'], [], isNewEnough) ?? (await bundled()) ?? findOnPath(['chdman']);
  if (!file) throw new ProgramUnavailable("chdman is needed; install MAME's context and put chdman on the PATH");
  const explain = (complaint: string): string => {
    const cause = lastLine(complaint.replace(/Fatal error occurred.*/, ''));
    return `${failure} (${cause || 'chdman gave no cause'})`;
  };
  return { file, explain, stuck: [/nan\S*% complete/, `${failure} (it holds no whole sector)`] };
}
