import { execFile } from 'node:child_process';
import fs from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';

async function runTool(tool: string, args: string[], cwd?: string): Promise<string> {
  try {
    const { stdout, stderr } = await promisify(execFile)(tool, args, { cwd });
    process.stderr.write(stderr);
    return stdout;
  } catch (error) {
    const { code, stdout, stderr } = error as { code: unknown; stdout: string; stderr: string };
    const missing = `${tool} is not installed. Install sdcc 4.2 or later (on Debian: sudo apt-get install sdcc).`;
    throw new Error(code === 'ENOENT' ? missing : `${tool} failed:\n${stdout}${stderr}`.trimEnd(), { cause: error });
  }
}

/** Fails only once every tool has ended, so that none still writes to a folder that is being removed. */
export async function all<T>(jobs: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(jobs);
  return Promise.all(jobs);
}

/** Such as `4.2.0 #13081`. Another version makes other bytes of the same source. */
export async function sdccVersion(): Promise<string | undefined> {
  return /\d+\.\d+\.\d+ #\d+/.exec(await runTool('sdcc', ['--version']))?.[0];
}

export async function sourcesIn(folder: string): Promise<string[]> {
  const names = (await fs.readdir(folder)).filter((name) => /^[^.].*\.[cs]$/.test(name));
  return names.sort().map((name) => path.join(folder, name));
}

/** Compiles or assembles each source into `work`, and returns the objects' names there. */
export async function compile(sources: string[], includes: string[], work: string): Promise<string[]> {
  const flags = ['-mz80', '--std-sdcc11', ...includes.map((folder) => `-I${folder}`)];
  return all(
    sources.map(async (source, index) => {
      // The linker cannot take every name that a file can have.
      const object = `${index}-${path.basename(source).replace(/\W/g, '-')}.rel`;
      if (source.endsWith('.s')) await runTool('sdasz80', ['-g', '-o', object, source], work);
      else await runTool('sdcc', [...flags, '-c', source, '-o', object], work);
      return object;
    }),
  );
}

/** The linker takes from a library only the files that a program uses. */
export async function archive(library: string, objects: string[], work: string): Promise<void> {
  await runTool('sdar', ['-rc', library, ...objects], work);
}

/** Returns the ROM, and the number of bytes that the variables take. */
export async function link(files: string[], work: string): Promise<{ rom: Buffer; variables: number }> {
  const layout = ['--no-std-crt0', '--code-loc', '0x40', '--data-loc', '0x8000'];
  await runTool('sdcc', ['-mz80', ...layout, '-o', 'program.ihx', ...files], work);
  await runTool('makebin', ['-p', '-s', '65536', 'program.ihx', 'program.rom'], work);
  const symbols = await fs.readFile(path.join(work, 'program.noi'), 'utf8');
  const lengths = [...symbols.matchAll(/^DEF l__(?:DATA|INITIALIZED) (\w+)/gm)];
  const variables = lengths.reduce((total, [, length]) => total + Number(length), 0);
  return { rom: await fs.readFile(path.join(work, 'program.rom')), variables };
}
